//! The macros' names. Inside an annotation `#[cps]` rewrites them itself, and leaves `@used` to
//! keep their imports in use. Elsewhere they pass the path of this crate to the transform.

/// Marks a C call that the attribute cannot see, or makes a C closure.
///
/// | Form | Meaning |
/// |---|---|
/// | `c!(f(x))`, `c!(value.method(x))` | The outermost call is C. In N code it runs to its end. |
/// | `c!(chain, items.iter().any(\|x\| f(x)))` | A chain of std's methods, whose closures are C code. |
/// | `c!((e)(x))` | Calls the C function value `e`. |
/// | `c!(\|x\| e)` | A C closure, whose operators bind where it is written. |
/// | `c!(throws(E), \|x\| e)` | A C closure whose operators bind where it is called. |
///
/// A function in another module needs a path to that module, a glob import of it, or a `#[cps] use`.
///
/// ```
/// use kont::prelude::*;
///
/// mod digits {
///     use kont::prelude::*;
///
///     #[cps(throws(char))]
///     pub fn value(letter: char) -> u32 {
///         let Some(digit) = letter.to_digit(10) else { go!(letter) };
///         digit
///     }
/// }
///
/// fn main() {
///     assert_eq!(catch!(|| 1 + c!(digits::value('x'))), Err('x'));
///     let double = c!(|x: u32| 2 * x);
///     assert_eq!(c!((double)(4)), 8);
/// }
/// ```
#[macro_export]
macro_rules! c {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, c!($($input)*)) };
}

/// Makes an expression N: its calls go to N entries, and a C function value is converted.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps(yields(u32))]
/// fn doubling(n: u32) {
///     yield_!(1);
///     if n > 0 {
///         for item in n!(doubling(n - 1)) {
///             yield_!(2 * item);
///         }
///     }
/// }
///
/// assert!(doubling(3).eq([1, 2, 4, 8]));
/// ```
#[macro_export]
macro_rules! n {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, n!($($input)*)) };
}

/// A C call that replaces the caller, in constant space.
///
/// The arguments are evaluated, the caller's locals drop, and then the callee starts. So the
/// arguments cannot borrow those locals.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps]
/// fn gcd(a: u64, b: u64) -> u64 {
///     if b == 0 { a } else { tail!(gcd(b, a % b)) }
/// }
///
/// assert_eq!(gcd(12, 18), 6);
/// ```
#[macro_export]
macro_rules! tail {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, tail!($($input)*)) };
}

/// Delimits the continuation that [`shift!`](crate::shift!) captures. It works in any function.
///
/// `reset!(|p| ..)` also names the reset, with a [`Prompt`](crate::Prompt).
///
/// ```
/// use kont::prelude::*;
///
/// assert_eq!(1 + reset!(|| 10 * shift!(|k| 2 * k.resume(3))), 61);
/// ```
#[macro_export]
macro_rules! reset {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, reset!($($input)*)) };
}

/// Captures the computation up to the nearest [`reset!`](crate::reset!), or with `shift!(p, |k| ..)` up to `p`.
///
/// The body runs in place of the reset, with that computation as a one-shot
/// [`Continuation`](crate::Continuation). It cannot borrow from the frames that `k` owns, so it
/// usually needs `move`.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps(answer(String))]
/// fn log(step: u32) {
///     shift!(move |k| format!("{step} ") + &k.resume(()))
/// }
///
/// let text = reset!(|| {
///     c!(log(1));
///     c!(log(2));
///     String::from("done")
/// });
/// assert_eq!(text, "1 2 done");
/// ```
#[macro_export]
macro_rules! shift {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, shift!($($input)*)) };
}

/// A place that [`go!`](crate::go!) leaves for, with a value. It works in any function.
///
/// `here!(|l| ..)` also names the place, with a [`Label`](crate::Label).
///
/// ```
/// use kont::prelude::*;
///
/// let first_even = here!(|| {
///     for n in [1, 4, 6] {
///         if n % 2 == 0 {
///             go!(Some(n));
///         }
///     }
///     None
/// });
/// assert_eq!(first_even, Some(4));
/// ```
#[macro_export]
macro_rules! here {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, here!($($input)*)) };
}

/// Leaves for the nearest [`here!`](crate::here!) or [`catch!`](crate::catch!), or with `go!(l, value)` for the label `l`.
///
/// It runs the destructors of the frames between, and does not unwind. Its type is `!`.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps(throws(&'static str))]
/// fn halve(n: u32) -> u32 {
///     if n % 2 == 1 { go!("odd") } else { n / 2 }
/// }
///
/// assert_eq!((halve(4), halve(5)), (Ok(2), Err("odd")));
/// ```
#[macro_export]
macro_rules! go {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, go!($($input)*)) };
}

/// Gives `Ok` of its body, or `Err` of the value of a [`go!`](crate::go!). It works in any function.
///
/// ```
/// use kont::prelude::*;
///
/// let checked = |n: i32| catch!(|| if n < 0 { go!("negative") } else { n });
/// assert_eq!((checked(1), checked(-1)), (Ok(1), Err("negative")));
/// ```
#[macro_export]
macro_rules! catch {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, catch!($($input)*)) };
}

/// Hands a value to the nearest generator or coroutine, and gives what that is resumed with.
///
/// `yield_!()` hands over `()`.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps(yields(u32))]
/// fn count_up(n: u32) {
///     if n > 0 {
///         count_up(n - 1);
///         yield_!(n);
///     }
/// }
///
/// assert!(count_up(3).eq([1, 2, 3]));
/// ```
#[macro_export]
macro_rules! yield_ {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, yield_!($($input)*)) };
}

/// A lazy, fused iterator over what its body hands to [`yield_!`](crate::yield_!). It works in any function.
///
/// ```
/// use kont::prelude::*;
///
/// let squares = generator!(|| {
///     for n in 1.. {
///         yield_!(n * n);
///     }
/// });
/// assert!(squares.take(3).eq([1, 4, 9]));
/// ```
#[macro_export]
macro_rules! generator {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, generator!($($input)*)) };
}

/// A [`Coroutine`](crate::Coroutine) that runs its body. It works in any function.
///
/// ```
/// use kont::prelude::*;
///
/// let mut greeter = coroutine!(|| {
///     let name: &str = yield_!("who?");
///     format!("hello, {name}")
/// });
/// assert_eq!(greeter.start(), State::Yielded("who?"));
/// assert_eq!(greeter.resume("you"), State::Complete("hello, you".to_owned()));
/// ```
#[macro_export]
macro_rules! coroutine {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, coroutine!($($input)*)) };
}

/// The C version of a type: each `impl` or `dyn` `Fn`, `FnMut` and `FnOnce` in it is a C function.
///
/// An N entry takes and returns the plain type. `C![T, throws(E)]` lets the functions take that
/// effect from their caller, and `C![Name]` is the twin of a `#[cps(twin = ..)]` data type.
/// `C![F]` marks a type parameter that has one of those bounds.
///
/// ```
/// use kont::prelude::*;
///
/// #[cps]
/// fn twice(f: C![impl Fn(u32) -> u32], x: u32) -> u32 {
///     f(f(x))
/// }
///
/// assert_eq!(twice(|x| x + 1, 0), 2);
/// assert_eq!(here!(|| c!(twice(c!(|x| go!(x + 1)), 0))), 1);
/// ```
#[macro_export]
macro_rules! C {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, C!($($input)*)) };
}

/// `n2c!(value as T)` converts a `T` to a `C![T]`.
///
/// ```
/// use kont::prelude::*;
///
/// let plain: Vec<Box<dyn Fn(u32) -> u32>> = vec![Box::new(|x| x + 1)];
/// let steps = n2c!(plain as Vec<Box<dyn Fn(u32) -> u32>>);
/// assert_eq!(c!((steps[0])(1)), 2);
/// ```
#[macro_export]
macro_rules! n2c {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, n2c!($($input)*)) };
}

/// `c2n!(value as T)` converts a `C![T]` to a `T`.
///
/// ```
/// use kont::prelude::*;
///
/// let halve = c!(throws(u32), |x: u32| if x % 2 == 1 { go!(x) } else { x / 2 });
/// let plain = c2n!(halve as impl Fn(u32) -> u32, throws(u32));
/// assert_eq!((plain(4), plain(5)), (Ok(2), Err(5)));
/// ```
#[macro_export]
macro_rules! c2n {
    (@used) => {};
    ($($input:tt)*) => { $crate::__private::standalone!($crate, c2n!($($input)*)) };
}
