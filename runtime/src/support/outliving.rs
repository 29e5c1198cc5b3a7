//! Aliases by which the signature of a trait's twin implies that types outlive its call. rustc takes
//! the bound from the alias as it is written, and compares an impl's signature once it is resolved.

pub trait Refers {
    type To: ?Sized;
    type Unit;
}

impl<T: ?Sized> Refers for &T {
    type To = T;
    type Unit = ();
}

/// `T`, which outlives `'c`.
pub type Within<'c, T> = <&'c T as Refers>::To;

/// `()`, where `T` outlives `'c`.
pub type Holding<'c, T> = <&'c T as Refers>::Unit;
