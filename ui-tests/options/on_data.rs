use kont::prelude::*;

#[cps(twin)]
struct NoName;

#[cps(twinn = MisspeltC)]
pub(crate) struct Misspelt;

#[cps(twin = EffectfulC, yields(u8))]
enum Effectful {}

#[cps(twin = BothC, drop)]
struct Both;

#[cps]
union Bits {
    whole: u8,
}

#[cps(drop)]
#[derive(Clone, Copy)]
struct Copied;

#[derive(Clone, Debug)]
/// A comment between.
#[allow(dead_code)]
#[cps]
struct Below(Vec<Below>);

#[cps]
#[cps(drop)]
struct Twice(Vec<Twice>);

#[cps(drop)]
#[repr(C, packed)]
struct Packed(Option<Box<Packed>>);

#[cps(drop = Needless(None))]
struct Needless(Option<Box<Needless>>);

#[cps(drop)]
#[derive(Clone)]
enum NoUnit {
    #[cfg(any())]
    Absent,
    Link(Box<NoUnit>),
}

#[cps(drop)]
fn function() {}

#[derive(kont::__private::data::Derive)]
struct ByHand;

fn still_defined(_: NoName, _: Misspelt, _: Effectful, _: Bits, copied: Copied, no_unit: &NoUnit) {
    let _: (Copied, Copied, NoUnit) = (copied, copied, no_unit.clone());
}

fn main() {}
