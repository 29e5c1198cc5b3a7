//! Signatures and bodies as people write them.

use crate::common::{Noisy, logged, on_a_small_stack, panic_message};
use crate::executor::*;
use kont::prelude::*;
use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::sync::Arc;

macro_rules! twice {
    ($($item:tt)*) => {
        mod plain { use super::*; pub struct Owner(pub Noisy); impl Owner { $($item)* } }
        mod with_kont { use super::*; pub struct Owner(pub Noisy); impl Owner { #[cps] $($item)* } }
    };
}

twice! {
    pub async fn takes(self, _: Noisy, (_first, _): (Noisy, Noisy), _last: Noisy) -> u32 {
        let _local = Noisy("local", 0);
        tick().await;
        self.0.1
    }
}

#[test]
fn arguments_drop_as_those_of_a_plain_async_fn() {
    macro_rules! after {
        ($polls:expr, $module:ident) => {{
            let [own, a, b, c, d] = [0, 1, 2, 3, 4].map(|n| Noisy("", n));
            let mut future = Box::pin($module::Owner(own).takes(a, (b, c), d));
            (0..$polls).for_each(|_| _ = poll(&mut future));
            let before = logged();
            drop(future);
            (before, logged())
        }};
    }
    for polls in 0..3 {
        assert_eq!(after!(polls, with_kont), after!(polls, plain), "after {polls} polls");
    }
}

enum Term {
    Number(i64),
    Name(&'static str),
    Sum(Vec<Term>),
}

macro_rules! bail {
    ($($text:tt)*) => { return Err(format!($($text)*).into()) };
}

#[cps(calls(eval))]
impl Term {
    #[cps]
    async fn eval(
        &self,
        scope: &mut HashMap<&str, i64>,
    ) -> Result<i64, Box<dyn std::error::Error + Send + Sync>> {
        Ok(match self {
            Self::Number(n) => *n,
            Self::Name(name) => match scope.remove(name) {
                Some(value) => value,
                None => bail!("no {name}"),
            },
            Self::Sum(terms) => {
                let mut sum = 0;
                for term in &terms[1..] {
                    sum += term.eval(scope).await?;
                }
                let later = terms[0].eval(scope);
                sum + later.await?
            }
        })
    }
}

#[cps(calls(pong))]
async fn ping(n: u32) -> u32 {
    if n == 0 { 0 } else { 1 + elsewhere::pong(n - 1).await }
}

mod elsewhere {
    #[kont::cps(calls(ping))]
    pub async fn pong(n: u32) -> u32 {
        crate::executor::tick().await;
        (super::ping(n)).await
    }
}

#[test]
fn listed_calls_are_c_where_they_are_awaited() {
    let term = Term::Sum(vec![Term::Number(1), Term::Sum(vec![Term::Name("x"), Term::Number(3)])]);
    let mut scope = HashMap::from([("x", 10)]);
    assert_eq!(block_on(send(term.eval(&mut scope))).unwrap(), 14);
    assert_eq!(block_on(term.eval(&mut scope)).unwrap_err().to_string(), "no x");
}

/// As N calls, these would take 5e9 steps.
#[test]
fn deep_listed_calls() {
    assert_eq!(on_a_small_stack(|| block_on(ping(100_000))), 100_000);
}

#[cps]
mod shapes {
    use super::*;

    #[cps]
    pub async fn r#match<T, const N: usize>(
        mut r#in: [&T; N],
        show: impl Fn(&T) -> String + Send + Sync + Copy,
        n: usize,
    ) -> (&T, String)
    where
        T: Debug + Sync + ?Sized,
    {
        r#in.rotate_left(1);
        if n == 0 { (r#in[0], show(r#in[0])) } else { r#match(r#in, show, n - 1).await }
    }

    #[cps]
    pub async fn coerces(n: u32) -> Box<dyn Display + Send> {
        if n == 0 {
            return Box::new("end");
        }
        let inner = coerces(n - 1).await;
        Box::new(format!("({inner})"))
    }

    #[cps]
    pub async fn opaque(n: u32) -> impl Display {
        n + 1
    }

    #[cps]
    pub async fn never(n: u32) -> ! {
        assert!(n > 0, "the end");
        never(n - 1).await
    }

    #[cps]
    pub async fn conditional(#[cfg(any())] absent: u8, n: u32) -> u32 {
        #[cfg(any())]
        conditional(absent).await;
        let apply = async |n| opaque(n).await.to_string().len() as u32;
        apply(n).await
            + async { only_called_from_c(n).await }.await
            + c!(only_c().await)
            + helper(3)
    }

    #[cps]
    async fn only_called_from_c(n: u32) -> u32 {
        n
    }

    #[cps]
    async fn only_c() -> u32 {
        100
    }

    fn helper(n: u32) -> u32 {
        if n == 0 { 0 } else { 1000 + helper(n - 1) }
    }

    /// Not async: it only makes a future.
    pub fn makes(n: u32) -> impl Future<Output = u32> {
        only_called_from_c(n)
    }

    #[cps]
    pub async fn awaits_what_is_made(
        f: &(dyn Fn(&str) -> usize + Sync),
        items: Vec<&str>,
    ) -> usize {
        let double = c!(|n: usize| 2 * n);
        let first = double(items.len());
        let mut lengths = items.iter().map(|item| f(item));
        first + makes(1).await as usize + lengths.next().unwrap_or(0)
    }
}

#[test]
fn generics_coercions_and_cfg_stay_as_written() {
    assert_eq!(
        block_on(shapes::r#match(["a", "b", "c"], |it: &str| it.repeat(2), 1)),
        ("c", "cc".into())
    );
    assert_eq!(block_on(shapes::coerces(2)).to_string(), "((end))");
    assert_eq!(panic_message(|| block_on(shapes::never(3))), "the end");
    assert_eq!(block_on(shapes::conditional(9)), 3111);
    assert_eq!(block_on(send(shapes::awaits_what_is_made(&str::len, vec!["abc"]))), 6);
}

struct Counter<T>(T);

#[cps]
impl<T: Copy + Send + Sync + std::ops::AddAssign> Counter<T> {
    #[cps]
    async fn add(&mut self, step: T, times: u32) -> &mut T {
        if times == 0 {
            return &mut self.0;
        }
        self.0 += step;
        self.add(step, times - 1).await
    }

    #[cps]
    async fn shared(self: Arc<Self>, n: u32) -> T {
        if n == 0 { self.0 } else { Self::shared(self, n - 1).await }
    }
}

#[test]
fn methods_take_any_receiver() {
    let mut counter = Counter(0);
    *block_on(send(counter.add(2, 3))) += 1;
    assert_eq!(block_on(Arc::new(counter).shared(2)), 7);
}

#[cps]
async fn waits_at(depth: u32, ready: &std::sync::atomic::AtomicBool) {
    if depth > 0 {
        return waits_at(depth - 1, ready).await;
    }
    std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        if ready.load(std::sync::atomic::Ordering::Relaxed) {
            ().into()
        } else {
            std::task::Poll::Pending
        }
    })
    .await;
}

#[test]
fn deep_only_a_foreign_future_wakes_and_with_the_latest_waker() {
    struct Named(u32);
    impl std::task::Wake for Named {
        fn wake(self: Arc<Self>) {
            crate::common::log("woken", self.0);
        }
    }

    let ready = false.into();
    let mut future = Box::pin(waits_at(50_000, &ready));
    for turn in 0..3 {
        ready.store(turn == 2, std::sync::atomic::Ordering::Relaxed);
        let waker = Arc::new(Named(turn)).into();
        assert_eq!(
            future.as_mut().poll(&mut std::task::Context::from_waker(&waker)).is_ready(),
            turn == 2
        );
    }
    assert_eq!(logged(), "woken0 woken1 woken2");
}

mod generic {
    use kont::prelude::*;

    #[cps(throws(T::Err))]
    pub async fn parse<T: std::str::FromStr<Err: Send>>(text: &str) -> T {
        text.parse()?
    }

    #[cps(yields(T), send)]
    pub fn defaults<T: Default + Send>(count: impl Into<u32> + Send) {
        for _ in 0..count.into() {
            yield_!(T::default());
        }
    }
}

#[cps]
use generic::parse;

#[cps(throws(std::num::ParseIntError))]
async fn through_an_import(words: &[&str]) -> u32 {
    let first: u32 = c!(parse(words[0]).await);
    let rest = c!(chain, words[1..].iter().map(|word| c!(digits_of(word))).sum::<u32>());
    first + rest + u32::from(c!(generic::parse::<u8>("100").await))
}

#[cps(throws(std::num::ParseIntError))]
fn digits_of(word: &str) -> u32 {
    word.parse::<u32>()?
}

#[cps(yields(u8), send)]
fn zeros() {
    c!(generic::defaults(2_u8));
}

#[test]
fn generic_callees_imports_and_chains_work_in_a_task() {
    assert_eq!(block_on(send(through_an_import(&["1", "2", "3"]))), Ok(106));
    assert!(block_on(through_an_import(&["1", "x"])).is_err());
    assert!(zeros().eq([0, 0]));
}

/// rustc would lose the first index at the `.await`.
#[test]
fn a_c_call_can_be_the_second_index_of_an_array() {
    #[cps]
    async fn follow(n: usize) -> usize {
        if n == 0 {
            tick().await;
            return 1;
        }
        let mut grid = [[0; 2]; 3];
        grid[n % 3][follow(n - 1).await] = 1;
        grid[n % 3][follow(n - 1).await]
    }

    assert_eq!(block_on(follow(5)), 1);
}
