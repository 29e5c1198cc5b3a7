//! Depth on each kind of stack. `on_wasm.rs` is a root of its own, which `.ci/targets` runs.
#![deny(warnings)]

#[path = "../common/mod.rs"]
mod common;
mod depth;

#[cfg(all(feature = "grow-stack", target_os = "linux", target_env = "gnu", not(miri)))]
mod with_segments {
    mod edge;
    mod endless;
    mod foreign;
    mod unknown_size;
}

#[test]
fn deep_c_calls_on_a_small_thread() {
    common::on_a_small_stack(depth::every_c_call);
}

#[test]
fn deep_c_calls_on_a_large_thread() {
    let thread = std::thread::Builder::new().stack_size(8 << 20);
    thread.spawn(depth::every_c_call).unwrap().join().unwrap();
}
