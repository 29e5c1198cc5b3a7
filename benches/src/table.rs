//! The timings as a Markdown table.

use crate::row::KONT;
use crate::timing::Timed;

pub const HEADER: &str = "\
| Workload | kont, ns a step | Peer | kont over peer | kont over others |
|---|--:|---|--:|---|";

pub fn line(timed: &Timed) -> String {
    let (row, peer) = (&timed.row, timed.row.peer());
    let others =
        row.contenders[2..].iter().map(|it| format!("{} {:.2}", it.name, timed.ratio(it.name)));
    format!(
        "| {} | {:.1} | {peer} | {:.2} | {} |",
        row.title,
        timed.time(KONT),
        timed.ratio(peer),
        others.collect::<Vec<_>>().join(", ")
    )
}
