//! What the papers promise of a one-pass partial transform, checked on unabridged expansions.

use super::{constructs, expand, files, in_workspace, read};
use crate::syntax::tokens::{any, has_ident};
use proc_macro2::TokenStream;
use syn::Expr;
use syn::visit::{self, Visit};

const LOWERINGS: [&str; 2] = ["closures", "pinned"];

fn expand_valid(source: &str) -> TokenStream {
    let expansion = expand(source);
    assert!(!has_ident(expansion.clone(), &["compile_error"]), "{expansion}");
    expansion
}

/// Spaced alike, whatever built the tokens.
fn text(tokens: &TokenStream) -> String {
    tokens.to_string().replace(' ', "")
}

#[test]
fn n_code_comes_out_once_and_as_written() {
    const PARTS: [&str; 4] = [
        "let start: u64 = words.iter().map(|word| { if word.is_empty() { return 0; } f(1, &[]) }).sum();",
        "'rows: for row in 0..n { while row > 2 { if row == 7 { continue 'rows; } break; } }",
        "(n - 1) / 2 + start",
        r#"println!("{}", f(0, words));"#,
    ];
    let [before, repeat, argument, after] = PARTS;
    for lowering in LOWERINGS {
        let expansion = text(&expand_valid(&format!(
            "#[cps({lowering})] fn f(n: u64, words: &[&str]) -> u64 {{
                if n == 0 {{ return 0; }}
                {before} {repeat} let below: u64 = f({argument}, words); {after} below
            }}"
        )));
        for part in PARTS {
            let count = expansion.matches(&text(&part.parse().unwrap())).count();
            assert_eq!(count, 1, "`{part}` under `{lowering}`, in {expansion}");
        }
    }
}

#[test]
fn an_n_function_comes_out_as_written() {
    let function = "pub fn f(mut n: u64) -> u64 { n /= 2; if n == 0 { 0 } else { f(n) + 1 } }";
    let expansion = text(&expand_valid(&format!("#[cps(N)] {function}")));
    assert!(expansion.starts_with(&text(&function.parse().unwrap())), "{expansion}");
}

fn closures_applied_on_the_spot(expansion: TokenStream) -> usize {
    struct Count(usize);
    impl Visit<'_> for Count {
        fn visit_expr_call(&mut self, call: &syn::ExprCall) {
            self.0 += usize::from(is_closure(&call.func));
            visit::visit_expr_call(self, call);
        }
    }

    fn is_closure(expr: &Expr) -> bool {
        match expr {
            Expr::Closure(_) => true,
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                is_closure(expr)
            }
            Expr::Block(it) => {
                matches!(it.block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if is_closure(last))
            }
            _ => false,
        }
    }

    let mut count = Count(0);
    count.visit_file(&syn::parse2(expansion).unwrap());
    count.0
}

#[test]
fn the_transform_applies_no_closure_on_the_spot() {
    for source in constructs().into_iter().chain(files(&in_workspace("examples"), "rs")) {
        let expansion = expand_valid(&read(&source));
        assert_eq!(closures_applied_on_the_spot(expansion), 0, "{}", source.display());
    }
    // The user's own is N code, so it stays.
    let users = "#[cps(pinned)] fn f(n: u8) -> u8 { (|| n)() }";
    assert_eq!(closures_applied_on_the_spot(expand_valid(users)), 1);
}

#[test]
fn a_tail_call_makes_no_continuation() {
    let continuations = |call| {
        let source =
            format!("#[cps(closures)] fn f(n: u8) -> u8 {{ if n == 0 {{ 0 }} else {{ {call} }} }}");
        text(&expand_valid(&source)).matches("move|__cx,").count()
    };
    assert_eq!((continuations("f(n - 1)"), continuations("f(n - 1) + 1")), (0, 1));
}

#[test]
fn output_is_linear_in_input() {
    // Each goes around, or before, the code so far.
    const LAYERS: [&str; 6] = [
        "f(n); REST",
        "let n: u64 = if n > 1 { f(n - 1) } else { f(0) + 1 }; REST",
        "match n { 0 => { f(1); } 1 => {} _ => { REST } } f(2);",
        "if n > 1 && f(n) > 2 || f(0) > 3 { REST } f(3);",
        "for _ in 0..n { if f(n) == 1 { break; } REST }",
        "while f(n) > 0 { if n == 2 { continue; } REST } f(4);",
    ];
    for (lowering, layer) in LOWERINGS.into_iter().flat_map(|it| LAYERS.map(|layer| (it, layer))) {
        let size = |depth| {
            let body = (0..depth).fold("if f(0) == 0 { return 1; }".to_owned(), |rest, _| {
                layer.replace("REST", &rest)
            });
            let source = format!(
                "#[cps({lowering})] fn f(n: u64) -> u64 {{ if n == 0 {{ return 0; }} {body} n }}"
            );
            let mut size = 0;
            any(expand_valid(&source), &mut |_| {
                size += 1;
                false
            });
            size
        };
        let [small, middle, large] = [8, 12, 16].map(size);
        assert!(
            large - middle <= middle - small,
            "`{layer}` under `{lowering}`: {small}, {middle}, {large}"
        );
    }
}

#[test]
fn exits_from_nested_loops_stay_linear() {
    let size = |depth| {
        let turn = "for _ in 0..n { if f(n) == 1 { return 2; } ".repeat(depth);
        let source = format!("#[cps] fn f(n: u64) -> u64 {{ {turn} {} n }}", "}".repeat(depth));
        text(&expand_valid(&source)).len()
    };
    let [small, large] = [10, 40].map(size);
    assert!(large <= 4 * small, "{small}, {large}");
}
