//! A twin is `Send` if its arguments are, so its body cannot hold a token that is bound to a thread.
use kont::__private::{Future, Pure, tail_twin, twin};
use std::marker::PhantomData;

#[derive(Clone, Copy)]
struct OnThisThread(PhantomData<*const ()>);

fn body(token: OnThisThread) -> impl Send {
    twin((), move |cx, (), _: Pure| cx.ret(token))
}

fn body_with_a_tail_call(token: OnThisThread) -> impl Send {
    tail_twin::<true, _, Pure, _, _, _>((), move |_, (), _| async move { token }, Future::poll)
}

fn main() {}
