//! The attribute adds no warning and hides none. This only has to compile.
#![deny(warnings, unused_qualifications, unused_results, single_use_lifetimes, clippy::pedantic)]
#![forbid(unsafe_code)]

mod imports {
    use std::fmt;
    use std::hash::Hash;

    #[kont::cps]
    #[derive(fmt::Debug, Hash)]
    #[allow(dead_code)]
    struct OnlyUse(Vec<OnlyUse>);
}

mod dead_code {
    #[kont::cps(drop)]
    #[derive(Clone, Debug)]
    struct Unread {
        #[expect(dead_code)]
        next: Option<Box<Unread>>,
    }

    #[kont::cps(drop)]
    #[derive(Clone, Debug)]
    enum Unbuilt {
        End,
        #[expect(dead_code)]
        Link(Box<Unbuilt>),
    }

    #[allow(dead_code)]
    fn build() -> (Unread, Unbuilt) {
        (Unread { next: None }, Unbuilt::End)
    }
}

#[allow(dead_code)]
mod packed {
    #[kont::cps]
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    #[repr(C, packed)]
    struct Packed<'p, T>(u8, T, Option<&'p Self>);
}

#[no_implicit_prelude]
#[allow(dead_code)]
mod bare {
    struct Option;
    struct Ordering;

    #[::kont::cps(drop)]
    #[derive(
        ::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::PartialOrd,
    )]
    #[allow(non_camel_case_types)]
    enum lower<t> {
        #[deprecated]
        old,
        new(::std::vec::Vec<lower<t>>, t),
    }

    #[::kont::cps]
    #[derive(::core::clone::Clone, ::core::fmt::Debug)]
    enum AllAbsent {
        #[cfg(any())]
        Absent(Missing),
    }
}
