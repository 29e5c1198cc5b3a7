//! The functions whose frames form a task, which can change thread: `async fn`s and `send` generators.

use super::{Function, inferred};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Task {
    Async,
    /// An `async fn` with the option `local`.
    LocalAsync,
    /// A generator with the option `send`.
    Generator,
}

impl Task {
    /// The runtime's function that makes its twin.
    pub fn constructor(self, span: Span) -> Ident {
        let name = match self {
            Self::Async => "send_unless_local",
            Self::LocalAsync => "local",
            Self::Generator => "sendable_generator",
        };
        Ident::new(name, span)
    }
}

impl Function {
    pub fn task(&self) -> Option<Task> {
        match (self.is_async(), self.options.local, self.options.send) {
            (true, None, _) => Some(Task::Async),
            (true, Some(_), _) => Some(Task::LocalAsync),
            (false, _, send) => send.map(|_| Task::Generator),
        }
    }

    pub fn is_async(&self) -> bool {
        self.sig.asyncness.is_some()
    }

    /// The `Fx<..>` that a task's twin takes from its caller, for its signature.
    pub fn task_effects(&self) -> TokenStream {
        self.task_effects_with(Type::clone)
    }

    /// The same for its body.
    pub fn inferred_task_effects(&self) -> TokenStream {
        self.task_effects_with(|ty| inferred(ty, &self.rt))
    }

    fn task_effects_with(&self, write: impl Fn(&Type) -> Type) -> TokenStream {
        let (rt, effects) = (&self.rt, self.effects());
        let [error, item] = [&effects.throws, &effects.yields].map(|ty| ty.as_ref().map(&write));
        let answer = effects.resume_type();
        let label = error.map(|error| quote!(#rt::task::TaskLabel<#error>));
        let yielder = item.map(|item| quote!(#rt::task::TaskYielder<#item, #answer>));
        let [label, yielder] = [label, yielder].map(|it| it.unwrap_or_else(|| quote!(#rt::Absent)));
        quote!(#rt::Fx<#rt::Absent, #label, #yielder>)
    }
}
