//! Where a computation's depth is kept: the native stack, heap frames, and the limit on both.

pub(crate) mod limit;
#[cfg_attr(any(not(feature = "grow-stack"), target_family = "wasm"), path = "fixed_stack.rs")]
pub(crate) mod native_stack;
pub(crate) mod pool;
#[cfg(feature = "grow-stack")]
mod slab;
mod stack_pointer;

pub(crate) use stack_pointer::stack_pointer;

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

/// The same for direct mode, which leaves such a call to a machine. Optimised code keeps few copies.
pub(crate) const LARGE_IN_DIRECT_MODE: usize =
    if cfg!(debug_assertions) { LARGE } else { 6 * LARGE };

/// The floor for C calls that start at the address `at`, with `budget` bytes known to be free.
#[inline]
fn floor_below(at: usize, budget: usize) -> usize {
    if ALWAYS_SPILL { usize::MAX } else { at.saturating_sub(budget.max(MINIMUM_BUDGET)) }
}
