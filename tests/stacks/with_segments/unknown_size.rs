//! A thread whose stack the system does not describe.

use super::edge::{assert_shallow_calls_map_little, on_a_thread};
use crate::depth::every_call;
use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::ptr::without_provenance_mut;

thread_local!(static IS_HIDDEN: Cell<bool> = const { Cell::new(false) });

type GetAttributes = unsafe extern "C" fn(usize, *mut c_void) -> c_int;

unsafe extern "C" {
    fn dlsym(library: *mut c_void, name: *const c_char) -> Option<GetAttributes>;
}

/// Takes the place of glibc's in this program.
#[unsafe(no_mangle)]
unsafe extern "C" fn pthread_getattr_np(thread: usize, attributes: *mut c_void) -> c_int {
    const ENOSYS: c_int = 38;
    const RTLD_NEXT: *mut c_void = without_provenance_mut(usize::MAX);
    if IS_HIDDEN.get() {
        return ENOSYS;
    }
    // SAFETY: the function has this signature, and gets the caller's arguments.
    unsafe { dlsym(RTLD_NEXT, c"pthread_getattr_np".as_ptr()).unwrap()(thread, attributes) }
}

#[test]
fn deep_and_shallow_calls_on_a_stack_of_unknown_size() {
    on_a_thread(64, || {
        IS_HIDDEN.set(true);
        assert_eq!(stacker::remaining_stack(), None);
        assert_shallow_calls_map_little();
        every_call();
    });
}
