//! Each construct expands as `inspect` last showed it.

use super::{constructs, expand, in_workspace, read};
use crate::inspect::formatted;
use crate::model::Runtime;
use expect_test::expect_file;
use std::path::Path;

fn shown(source: &Path) -> String {
    formatted(&expand(&read(source)), &Runtime::new(None))
}

#[test]
fn each_construct_has_its_expansion() {
    for source in constructs() {
        expect_file![source.with_extension("expanded")].assert_eq(&shown(&source));
    }
}

#[test]
fn the_manual_shows_the_twin_of_fib() {
    let expansion = shown(&in_workspace("tests/expansion/fib.rs"));
    let twin = &expansion[expansion.find("fn _cps_fib").unwrap()..];
    let path = in_workspace("docs/how-it-works.md");
    let page = read(&path);
    let (before, shown) = page.split_once("fn _cps_fib").unwrap();
    let after = &shown[shown.find("```").unwrap()..];
    expect_file![path].assert_eq(&format!("{before}{twin}{after}"));
}
