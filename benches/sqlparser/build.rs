//! Copies sqlparser's source, and puts `#[cps]` on `impl Parser`.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const PARSER: &str = "impl<'a> Parser<'a> {";

fn published_source() -> Result<PathBuf, Box<dyn Error>> {
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.args(["metadata", "--format-version=1", "--filter-platform", &env::var("TARGET")?]);
    let metadata = String::from_utf8(cargo.output()?.stdout)?;
    let is_manifest =
        |text: &&str| text.contains("sqlparser-0.52.0") && text.ends_with("Cargo.toml");
    let manifest =
        metadata.split('"').find(is_manifest).ok_or("cargo has not fetched sqlparser")?;
    Ok(Path::new(manifest).with_file_name("src"))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if from.is_file() {
        return fs::write(to, fs::read(from)?);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}

fn edit(file: &Path, change: impl FnOnce(&str) -> String) -> io::Result<()> {
    fs::write(file, change(&fs::read_to_string(file)?))
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let source = Path::new(&env::var("OUT_DIR")?).join("src");
    copy(&published_source()?, &source)?;
    // An included file cannot have inner attributes.
    edit(&source.join("lib.rs"), |text| {
        let is_inner = |line: &str| line.starts_with("//!") || line.starts_with("#![");
        Vec::from_iter(text.lines().filter(|line| !is_inner(line))).join("\n")
    })?;
    edit(&source.join("parser/mod.rs"), |text| {
        assert!(text.contains(PARSER), "the parser has moved");
        text.replacen(PARSER, &format!("#[kont::cps] {PARSER}"), 1)
    })?;
    Ok(())
}
