use kont::cps;

struct Opaque;

#[cps]
#[derive(Clone, Debug, PartialEq)]
struct Lacking(Vec<Lacking>, Opaque);

#[cps(drop = 0)]
enum WrongType {
    Link(Box<WrongType>),
}

fn main() {}
