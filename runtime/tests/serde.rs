//! `Deep` under the feature `serde`.
#![cfg(all(feature = "serde", feature = "grow-stack"))]

use kont::Deep;
use serde::{Deserialize, Serialize};

#[derive(PartialEq, Serialize, Deserialize)]
struct List {
    next: Deep<Option<Box<List>>>,
}

#[test]
fn a_missing_field_is_what_it_would_be_unwrapped() {
    assert!(serde_json::from_str::<List>("{}").unwrap().next.is_none());
}

#[test]
fn deep_round_trip() {
    const DEPTH: usize = 20_000;
    let run = || {
        let text = r#"{"next":"#.repeat(DEPTH) + "null" + &"}".repeat(DEPTH);
        let mut reader = serde_json::Deserializer::from_str(&text);
        reader.disable_recursion_limit();
        assert!(serde_json::to_string(&List::deserialize(&mut reader).unwrap()).unwrap() == text);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
