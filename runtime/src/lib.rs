//! Recursion that does not overflow the stack, and first-class control, from one attribute.
//!
// The workspace tests the manual's code, so it is left out of this crate's doctests.
#![cfg_attr(all(doc, not(doctest)), doc = kont_macros::manual_page!("tour"))]
#![no_std]
#![deny(unsafe_code)]
#![warn(clippy::undocumented_unsafe_blocks)]

extern crate alloc;
#[cfg(any(feature = "grow-stack", test))]
extern crate std;

mod api;
mod machine;
mod memory;
mod support;

pub use api::*;
/// Makes a function's recursion safe at any depth, and lets it use the control operators.
///
/// The function is then C, for continuation-passing. It keeps its behaviour and, unless an option
/// below says otherwise, its signature. The manual has the [exceptions](manual::differences), such as
/// `#[track_caller]`, and says [which calls are C](manual::calls). Other recursion is safe only
/// [where the stack can grow](manual::targets).
///
/// On an `impl`, a `trait` or an inline `mod`, it applies to each function, and their calls of one
/// another are C too. On a struct or enum, above its derives, it makes `Clone`, `Debug`, `Hash` and
/// the comparisons safe at any depth. On a `use`, it imports what [`c!`] needs to call the functions.
///
/// An `async fn` needs an attribute of its own. Its future is `Send`, and with `yields` and the
/// feature `stream` it is a `Stream`.
///
/// | Option | Meaning |
/// |---|---|
/// | `C`, `N` | Transform the function (the default), or leave it in direct style. |
/// | `calls(f, g)` | Every call by one of these names is C, whatever its receiver or path. |
/// | `answer(R)`, `answer('r, R)` | It may [`shift!`] to its caller's [`reset!`]. Plain Rust cannot call it. |
/// | `throws(E)` | It may [`go!`]. Plain Rust gets a `Result<T, E>`. |
/// | `yields(Y)` | It may [`yield_!`]. Plain Rust gets an iterator, or a [`Coroutine`] if it has a result. |
/// | `resumes(U)` | Each `yield_!` is answered with a `U`. Plain Rust gets a [`Coroutine`]. |
/// | `local` | On an `async fn`: its future need not be `Send`. |
/// | `send` | On a generator: it is `Send`. |
/// | `continuation = k` | It is written in CPS, with the parameter `k` as its continuation. It runs in direct style. |
/// | `twin` | On an impl of a `#[cps]` trait: `c!(value.method())` reaches these methods as C. |
/// | `twin = Name` | On a struct or enum: defines `Name`, with C functions for its function fields. |
/// | `drop`, `drop = expr` | On a struct or enum: implements `Drop`, safe at any depth. An enum with no unit variant names a value to leave in the place of a part. |
/// | `closures`, `pinned` | Forces a lowering. |
/// | `inspect` | Prints the expansion while compiling. |
/// | `crate = path` | Names this crate, where it is renamed or re-exported. |
///
/// ```
/// #[kont::cps]
/// mod parity {
///     pub fn even(n: u32) -> bool {
///         n == 0 || odd(n - 1)
///     }
///
///     fn odd(n: u32) -> bool {
///         n != 0 && even(n - 1)
///     }
/// }
///
/// assert!(parity::even(1_000_000));
/// ```
pub use kont_macros::cps;

// Makes cargo rebuild every user of this crate when the variable changes.
const _: Option<&str> = option_env!("KONT_INSPECT");

/// Everything that a program needs.
///
/// ```
/// use kont::prelude::*;
///
/// assert!(generator!(|| yield_!(1)).eq([1]));
/// ```
pub mod prelude {
    #[cfg(feature = "grow-stack")]
    pub use crate::Deep;
    pub use crate::{C, Continuation, Coroutine, Label, Prompt, State, cps, set_stack_limit};
    pub use crate::{c, c2n, catch, coroutine, generator, go, here, n, n2c};
    pub use crate::{reset, shift, tail, yield_};
}

/// The manual. The [front page](crate#the-manual) says what each page holds.
#[cfg(all(doc, not(doctest)))]
pub mod manual {
    macro_rules! pages {
        ($($module:ident $name:tt)*) => {$(
            #[doc = kont_macros::manual_page!($name)]
            pub mod $module {}
        )*};
    }

    pages! {
        annotations "annotations"
        r#async "async"
        calls "calls"
        control "control"
        data "data"
        differences "differences"
        direct_style "direct-style"
        errors "errors"
        fixing_an_overflow "fixing-an-overflow"
        glossary "glossary"
        glue "glue"
        how_it_works "how-it-works"
        migrating "migrating"
        performance "performance"
        targets "targets"
        testing "testing"
    }
}

/// What generated code calls. Sound, but not stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::support::*;
    pub use crate::{Coroutine, Label, Prompt, State};
    pub use kont_macros::standalone;
}
