//! Gives the place on the native stack that code has come to. Stacks grow downwards.

/// No local has its address taken, so the caller can still end in a jump, or become a loop.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[allow(unsafe_code)]
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    use core::arch::asm;

    let pointer: u64;
    // SAFETY: it copies one register to another.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    pointer as usize
}

/// The address of a local, which is near enough.
#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    /// WebAssembly keeps most of a frame on the engine's own stack, which cannot be measured. Only a
    /// local whose address is taken moves the stack pointer. So there each C call holds this many
    /// bytes, and the budget also bounds the engine's share, to 256 calls.
    const MARKER: usize =
        if cfg!(target_family = "wasm") { super::MINIMUM_BUDGET / 256 } else { 1 };

    let marker = core::mem::MaybeUninit::<[u8; MARKER]>::uninit();
    marker.as_ptr().addr()
}
