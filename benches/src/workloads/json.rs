//! The JSON example: parses a document, prints it and drops it. `build.rs` writes the variants.

use super::digest;
use crate::row::{KONT, Row};

macro_rules! variant {
    ($name:ident) => {
        #[allow(unused_imports)]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            pub fn round_trip(text: &str) -> String {
                parse(text.as_bytes()).expect("the document is JSON").to_string()
            }
        }
    };
}

variant!(kont);
variant!(native);
variant!(stacker);

fn value(depth: u32, random: &mut fastrand::Rng) -> String {
    let count = random.usize(0..8);
    match random.u8(if depth == 0 { 0..4 } else { 0..8 }) {
        0 => ["null", "true", "false"][count % 3].to_owned(),
        1 => random.u32(..).to_string(),
        2 | 3 => format!("\"{}\"", "lorem ".repeat(count)),
        4 | 5 => format!("[{}]", list(count, |_| value(depth - 1, random))),
        _ => format!(
            "{{{}}}",
            list(count, |key| format!("\"key{key}\": {}", value(depth - 1, random)))
        ),
    }
}

fn list(count: usize, item: impl FnMut(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(", ")
}

pub fn row() -> Row {
    let mut random = fastrand::Rng::with_seed(1);
    let text: &str = format!("[{}]", list(3000, |_| value(6, &mut random))).leak();
    let sample = |printed: String| digest(printed.bytes().step_by(61).map(u64::from));
    Row::new("json", "The JSON example on 3 MB", text.len() as u64)
        .with(KONT, text, move |text| sample(kont::round_trip(text)))
        .with("stacker", text, move |text| sample(stacker::round_trip(text)))
        .with("native", text, move |text| sample(native::round_trip(text)))
}
