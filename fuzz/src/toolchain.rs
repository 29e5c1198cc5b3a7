//! Builds kont once, and then runs rustc against it with no cargo between.

use crate::Result;
use crate::program::{Edition, Variant};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// How to build `kont-macros`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Macros {
    /// As the workspace has built it already.
    AsTested,
    /// Slower to start, and faster over many programs.
    Optimised,
}

/// How a batch is built.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Build {
    /// Without debug assertions, and with the usual stack budget.
    Release,
    /// With debug assertions and `KONT_STACK_BUDGET=0`.
    AlwaysSpilling,
}

/// How a batch is run.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Setting {
    pub build: Build,
    /// How many small frames of the stack budget are left, if not all of it.
    pub frames_left: Option<usize>,
}

impl Build {
    pub const ALL: [Self; 2] = [Self::Release, Self::AlwaysSpilling];

    /// Direct mode gives way to a machine never, at once, or in the middle of a recursion.
    pub fn settings(self) -> impl Iterator<Item = Setting> {
        let frames: &[_] = match self {
            Self::Release => &[None, Some(0), Some(11), Some(17)],
            Self::AlwaysSpilling => &[None],
        };
        frames.iter().map(move |&frames_left| Setting { build: self, frames_left })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Only expands the macros, which say how they lower each function.
    Expansion,
    Diagnostics,
    Binary(Build),
}

pub struct Toolchain {
    release: PathBuf,
    always_spilling: PathBuf,
    folder: PathBuf,
}

impl Drop for Toolchain {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.folder);
    }
}

fn workspace() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

/// Returns the path of the rlib.
fn build(build: Build, macros: Macros, features: &[&str]) -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(workspace()).env_remove("KONT_STACK_BUDGET").env_remove("KONT_INSPECT");
    cargo.args(["rustc", "--quiet", "-p", "kont", "--message-format=json-render-diagnostics"]);
    cargo.args(features).arg("--features=stream");
    // With the runtime's MIR inlined, a batch has fewer instances and builds a third faster.
    cargo.arg("--config=profile.dev.package.kont.opt-level=2");
    cargo.arg("--config=profile.dev.package.kont.incremental=false");
    if macros == Macros::Optimised {
        cargo.args(["--target-dir=target/fuzz", "--config=profile.dev.build-override.opt-level=1"]);
    }
    match build {
        // The runtime has paths that only such a build takes.
        Build::Release => cargo.arg("--config=profile.dev.package.kont.debug-assertions=false"),
        Build::AlwaysSpilling => cargo.env("KONT_STACK_BUDGET", "0"),
    };
    // With flags of its own, each runtime gets a file of its own.
    cargo.arg("--").arg(format!("-Cmetadata={build:?}"));
    let output = cargo.stderr(Stdio::inherit()).output()?;
    for line in String::from_utf8(output.stdout)?.lines() {
        let event: serde_json::Value = serde_json::from_str(line)?;
        let files = event["filenames"].as_array().filter(|_| event["target"]["name"] == "kont");
        let mut files = files.into_iter().flatten().filter_map(|file| file.as_str());
        if let Some(metadata) = files.find(|file| file.ends_with(".rmeta")) {
            return Ok(Path::new(metadata).with_extension("rlib"));
        }
    }
    Err("kont does not build".into())
}

/// Each variant is a module on a line of its own, so a line number tells whose diagnostic it is.
fn source(variants: &[&Variant]) -> String {
    let (mut source, mut list) = (String::new(), String::new());
    for (at, Variant { source: items, .. }) in variants.iter().enumerate() {
        _ = writeln!(source, "mod unit{at:05} {{ use crate::support::*; {items} }}");
        _ = write!(list, "unit{at:05}::run, ");
    }
    source + &format!("pub mod support; fn main() {{ support::print_traces(&[{list}]) }}")
}

impl Toolchain {
    pub fn new(macros: Macros) -> Result<Self> {
        let [release, always_spilling] = Build::ALL.map(|it| build(it, macros, &[]));
        Self::with(release?, always_spilling?)
    }

    /// Without `grow-stack`, where deep data takes its other route.
    pub fn without_net(macros: Macros) -> Result<Self> {
        let runtime = build(Build::Release, macros, &["--no-default-features"])?;
        Self::with(runtime.clone(), runtime)
    }

    fn with(release: PathBuf, always_spilling: PathBuf) -> Result<Self> {
        let folder = release.with_file_name(format!("kont-fuzz-{}", std::process::id()));
        std::fs::create_dir_all(&folder)?;
        std::fs::write(
            folder.join("support.rs"),
            [include_str!("support.rs"), crate::types::OBSERVER].concat(),
        )?;
        std::fs::write(folder.join("executor.rs"), include_str!("executor.rs"))?;
        Ok(Self { release, always_spilling, folder })
    }

    /// Compiles `variants` as `batch.rs`. Returns whether that worked, and what rustc said.
    pub(crate) fn compile(
        &self,
        variants: &[&Variant],
        edition: Edition,
        goal: Goal,
    ) -> Result<(bool, String)> {
        std::fs::write(self.folder.join("batch.rs"), source(variants))?;
        let is_spilling = goal == Goal::Binary(Build::AlwaysSpilling);
        let is_debug = goal != Goal::Binary(Build::Release);
        let rlib = if is_spilling { &self.always_spilling } else { &self.release };
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).env_remove("KONT_INSPECT");
        rustc.args(["batch.rs", "--error-format=short", "--edition", edition.year()]);
        rustc.args(["-Coverflow-checks=off", "-Ccodegen-units=1", "-Cembed-bitcode=no"]);
        rustc.args(["--cap-lints=warn", &format!("-Cdebug-assertions={is_debug}")]);
        rustc.arg(format!("--extern=kont={}", rlib.display()));
        rustc.arg(format!("-Ldependency={}", rlib.with_file_name("").display()));
        match goal {
            Goal::Expansion => rustc.arg("--emit=dep-info").env("KONT_INSPECT", "all"),
            Goal::Diagnostics => rustc.arg("--emit=metadata"),
            Goal::Binary(_) => rustc.arg("-Cstrip=debuginfo"),
        };
        let output = rustc.output()?;
        Ok((output.status.success(), String::from_utf8_lossy(&output.stderr).into_owned()))
    }

    /// The traces of the `count` variants in the last binary. A crash is a trace too.
    pub(crate) fn traces(&self, count: usize, setting: Setting) -> Result<Vec<String>> {
        // Without a net there is no budget to come near the end of.
        let frames_left = setting.frames_left.filter(|_| self.release != self.always_spilling);
        let mut traces = Vec::new();
        while traces.len() < count {
            let arguments = [Some(traces.len()), frames_left].into_iter().flatten();
            let mut batch = Command::new(self.folder.join("batch"));
            let output = batch.args(arguments.map(|number| number.to_string())).output()?;
            traces.extend(String::from_utf8(output.stdout)?.lines().map(str::to_owned));
            if traces.len() < count {
                let said = String::from_utf8_lossy(&output.stderr);
                traces.push(format!("crash, {}: {}", output.status, said.trim()));
            }
        }
        Ok(traces)
    }
}
