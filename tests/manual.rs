//! The manual's links resolve, and each of its pages is tested and shown.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

/// The text of a page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// As GitHub and rustdoc make it.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|c| c.is_alphanumeric() || "-_".contains(*c)).collect()
}

#[test]
fn every_link_resolves() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in [pages_in("."), pages_in("docs")].concat() {
        for link in prose(&page).split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (path, wanted) = link.split_once('#').unwrap_or((link, ""));
            let file =
                if path.is_empty() { page.clone() } else { page.with_file_name("").join(path) };
            let has_anchor =
                || prose(&file).lines().any(|line| line.starts_with('#') && anchor(line) == wanted);
            count += 1;
            if !file.exists() || !wanted.is_empty() && !has_anchor() {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(count > 50 && broken.is_empty(), "of {count} links: {broken:#?}");
}

#[test]
fn every_page_is_compiled_and_is_in_rustdoc() {
    let [tested, shown] =
        ["src/lib.rs", "runtime/src/lib.rs"].map(|it| fs::read_to_string(root().join(it)).unwrap());
    for page in pages_in("docs") {
        let name = page.file_stem().unwrap().to_str().unwrap();
        assert!(tested.contains(&format!("docs/{name}.md")), "{name} is not in src/lib.rs");
        assert!(shown.contains(&format!("{name:?}")), "{name} is not in runtime/src/lib.rs");
    }
}
