//! Where a computation's depth is kept: the native stack, heap frames, and the limit on both.

pub(crate) mod limit;
#[cfg_attr(not(feature = "grow-stack"), path = "fixed_stack.rs")]
pub(crate) mod native_stack;
pub(crate) mod pool;
#[cfg(feature = "grow-stack")]
mod segment;
#[cfg(feature = "grow-stack")]
mod slab;

/// Whether an N entry can move to a new segment.
#[allow(dead_code, reason = "some configurations never ask")]
pub(crate) const HAS_NET: bool =
    cfg!(all(feature = "grow-stack", not(target_family = "wasm"), not(miri)));

/// `KONT_STACK_BUDGET=0`, at build time, sends every call through its twin and onto the heap, and
/// every frame to the global allocator, where memory checkers can see it.
const ALWAYS_SPILL: bool = match option_env!("KONT_STACK_BUDGET") {
    Some(bytes) => matches!(bytes.as_bytes(), b"0"),
    None => false,
};

/// The native stack that C calls may always use before they move to the heap.
const MINIMUM_BUDGET: usize = 16 << 10;

/// A call whose body, arguments or result take more bytes starts from the driver. Unoptimised code
/// keeps many copies of them on the native stack, more than the margin under the floor allows for.
pub(crate) const LARGE: usize = 4 << 10;

/// Near enough to the stack pointer. Stacks grow downwards.
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// The same, for a tail call: a function that takes the address of a local keeps its frame until
/// its callee returns.
#[inline(never)]
pub(crate) fn stack_pointer_from_below() -> usize {
    stack_pointer()
}

#[inline]
fn minimum_floor() -> usize {
    if ALWAYS_SPILL { usize::MAX } else { stack_pointer().saturating_sub(MINIMUM_BUDGET) }
}
