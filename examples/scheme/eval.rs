//! The evaluator. Scheme's calls are Rust's calls, its tail calls are `tail!`, its errors and
//! escapes are `go!`, and its `yield` is `yield_!`.

use crate::primitives;
use crate::value::{Jump, Procedure, Scope, Value};
use kont::prelude::*;
use std::cell::RefCell;
use std::rc::Rc;

const KEYWORDS: [&str; 7] = ["begin", "define", "if", "lambda", "let", "quote", "set!"];

#[cps]
impl Scope {
    #[cps(yields(Value), throws(Jump))]
    pub fn eval(self, expression: Value) -> Value {
        let mut form = match expression {
            Value::Symbol(name) => match self.with(&name, |value| value.clone()) {
                Some(value) => return value,
                None => go!(unbound(&name)),
            },
            Value::Pair(_) => expression.items().0,
            Value::Nil => go!(Jump::Error("() is not an expression: write '()".into())),
            _ => return expression,
        };
        if let Value::Symbol(word) = &form[0]
            && KEYWORDS.contains(&&**word)
        {
            return tail!(self.special_form(word.clone(), form.split_off(1)));
        }
        for item in &mut form {
            *item = Self::eval(self.clone(), item.clone());
        }
        tail!(Self::apply(form.remove(0), form))
    }

    #[cps(yields(Value), throws(Jump))]
    fn special_form(self, keyword: Rc<str>, operands: Vec<Value>) -> Value {
        let bad_operands =
            || Jump::Error(format!("{keyword}: bad operands {}", Value::list(&operands)));
        match (&*keyword, &operands[..]) {
            ("quote", [datum]) => return datum.clone(),
            ("begin", body) => return tail!(self.sequence(body.into())),
            ("if", [test, branches @ ..]) if matches!(branches.len(), 1 | 2) => {
                let is_true = Self::eval(self.clone(), test.clone()).is_true();
                if let Some(branch) = branches.get(usize::from(!is_true)) {
                    return tail!(self.eval(branch.clone()));
                }
            }
            ("lambda", [parameters @ (Value::Nil | Value::Pair(_)), body @ ..]) => {
                return self.lambda(&parameters.items().0, body);
            }
            ("let", [bindings @ (Value::Nil | Value::Pair(_)), body @ ..]) => {
                let (mut names, mut values) = (Vec::new(), Vec::new());
                for binding in bindings.items().0 {
                    let Ok([name, value]) = <[Value; 2]>::try_from(binding.items().0) else {
                        go!(Jump::Error(format!("let: {binding} is not a name and a value")))
                    };
                    names.push(name);
                    values.push(Self::eval(self.clone(), value));
                }
                let procedure = self.lambda(&names, body);
                return tail!(Self::apply(procedure, values));
            }
            ("define", [Value::Symbol(name), value]) => {
                self.define(name, Self::eval(self.clone(), value.clone()));
            }
            ("define", [Value::Pair(header), body @ ..]) => {
                let Value::Symbol(name) = &header.0 else { go!(bad_operands()) };
                self.define(name, self.lambda(&header.1.items().0, body));
            }
            ("set!", [Value::Symbol(name), value]) => {
                let value = Self::eval(self.clone(), value.clone());
                if self.with(name, |variable| std::mem::replace(variable, value)).is_none() {
                    go!(unbound(name));
                }
            }
            _ => go!(bad_operands()),
        }
        Value::Unspecified
    }

    #[cps(throws(Jump))]
    fn lambda(&self, names: &[Value], body: &[Value]) -> Value {
        let mut parameters = Vec::new();
        for name in names {
            let Value::Symbol(name) = name else {
                go!(Jump::Error(format!("{name} is not a name")))
            };
            parameters.push(name.clone());
        }
        let (body, scope) = (body.into(), self.clone());
        Value::Procedure(Rc::new(Procedure::Lambda { parameters, body, scope }))
    }

    #[cps(yields(Value), throws(Jump))]
    fn sequence(self, body: Rc<[Value]>) -> Value {
        let [leading @ .., last] = &*body else { return Value::Unspecified };
        for expression in leading {
            Self::eval(self.clone(), expression.clone());
        }
        tail!(self.eval(last.clone()))
    }

    #[cps(yields(Value), throws(Jump))]
    fn apply(operator: Value, arguments: Vec<Value>) -> Value {
        let Value::Procedure(procedure) = operator else {
            go!(Jump::Error(format!("{operator} is not a procedure")))
        };
        match (&*procedure, &arguments[..]) {
            (Procedure::Lambda { parameters, body, scope }, _) => {
                let (expected, given) = (parameters.len(), arguments.len());
                if expected != given {
                    go!(Jump::Error(format!("expected {expected} arguments, found {given}")));
                }
                tail!(Self::sequence(scope.extend(parameters, arguments), body.clone()))
            }
            (Procedure::Escape, [value]) => go!(Jump::Escape(procedure.clone(), value.clone())),
            (Procedure::Escape, _) => go!(Jump::Error("an escape takes one argument".into())),
            (Procedure::Primitive("call/ec"), [receiver]) => {
                let escape = Rc::new(Procedure::Escape);
                let arguments = vec![Value::Procedure(escape.clone())];
                match catch!(|| Self::apply(receiver.clone(), arguments)) {
                    Ok(value) => value,
                    Err(Jump::Escape(target, value)) if Rc::ptr_eq(&target, &escape) => value,
                    Err(other) => go!(other),
                }
            }
            (Procedure::Primitive("make-generator"), [thunk]) => {
                let items = Box::new(n!(Self::generate(thunk.clone())));
                Value::Generator(Rc::new(Deep::new(RefCell::new(items))))
            }
            (Procedure::Primitive("yield"), [value]) => {
                yield_!(value.clone());
                Value::Unspecified
            }
            (Procedure::Primitive(name), _) => c!(primitives::apply(name, &arguments)),
        }
    }

    #[cps(yields(Value), throws(Jump))]
    fn generate(thunk: Value) {
        Self::apply(thunk, Vec::new());
    }
}

fn unbound(name: &str) -> Jump {
    Jump::Error(format!("{name} is not defined"))
}
