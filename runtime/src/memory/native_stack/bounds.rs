//! Gives the bounds of the thread's own stack, from the operating system.
//!
//! `stacker` tells only the low end, which does not show whether code runs on another stack.
#![allow(unsafe_code)]

use core::cell::OnceCell;

/// How much of a stack without end is used before the limit applies: what Linux gives by default.
const USUAL_SIZE: usize = 8 << 20;

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) low: usize,
    pub(super) high: usize,
    /// As under `ulimit -s unlimited`, where `low` is merely the end of the next mapping.
    is_endless: bool,
}

impl Bounds {
    pub(super) fn of_this_thread() -> Option<Self> {
        std::thread_local!(static BOUNDS: OnceCell<Option<Bounds>> = const { OnceCell::new() });
        BOUNDS.with(|bounds| {
            // Not `get_or_init`: the system calls `malloc`, which may be C code.
            bounds.get().copied().unwrap_or_else(|| {
                let found = ask().filter(|(low, high)| low < high).map(|(low, high)| Self {
                    low,
                    high,
                    is_endless: is_endless(),
                });
                *bounds.get_or_init(|| found)
            })
        })
    }

    /// How much of the stack does not count towards the limit.
    pub(super) fn uncounted_size(self) -> usize {
        let size = self.high - self.low;
        if self.is_endless { size.min(USUAL_SIZE) } else { size }
    }

    /// Whether the stack is endless, and has `size` bytes below `at`. Other mappings may grow into
    /// its lower half.
    pub(super) fn extends(self, at: usize, size: usize) -> bool {
        let middle = self.low.midpoint(self.high);
        self.is_endless && (middle.saturating_add(size)..self.high).contains(&at)
    }
}

/// Only the stack of the first thread can be.
#[cfg(any(target_os = "linux", target_os = "android"))]
fn is_endless() -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the one pointer is to a local of the right type.
    unsafe {
        libc::syscall(libc::SYS_gettid) == libc::getpid() as libc::c_long
            && libc::getrlimit(libc::RLIMIT_STACK, &mut limit) == 0
            && limit.rlim_cur == libc::RLIM_INFINITY
    }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
fn is_endless() -> bool {
    false
}

/// The low end and the high end.
#[allow(unreachable_code, reason = "the last line serves the other systems")]
fn ask() -> Option<(usize, usize)> {
    if cfg!(miri) {
        return None;
    }

    #[cfg(any(
        target_os = "linux",
        target_os = "android",
        target_os = "freebsd",
        target_os = "netbsd"
    ))]
    {
        #[cfg(target_os = "freebsd")]
        use libc::pthread_attr_get_np as get_attributes;
        #[cfg(not(target_os = "freebsd"))]
        use libc::pthread_getattr_np as get_attributes;

        let mut attributes = core::mem::MaybeUninit::uninit();
        let (attributes, mut low, mut size) = (attributes.as_mut_ptr(), core::ptr::null_mut(), 0);
        // SAFETY: the attributes are initialised before they are used, and destroyed once.
        unsafe {
            if libc::pthread_attr_init(attributes) != 0 {
                return None;
            }
            let is_known = get_attributes(libc::pthread_self(), attributes) == 0
                && libc::pthread_attr_getstack(attributes, &mut low, &mut size) == 0;
            libc::pthread_attr_destroy(attributes);
            return is_known.then(|| (low.addr(), low.addr().saturating_add(size)));
        }
    }

    #[cfg(target_vendor = "apple")]
    // SAFETY: the thread is the running one.
    unsafe {
        let high = libc::pthread_get_stackaddr_np(libc::pthread_self()).addr();
        let size = libc::pthread_get_stacksize_np(libc::pthread_self());
        return Some((high.saturating_sub(size), high));
    }

    #[cfg(all(windows, not(target_vendor = "win7")))]
    {
        #[link(name = "kernel32")]
        unsafe extern "system" {
            safe fn IsThreadAFiber() -> i32;
            safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
        }
        /// The guard pages, and what `std` keeps for reporting an overflow.
        const KEPT: usize = 32 << 10;

        let (mut low, mut high) = (0, 0);
        GetCurrentThreadStackLimits(&mut low, &mut high);
        // Those are the limits of the running fiber, if any, which may be deleted.
        return (IsThreadAFiber() == 0).then_some((low + KEPT, high));
    }

    None
}
