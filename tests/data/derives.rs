//! The impls agree with std's on what the generated types in `fuzz/` leave out.

use crate::support::{ShowsFlags, texts, writes};
use kont::cps;
use std::collections::BTreeMap;
use std::rc::Rc;

macro_rules! both {
    ($($(#[$derive:meta])+ pub $kind:ident $name:ident $body:tt)*) => {
        mod plain {
            use super::*;
            $($(#[$derive])+ pub $kind $name $body)*
        }

        mod marked {
            use super::*;
            $(#[cps] $(#[$derive])+ pub $kind $name $body)*
        }
    };
}

both! {
    #[derive(Debug)]
    #[expect(dead_code)]
    pub enum Shown {
        Leaf(u8, f32, ShowsFlags),
        Empty {},
        Node { r#in: BTreeMap<String, (Shown,)>, after: Vec<Shown> },
    }

    #[derive(PartialEq, PartialOrd, Hash)]
    #[repr(i8)]
    pub enum Numbered {
        High(Vec<Numbered>) = Self::TOP - 1,
        Higher,
        Low = -128,
    }
}

impl plain::Numbered {
    const TOP: i8 = i8::MAX;
}

impl marked::Numbered {
    const TOP: i8 = i8::MAX;
}

#[test]
fn the_text_is_that_of_std_under_every_flag() {
    macro_rules! nest {
        ($shown:ty) => {{
            type Shown = $shown;
            (0..40).fold(Shown::Leaf(200, 1.25, ShowsFlags), |inner, at| Shown::Node {
                r#in: [("a\nb".to_owned(), (inner,))].into(),
                after: (0..at % 3).map(|_| Shown::Empty {}).collect(),
            })
        }};
    }
    assert_eq!(texts(&nest!(plain::Shown)), texts(&nest!(marked::Shown)));
}

#[test]
fn variants_go_by_their_discriminants() {
    macro_rules! observe {
        ($numbered:ty) => {{
            type It = $numbered;
            let all = [It::High(vec![It::Low]), It::High(vec![It::Higher]), It::Higher, It::Low];
            all.each_ref().map(|a| (writes(a), all.each_ref().map(|b| a.partial_cmp(b))))
        }};
    }
    assert_eq!(observe!(plain::Numbered), observe!(marked::Numbered));
}

#[test]
fn a_type_that_cannot_recurse_has_constants_that_are_patterns() {
    #[cps]
    #[derive(Clone, Copy, PartialEq)]
    struct Place(u32, &'static str);

    #[cps]
    #[derive(Clone, Copy, PartialEq)]
    struct Stretch<T>(Place, T, &'static str);

    #[cps]
    #[derive(PartialEq)]
    enum Name {
        Known(Option<&'static [u8]>),
        Other(Vec<(String, std::num::NonZeroU8)>),
    }

    const START: Stretch<u8> = Stretch(Place(0, ""), 1, "");
    const NONE: Name = Name::Known(None);
    assert!(matches!(Stretch(Place(0, ""), 1, ""), START));
    assert!(!matches!(Name::Other(Vec::new()), NONE));
}

#[test]
fn a_shared_part_is_compared_unless_it_is_eq() {
    #[cps]
    #[derive(Clone, PartialEq, Eq)]
    enum Dag<T> {
        Leaf(T),
        Twice(Rc<Dag<T>>, Rc<Dag<T>>),
    }

    fn twice<T>(inner: Dag<T>) -> Dag<T> {
        let inner = Rc::new(inner);
        Dag::Twice(inner.clone(), inner)
    }

    let (huge, unequal) =
        ((0..99).fold(Dag::Leaf(1), |it, _| twice(it)), twice(Dag::Leaf(f32::NAN)));
    assert!(huge == huge.clone() && unequal != unequal.clone());
}

#[test]
fn other_derives_and_written_impls_stay() {
    const SIZE: usize = 2;

    #[derive(Clone, Debug, Default)]
    struct Row<T, const N: usize>(Option<T>);

    #[cps]
    #[derive(Default)]
    #[cfg_attr(all(), derive(Clone))]
    struct Secret(Vec<Holder>);

    impl std::fmt::Debug for Secret {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            write!(f, "{} hidden", self.0.len())
        }
    }

    #[cps]
    #[derive(Clone, Debug, Default)]
    enum Holder {
        #[default]
        Nothing,
        Holds(Box<Secret>, Row<u8, SIZE>),
    }

    let holder = Holder::Holds(Box::new(Secret(vec![Holder::default()])), Row(Some(1)));
    assert_eq!(format!("{:?}", holder.clone()), "Holds(1 hidden, Row(Some(1)))");
    let Holder::Holds(moved, Row(Some(1))) = holder else { panic!("another variant") };
    assert_eq!(moved.0.len(), 1);
}

#[test]
fn the_bounds_are_those_of_std() {
    trait Text<'t> {
        type Value;
    }

    impl<'t> Text<'t> for u8 {
        type Value = &'t str;
    }

    #[cps(drop)]
    #[derive(Clone, Debug, PartialEq)]
    struct Query<'t, T: Text<'t>, const N: usize = 1>(T::Value, [Vec<Self>; N])
    where
        Self: Sized;

    #[cps]
    #[derive(Debug, PartialEq, Hash)]
    struct Tail<T: ?Sized>(Vec<Tail<u8>>, T);

    let query = Query::<u8>("a", [vec![Query("b", [vec![]])]]);
    assert_eq!(format!("{:?}", query.clone()), r#"Query("a", [[Query("b", [[]])]])"#);
    let tail: &Tail<[u8]> = &Tail(vec![], [1, 2]);
    assert_eq!(format!("{tail:?}"), "Tail([], [1, 2])");
}

#[cps]
mod in_a_module {
    #[derive(PartialEq)]
    pub struct Unmarked(pub Option<&'static Unmarked>);

    #[kont::cps(drop)]
    #[derive(PartialEq)]
    pub struct Marked(pub Option<Box<Marked>>);
}

#[test]
fn deep_only_where_marked_in_a_module() {
    use in_a_module::{Marked, Unmarked};
    const END: Unmarked = Unmarked(None);
    assert!(matches!(Unmarked(None), END));
    let nest = || (0..100_000).fold(Marked(None), |it, _| Marked(Some(Box::new(it))));
    assert!(nest() == nest());
}

#[test]
fn a_shared_slice_is_compared_if_std_would() {
    struct Unequal;
    impl PartialEq for Unequal {
        fn eq(&self, _: &Self) -> bool {
            false
        }
    }
    impl Eq for Unequal {}

    macro_rules! equals_its_clone {
        ($(#[$attribute:meta])?) => {{
            $(#[$attribute])?
            #[derive(Clone, PartialEq, Eq)]
            struct Tree(Rc<[(Unequal, Option<Tree>)]>);

            let tree = Tree(Rc::new([(Unequal, None)]));
            tree == tree.clone()
        }};
    }
    assert_eq!(equals_its_clone!(#[cps]), equals_its_clone!());
}
