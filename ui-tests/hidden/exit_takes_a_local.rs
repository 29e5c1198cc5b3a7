//! The call that replaces a body runs after the body's locals are gone.
use kont::__private::{Cx, Step, direct, tail, with_tail_calls};

fn by_argument<'m>(cx: Cx<'m, 'static>) -> Step<'m, 'static, usize> {
    with_tail_calls(cx, |exit| async move {
        let local = String::new();
        match tail(&exit, direct(|| local.len())).await {}
    })
}

fn by_result<'m, 's>(cx: Cx<'m, 's>) -> Step<'m, 's, &'s str> {
    with_tail_calls(cx, |exit| async move {
        let local = String::new();
        let text = local.as_str();
        match tail(&exit, direct(move || text)).await {}
    })
}

fn main() {}
