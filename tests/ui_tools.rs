//! What cargo and rustdoc show the user of an annotated crate.
#![cfg(feature = "grow-stack")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const SOURCE: &str = "use kont::prelude::*;

/// Counts rabbits.
#[cps]
pub fn fib(n: u64) -> u64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

/// Lends its buffer.
#[cps(inspect)]
pub fn lends(n: u8, out: &mut Vec<u8>, f: C![&dyn Fn(u8) -> u8]) {
    if n > 0 {
        lends(n - 1, out, &|x| x);
        out.push(f(n));
    }
}

#[cps(N)]
pub fn plain(f: impl Fn(u8) -> u8) -> u8 {
    n2c!(f as impl Fn(u8) -> u8)(1)
}

#[cps(twin = StepC)]
pub struct Step(pub Box<dyn Fn()>);

#[cps]
impl Step {
    /// Yields its items.
    #[cps(yields(u8))]
    pub fn walk(&self) {
        yield_!(1);
    }
}

#[cps]
pub trait Source {
    fn size(&self) -> u8;

    /// Pulls an item.
    fn pull(&self) -> u8 {
        c!(self.pull())
    }
}

#[cps(twin)]
impl Source for Step {
    fn size(&self) -> u8 {
        0
    }
}
";

struct Crate(PathBuf);

impl Crate {
    fn new(name: &str) -> Self {
        let (root, workspace) = (
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(name),
            Path::new(env!("CARGO_MANIFEST_DIR")),
        );
        let manifest = format!(
            "package = {{ name = {name:?}, edition = '2024' }}
             lib.path = 'lib.rs'
             dependencies.kont.path = {:?}
             [workspace]",
            workspace.join("runtime")
        );
        fs::create_dir_all(&root).unwrap();
        fs::write(root.join("Cargo.toml"), manifest).unwrap();
        fs::write(root.join("lib.rs"), SOURCE).unwrap();
        fs::copy(workspace.join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        Self(root)
    }

    /// Shared with the workspace, which has built the macros already.
    fn target() -> &'static Path {
        Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap()
    }

    /// Runs cargo with this value of `KONT_INSPECT`.
    fn run(&self, arguments: &[&str], inspect: Option<&str>) -> Output {
        let mut command = Command::new(env!("CARGO"));
        command.current_dir(&self.0).args(arguments).args(["--quiet", "--offline"]);
        command.env("CARGO_TARGET_DIR", Self::target()).env_remove("KONT_INSPECT");
        command.envs(inspect.map(|name| ("KONT_INSPECT", name))).output().unwrap()
    }

    /// The same for a run that has to succeed. Returns what the compiler printed.
    fn cargo(&self, arguments: &[&str], inspect: Option<&str>) -> String {
        let output = self.run(arguments, inspect);
        let printed = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{printed}");
        printed
    }
}

/// The names of the items that were reported on.
fn reported(printed: &str) -> Vec<&str> {
    printed.lines().filter_map(|line| line.strip_prefix("kont: `")?.split('`').next()).collect()
}

#[test]
fn inspection_needs_no_change_to_a_built_crate() {
    let inspected = Crate::new("inspected");
    let check = |inspect| inspected.cargo(&["check"], inspect);
    assert_eq!(reported(&check(None)), ["lends"]);
    assert_eq!(reported(&check(Some("fib"))), ["fib", "lends"]);

    let all = check(Some("all"));
    assert_eq!(reported(&all), ["fib", "lends", "plain", "Step", "walk", "size", "pull", "size"]);
    for text in [
        "`fib` at lib.rs:5 is C\n  C call of `fib` on line 6\n  C call of `fib` on line 6\n",
        "lowering: closures, as ",
        "__cx.ret(fib_1 + fib_2)",
        "glue between the N entry and the twin for `&dyn Fn(u8) -> u8`",
        "lowering: pinned, as ",
        "`plain` at lib.rs:19 is N\n",
        "glue on line 20: n2c of `impl Fn(u8) -> u8`",
        "lowering: none, as it is annotated N",
        "fn size(&self) -> u8;",
    ] {
        assert!(all.contains(text), "no {text:?} in {all}");
    }
    assert_eq!(reported(&check(None)), ["lends"]);
}

#[test]
fn edition_2015_has_no_await_and_compiles_all_the_same() {
    let old = Crate::new("of_2015");
    let manifest = fs::read_to_string(old.0.join("Cargo.toml")).unwrap();
    fs::write(old.0.join("Cargo.toml"), manifest.replace("'2024'", "'2015'")).unwrap();
    fs::write(old.0.join("lib.rs"), format!("extern crate kont; {SOURCE}")).unwrap();
    assert_eq!(reported(&old.cargo(&["check"], None)), ["lends"]);

    let mistaken = "extern crate kont; #[kont::cps(drop)] pub enum Tree { Node(Vec<Tree>) }";
    fs::write(old.0.join("lib.rs"), mistaken).unwrap();
    let printed = String::from_utf8(old.run(&["check"], None).stderr).unwrap();
    assert!(
        printed.contains("no unit variant") && printed.contains("1 previous error"),
        "{printed}"
    );
}

#[test]
fn inspection_names_the_calls_that_stay_n() {
    // A comment in it gives the start of the reason for its line.
    let (source, inspected) = (include_str!("reach/inspected.txt"), Crate::new("n_calls"));
    fs::write(inspected.0.join("lib.rs"), source).unwrap();
    let printed = inspected.cargo(&["check"], None);
    let found = printed.lines().filter(|line| line.starts_with("  N call of `"));
    let expected = source.lines().zip(1..).filter_map(|(line, number)| {
        Some(format!("` on line {number}: {}", line.split_once("// ")?.1))
    });
    assert_eq!(found.clone().count(), expected.clone().count(), "{printed}");
    for (line, text) in found.zip(expected) {
        assert!(line.contains(&text), "no {text:?} in {line:?}");
    }
    let (hidden, others) = printed.split_once("kont: `leaf`").unwrap();
    assert!(!hidden.contains("neither recurses") && others.contains("neither recurses"));
}

#[test]
fn rustdoc_shows_n_entries_and_no_twins() {
    Crate::new("documented").cargo(&["doc", "--no-deps", "--document-private-items"], None);
    for (page, texts) in [
        ("index.html", ["fn.fib.html", "Counts rabbits."]),
        ("all.html", ["fn.lends.html", "struct.StepC.html"]),
        ("fn.fib.html", ["pub fn fib(n: ", "Counts rabbits."]),
        ("fn.lends.html", ["f: &amp;dyn ", "Lends its buffer."]),
        ("struct.Step.html", [">Iterator</a>", "Yields its items."]),
        ("trait.Source.html", ["#method.pull", "Pulls an item."]),
    ] {
        let html = fs::read_to_string(Crate::target().join("doc/documented").join(page)).unwrap();
        assert!(!html.contains("_cps_"), "{page} shows a twin");
        assert!(texts.iter().all(|text| html.contains(text)), "{page} lacks one of {texts:?}");
    }
}
