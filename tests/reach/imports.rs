//! `#[cps] use`.

use crate::common::on_a_small_stack;
use kont::prelude::*;

pub(crate) mod syntax {
    /// Has the name of a function.
    pub mod parse {
        pub const STEP: u32 = 1;
    }

    pub struct Token;

    #[kont::cps]
    pub fn parse(n: u32) -> u32 {
        if n == 0 { 0 } else { parse::STEP + kont::c!(super::again(n - 1)) }
    }

    /// Has the name of a macro.
    #[kont::cps(yields(T))]
    pub fn write<T: Clone>(item: T) {
        kont::yield_!(item.clone());
        kont::yield_!(item);
    }

    #[kont::cps]
    pub fn r#type() -> u32 {
        7
    }
}

mod facade {
    #[kont::cps]
    pub(crate) use super::syntax::{self as all, Token, parse as expression, r#type, write};
}

#[cps]
use facade::{expression as read, write};
#[cps]
#[cfg(any())]
use nowhere::missing;

#[cps]
fn again(n: u32) -> u32 {
    c!(read(n))
}

#[test]
fn both_faces_arrive() {
    use std::fmt::Write;
    assert_eq!((read(2), c!(facade::expression(3)), read::STEP), (2, 3, 1));
    let mut text = String::new();
    for item in generator!(|| c!(write('a'))).chain(write('b')) {
        write!(text, "{item}").unwrap();
    }
    assert_eq!(text, "aabb");
    let facade::Token = facade::all::Token;
}

#[test]
fn deep_through_a_renamed_function() {
    assert_eq!(on_a_small_stack(|| again(50_000)), 50_000);
}

macro_rules! import {
    ($item:item) => {
        #[cps]
        $item
    };
}

#[cps]
mod inside {
    use kont::prelude::*;

    #[cps]
    use super::facade::r#type;

    pub fn both() -> u32 {
        import!(
            use crate::imports::syntax::r#type as seven;
        );
        c!(r#type()) + c!(seven())
    }
}

#[test]
fn in_an_annotated_module_and_in_a_body() {
    assert_eq!(inside::both(), 14);
}
