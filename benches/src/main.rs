//! Runs the workloads, checks that the contenders agree, and prints the ratios as Markdown.
//!
//! ```text
//! cargo run --release                        # everything
//! cargo run --release -- fib json            # some rows
//! cargo run --release -- --chart FILE.svg    # everything, and a chart
//! cargo run --release -- --once fib/kont     # one contender, once, for a profiler
//! ```

use kont_benches::{chart, memory, scaling, table, timing, workloads};
use std::error::Error;
use std::time::Duration;

const TIME_FOR_A_ROW: Duration = Duration::from_secs(3);

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, path] = &arguments[..]
        && flag == "--once"
    {
        return once(path);
    }
    let (chart_file, keys) = match &arguments[..] {
        [flag, file, keys @ ..] if flag == "--chart" => (Some(file), keys),
        keys => (None, keys),
    };
    let mut rows = workloads::all();
    let known: Vec<_> = rows.iter().map(|row| row.key).collect();
    if let Some(key) = keys.iter().find(|key| !known.contains(&key.as_str())) {
        return Err(format!("no row is named `{key}`: choose among {}", known.join(", ")).into());
    }
    rows.retain(|row| keys.is_empty() || keys.iter().any(|key| key == row.key));

    println!("{}", table::HEADER);
    let mut all = Vec::new();
    for row in rows {
        let timed = timing::time(row, TIME_FOR_A_ROW)?;
        println!("{}", table::line(&timed));
        all.push(timed);
    }
    if let Some(file) = chart_file {
        std::fs::write(file, chart::svg(&all))?;
    }
    if keys.is_empty() {
        println!("\n{}\n{}", memory::table(), scaling::table());
    }
    Ok(())
}

fn once(path: &str) -> Result<(), Box<dyn Error>> {
    let rows = workloads::all();
    let mut all = rows.iter().flat_map(|row| row.contenders.iter().map(move |it| (row, it)));
    let (row, contender) = all.find(|(row, it)| row.path(it) == path).ok_or("no such contender")?;
    println!("{} steps give {}", row.steps, profiled(&contender.run));
    Ok(())
}

/// A name for `callgrind --toggle-collect`.
#[inline(never)]
fn profiled(run: &dyn Fn() -> u64) -> u64 {
    std::hint::black_box(run())
}
