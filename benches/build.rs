//! Writes the JSON example three times over: as it is, without kont, and with `stacker`.

use std::{env, fs, path::Path};

const EXAMPLE: &str = "../examples/json.rs";

fn replaced(source: &str, old: &str, new: &str) -> String {
    assert!(source.contains(old), "{EXAMPLE} no longer has `{old}`");
    source.replace(old, new)
}

/// Puts `maybe_grow` around one method, as each cycle of calls needs only one check.
fn guarded(source: &str, signature: &str, name: &str, arguments: &str) -> String {
    let inner = signature.replace(name, &format!("unguarded_{name}"));
    let body = format!("crate::workloads::maybe_grow(|| self.unguarded_{name}({arguments}))");
    replaced(source, signature, &format!("{signature} {{ {body} }} {inner}"))
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={EXAMPLE}");
    let example = fs::read_to_string(EXAMPLE)?;
    let range = example.find("use kont").zip(example.find("fn round_trip_deep_document"));
    let (start, end) = range.expect("the parser and the printer lie between these");
    let kont = &example[start..end];

    let plain = replaced(kont, "#[cps]", "");
    let native = replaced(&plain, "#[cps(drop)]", "");
    // `stacker` has nothing for `Drop`, so its variant keeps the attribute on the type.
    let stacker = guarded(&plain, "fn value(&mut self) -> Result<Json, Error>", "value", "");
    let stacker =
        guarded(&stacker, "fn print(&self, f: &mut Formatter<'_>) -> fmt::Result", "print", "f");

    let folder = env::var_os("OUT_DIR").expect("cargo sets it");
    [("kont.rs", kont), ("native.rs", &native), ("stacker.rs", &stacker)]
        .into_iter()
        .try_for_each(|(name, source)| fs::write(Path::new(&folder).join(name), source))
}
