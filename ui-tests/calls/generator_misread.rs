#![deny(deprecated)]
use kont::prelude::*;

struct Tree(u8, Vec<Tree>);

impl Tree {
    #[cps(yields(u8))]
    fn walk(&self) {
        yield_!(self.0);
        for child in &self.1 {
            child.walk()
        }
    }

    #[cps(yields(u8))]
    fn bound(&self) {
        let _items = self.bound();
    }
}

#[cps(yields(u8))]
fn unseen(tree: &Tree, name: String) {
    match name.len() {
        0 => yield_!(0),
        _ => Tree::walk(tree),
    }
}

fn main() {
    let _ = generator!(|| {
        yield_!(0);
        unseen(&Tree(0, Vec::new()), String::new())
    });
}
