//! Where a computation's depth is kept: the native stack, heap frames, and the limit on both.

pub(crate) mod limit;
#[cfg_attr(any(not(feature = "grow-stack"), target_family = "wasm"), path = "fixed_stack.rs")]
pub(crate) mod native_stack;
pub(crate) mod pool;
#[cfg(feature = "grow-stack")]
mod slab;

/// Whether an N entry can move to a new segment. It cannot without `grow-stack`, on WebAssembly,
/// under Miri, or on a processor whose stack `stacker` cannot switch.
#[allow(dead_code, reason = "some configurations never ask")]
pub(crate) const HAS_NET: bool = native_stack::CAN_SWITCH;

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

/// WebAssembly keeps most of a frame on the engine's own stack, which cannot be measured. Only a
/// local whose address is taken moves the stack pointer. So there each C call holds this many
/// bytes, and the budget also bounds the engine's share, to 256 calls.
const MARKER: usize = if cfg!(target_family = "wasm") { MINIMUM_BUDGET / 256 } else { 1 };

/// Near enough to the stack pointer. Stacks grow downwards.
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let marker = core::mem::MaybeUninit::<[u8; MARKER]>::uninit();
    marker.as_ptr().addr()
}

/// The same, for a tail call: a function that takes the address of a local keeps its frame until
/// its callee returns. On WebAssembly a tail call keeps its frame anyway, and so has to be counted.
#[cfg_attr(not(target_family = "wasm"), inline(never))]
#[cfg_attr(target_family = "wasm", inline(always))]
pub(crate) fn stack_pointer_from_below() -> usize {
    stack_pointer()
}

/// The floor for C calls that start at the address `at`, with `budget` bytes known to be free.
#[inline]
fn floor_below(at: usize, budget: usize) -> usize {
    if ALWAYS_SPILL { usize::MAX } else { at.saturating_sub(budget.max(MINIMUM_BUDGET)) }
}
