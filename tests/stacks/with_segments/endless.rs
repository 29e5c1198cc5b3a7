//! `ulimit -s unlimited`, which applies to the first thread of a process.

use crate::common::panic_message;
use crate::depth::*;
use std::process::{Command, exit};

const IS_CHILD: &str = "KONT_TEST_HAS_AN_ENDLESS_STACK";

/// The harness keeps the first thread to itself, so the child runs its test before `main`.
#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = in_the_child;

extern "C" fn in_the_child() {
    if std::env::var_os(IS_CHILD).is_none() {
        return;
    }
    every_call();
    // Plain code keeps the whole stack, also under N entries that have passed the usual size.
    through_closures(DEEP, &|n| assert!(n > 0 || plain(4000) == 4000));

    kont::set_stack_limit(8 << 20);
    assert!(panic_message(|| count(20_000_000)).contains("set_stack_limit"));
    assert!(panic_message(|| through_closures(5_000_000, &|_| ())).contains("set_stack_limit"));
    println!("stopped");
    exit(0);
}

#[test]
fn the_limit_applies_on_an_endless_stack() {
    let script = r#"ulimit -s unlimited || exit 77; exec "$0""#;
    let mut child = Command::new("sh");
    child.args(["-c", script]).arg(std::env::current_exe().unwrap());
    let output = child.env(IS_CHILD, "1").env("RUST_BACKTRACE", "0").output().unwrap();
    if output.status.code() == Some(77) {
        return eprintln!("skipped: this system allows no endless stack");
    }
    assert_eq!(output.stdout, b"stopped\n", "{output:?}");
}
