//! Walks a directory tree as a stream on tokio, and prints each file with its size.
//!
//! ```text
//! cargo run --example directory_stream -- docs
//! ```

use kont::prelude::*;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fmt, io};
use tokio::fs;
use tokio_stream::StreamExt;

struct File {
    path: PathBuf,
    bytes: u64,
}

#[derive(Debug)]
struct Unreadable(PathBuf, io::Error);

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: {}", self.0.display(), self.1)
    }
}

#[cps]
mod tree {
    use super::*;

    /// Plain Rust gets a `Stream` of `Result<File, Unreadable>`. Links are not followed.
    #[cps(yields(File), throws(Unreadable))]
    pub async fn files(path: &Path) {
        let metadata = or_leave(fs::symlink_metadata(path).await, path);
        if !metadata.is_dir() {
            return yield_!(File { path: path.to_owned(), bytes: metadata.len() });
        }
        for child in children(path).await {
            // The callee borrows from this frame, and its items go straight to the consumer.
            files(&child).await;
        }
    }

    #[cps(throws(Unreadable))]
    async fn children(directory: &Path) -> Vec<PathBuf> {
        let mut entries = or_leave(fs::read_dir(directory).await, directory);
        let mut paths = Vec::new();
        while let Some(entry) = or_leave(entries.next_entry().await, directory) {
            paths.push(entry.path());
        }
        paths.sort();
        paths
    }

    /// It is not async, and its `go!` leaves every async frame around it.
    #[cps(throws(Unreadable))]
    fn or_leave<T>(result: io::Result<T>, path: &Path) -> T {
        match result {
            Ok(value) => value,
            Err(error) => go!(Unreadable(path.to_owned(), error)),
        }
    }
}

async fn list(root: PathBuf) -> Result<u64, Unreadable> {
    let (mut files, mut total) = (tree::files(&root), 0);
    while let Some(File { path, bytes }) = files.try_next().await? {
        println!("{bytes:>10}  {}", path.display());
        total += bytes;
    }
    Ok(total)
}

#[tokio::main]
async fn main() -> ExitCode {
    let root = std::env::args_os().nth(1).map_or_else(|| "examples".into(), PathBuf::from);
    // The stream is `Send`, so any worker may poll it.
    match tokio::spawn(list(root)).await.expect("the walk does not panic") {
        Ok(total) => {
            println!("{total:>10}  in all");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[tokio::test]
async fn lists_files_depth_first_in_order() {
    let root = std::env::temp_dir().join(format!("kont-directory-stream-{}", std::process::id()));
    fs::create_dir_all(root.join("b/empty")).await.unwrap();
    for (name, text) in [("c", "333"), ("b/inner", "22"), ("a", "1")] {
        fs::write(root.join(name), text).await.unwrap();
    }
    let found: Vec<_> =
        tree::files(&root).map(Result::unwrap).map(|it| (it.path, it.bytes)).collect().await;
    fs::remove_dir_all(&root).await.unwrap();
    assert_eq!(
        found,
        [("a", 1), ("b/inner", 2), ("c", 3)].map(|(name, bytes)| (root.join(name), bytes))
    );
}

#[tokio::test]
async fn an_error_names_its_path_and_ends_the_stream() {
    let mut files = tree::files(Path::new("no such path"));
    let error = files.next().await.unwrap().err().unwrap();
    assert!(error.to_string().starts_with("cannot read no such path"));
    assert!(files.next().await.is_none());
}
