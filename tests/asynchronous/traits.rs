//! Async methods of traits: with twins, in plain impls, and of traits that know nothing of kont.

use crate::executor::*;
use kont::prelude::*;

#[cps]
trait Node: Sync {
    #[cps]
    async fn size(&self, bias: &u32) -> u32;

    #[cps]
    async fn repeat(&self, times: u32) -> u32 {
        if times == 0 { self.size(&0).await } else { 1 + self.repeat(times - 1).await }
    }

    #[cps(throws(char))]
    async fn check(&self, depth: u32) -> &str {
        if depth == 0 { go!('p') } else { self.check(depth - 1).await }
    }

    fn name(&self) -> &'static str {
        "node"
    }
}

/// A list without memory.
struct Chain(u32);

#[cps(twin)]
impl Node for Chain {
    #[cps]
    async fn size(&self, bias: &u32) -> u32 {
        tick().await;
        if self.0 == 0 {
            c!(size_of(&Plain).await) + bias
        } else {
            1 + c!(Self(self.0 - 1).size(bias).await)
        }
    }
}

struct Plain;

impl Node for Plain {
    async fn size(&self, bias: &u32) -> u32 {
        tick().await;
        10 + bias
    }

    async fn check(&self, depth: u32) -> Result<&str, char> {
        if depth == 0 { Ok("plain") } else { Err('n') }
    }
}

/// It has twins, but overrides two provided methods without any.
struct Mixed;

#[cps(twin)]
impl Node for Mixed {
    #[cps]
    async fn size(&self, _: &u32) -> u32 {
        0
    }

    async fn repeat(&self, _: u32) -> u32 {
        77
    }

    fn check(&self, _: u32) -> impl Future<Output = Result<&str, char>> + Send {
        std::future::ready(Ok("mixed"))
    }
}

#[cps]
async fn size_of(node: &impl Node) -> u32 {
    c!(node.size(&0).await)
}

#[cps(throws(char), calls(repeat, check))]
async fn both<N: Node + ?Sized>(node: &N, depth: u32) -> (u32, &str) {
    (node.repeat(depth).await, node.check(depth).await)
}

fn on_another_thread<N: Node>(node: &N) -> u32 {
    hop(node.repeat(2)).unwrap()
}

#[test]
fn deep_through_twins_and_provided_methods() {
    assert_eq!(block_on(Chain(50_000).size(&1)), 50_011);
    assert_eq!(block_on(Chain(0).repeat(50_000)), 50_010);
    assert_eq!(block_on(both(&Chain(0), 50_000)), Err('p'));
}

#[test]
fn plain_impls_and_overrides_keep_working() {
    assert_eq!(block_on(both(&Plain, 0)), Ok((10, "plain")));
    assert_eq!(block_on(both(&Plain, 2)), Err('n'));
    assert_eq!(block_on(both(&Mixed, 2)), Ok((77, "mixed")));
    assert_eq!(Plain.name(), "node");
}

#[test]
fn generic_code_can_send_the_future() {
    assert_eq!([on_another_thread(&Plain), on_another_thread(&Chain(3))], [12, 15]);
}

/// Nothing says that `Self` is `Send`, or sized.
#[cps]
trait Unbounded {
    #[cps]
    async fn make(seed: u32) -> Self;

    #[cps]
    async fn consume(self) -> u32;

    #[cps(local)]
    async fn share(&mut self, value: std::rc::Rc<u32>) -> u32 {
        tick().await;
        *value
    }
}

#[cps(twin)]
impl Unbounded for u32 {
    #[cps]
    async fn make(seed: u32) -> Self {
        seed
    }

    #[cps]
    async fn consume(mut self) -> u32 {
        self += 1;
        self
    }
}

#[cps(local)]
async fn uses<T: Unbounded>() -> u32 {
    let mut value = c!(T::make(1).await);
    c!(value.share(10.into()).await) + c!(value.consume().await)
}

#[test]
fn methods_need_no_bounds_and_no_receiver() {
    assert_eq!(block_on(uses::<u32>()), 12);
}

#[cps]
trait StaysDyn {
    fn base(&self) -> u32;

    #[cps]
    async fn later(&self) -> u32
    where
        Self: Sized + Sync,
    {
        self.base()
    }
}

impl StaysDyn for u8 {
    fn base(&self) -> u32 {
        u32::from(*self)
    }
}

#[test]
fn a_sized_method_leaves_the_trait_dyn_compatible() {
    assert_eq!((&4_u8 as &dyn StaysDyn).base() + block_on(5_u8.later()), 9);
}

trait Foreign {
    async fn count(&self, n: u32) -> u32;
}

#[cps]
impl Foreign for Plain {
    #[cps]
    async fn count(&self, n: u32) -> u32 {
        if n == 0 { 0 } else { 1 + self.count(n - 1).await }
    }
}

#[test]
fn a_method_of_any_trait_recurses_without_a_box() {
    assert_eq!(block_on(send(Plain.count(20))), 20);
}

#[cfg(feature = "stream")]
mod streams {
    use super::*;

    #[cps]
    trait Source: Sync {
        #[cps(yields(u32), throws(char))]
        async fn items(&self);

        #[cps(yields(u32), throws(char))]
        async fn framed(&self) {
            yield_!(0);
            self.items().await;
        }
    }

    #[cps(twin)]
    impl Source for Chain {
        #[cps(yields(u32), throws(char))]
        async fn items(&self) {
            yield_!(self.0);
            if self.0 == 1 { c!(Plain.framed().await) } else { c!(Self(self.0 - 1).items().await) }
        }
    }

    impl Source for Plain {
        fn items(&self) -> impl tokio_stream::Stream<Item = Result<u32, char>> + Unpin + Send {
            tokio_stream::iter([Ok(9), Err('e'), Ok(8)])
        }
    }

    #[test]
    fn items_and_errors_pass_through_twins_and_plain_impls() {
        assert_eq!(all(Chain(2).framed()), [Ok(0), Ok(2), Ok(1), Ok(0), Ok(9), Err('e')]);
    }
}
