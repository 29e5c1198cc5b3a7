//! In each crate imports run one way, and a file's name tells it from all others.

use super::{files, in_workspace, read};
use crate::syntax::tokens::is_punct;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::path::Path;

/// The top-level modules of each crate. One may import only from those before it.
const MACROS: &str =
    "syntax model glue read desugar annotate choose lower emit inspect expand manual tests";
const RUNTIME: &str = "memory machine support api";
const LOWERINGS: [&str; 2] = ["closures", "pinned"];

/// Each path in `trees` that starts with `crate` or `super`, with `use` groups multiplied out.
fn paths(trees: &[TokenTree], start: &[String], found: &mut Vec<Vec<String>>) {
    let mut path = start.to_vec();
    for tree in trees {
        match tree {
            TokenTree::Ident(name) if !path.is_empty() || name == "crate" || name == "super" => {
                path.push(name.to_string());
                found.push(path.clone());
            }
            TokenTree::Group(group) => {
                paths(&Vec::from_iter(group.stream()), &path, found);
                path = start.to_vec();
            }
            _ if is_punct(tree, ':') => {}
            _ => path = start.to_vec(),
        }
    }
}

/// The imports in `source`, the text of `module`, that go against `order` or join the lowerings.
fn wrong_imports(order: &str, module: &[&str], source: &str) -> BTreeSet<String> {
    let rank = |name: &str| order.split(' ').position(|it| it == name);
    let lowering = |path: &[&str]| match path {
        ["lower", name, ..] => LOWERINGS.iter().position(|it| it == name),
        _ => None,
    };
    // Unit tests may use anything, and `$crate` is for the user's crate.
    let source =
        source.split("#[cfg(test)]\nmod tests {").next().unwrap().replace("$crate", "kont");
    let mut found = Vec::new();
    paths(&Vec::from_iter(source.parse::<TokenStream>().unwrap()), &[], &mut found);
    let mut wrong = BTreeSet::new();
    for path in &found {
        let mut target = module.to_vec();
        for name in path {
            match name.as_str() {
                "crate" => target.clear(),
                "super" => _ = target.pop(),
                name => target.push(name),
            }
        }
        let Some(top) = target.first() else { continue };
        // A name at the crate's root is a re-export, which would hide where it comes from.
        let is_upward = rank(top).is_none() || rank(top) > rank(module[0]);
        let joins = lowering(module).zip(lowering(&target)).is_some_and(|(own, it)| own != it);
        if is_upward || joins {
            wrong.insert(target[..if joins { 2 } else { 1 }].join("::"));
        }
    }
    wrong
}

#[test]
fn imports_run_one_way() {
    for (folder, order) in [("macros/src", MACROS), ("runtime/src", RUNTIME)] {
        let folder = in_workspace(folder);
        for file in files(&folder, "rs").iter().filter(|file| !file.ends_with("src/lib.rs")) {
            let path = file.strip_prefix(&folder).unwrap().with_extension("");
            let names = path.iter().map(|name| name.to_str().unwrap());
            let module = Vec::from_iter(names.filter(|name| *name != "mod"));
            assert!(
                order.split(' ').any(|it| it == module[0]),
                "{module:?} has no place in the order"
            );
            let wrong = wrong_imports(order, &module, &read(file));
            assert!(wrong.is_empty(), "{} imports {wrong:?}", file.display());
        }
    }
}

#[test]
fn a_planted_import_is_found() {
    let planted = [
        ("annotate::walk", "use crate::{model::Op, lower::unit};", "lower"),
        ("model", "fn f() { super::emit::unit(); }", "emit"),
        ("lower::pinned", "use super::{closures::Proof, input};", "lower::closures"),
        ("lower::closures::code", "use crate::lower::pinned;", "lower::pinned"),
        ("read", "use crate::Reexported;", "Reexported"),
    ];
    for (module, source, import) in planted {
        let wrong = wrong_imports(MACROS, &Vec::from_iter(module.split("::")), source);
        assert_eq!(Vec::from_iter(wrong), [import], "{source}");
    }
}

#[test]
fn no_two_files_of_a_crate_share_a_name() {
    for folder in ["macros/src", "runtime/src"] {
        let (all, mut seen) = (files(&in_workspace(folder), "rs"), BTreeSet::new());
        for name in all.iter().filter_map(|it| Path::file_name(it)).filter(|it| *it != "mod.rs") {
            assert!(seen.insert(name), "{folder} has {name:?} twice");
        }
    }
}
