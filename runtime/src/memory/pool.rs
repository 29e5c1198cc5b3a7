//! Takes the type of a frame, and gives memory for it. With `grow-stack`, small ones come from the
//! thread's slab. The rest come from the global allocator, through a small cache of freed blocks, by
//! size.
#![allow(unsafe_code)]

#[cfg(feature = "grow-stack")]
use super::slab;
use super::{ALWAYS_SPILL, limit};
use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use core::cell::Cell;
use core::ptr::NonNull;

const ALIGN: usize = 16;
/// Classes are 8 bytes apart up to this size, and double from there.
const FINE: usize = 512;
const LARGEST: usize = 64 << 10;
const CLASSES: usize = FINE / 8 + (LARGEST / FINE).ilog2() as usize + 1;
/// The most that stays cached, so a deep run gives its memory back.
const CAPACITY: usize = 256 << 10;

const fn class_of(layout: Layout) -> Option<usize> {
    match layout.size() {
        _ if ALWAYS_SPILL || layout.align() > ALIGN => None,
        size @ ..=FINE => Some(size.div_ceil(8)),
        size @ ..=LARGEST => Some(FINE / 8 + (size.next_power_of_two() / FINE).ilog2() as usize),
        _ => None,
    }
}

#[inline]
const fn layout_of(class: usize) -> Layout {
    let size = if class <= FINE / 8 { class * 8 } else { FINE << (class - FINE / 8) };
    match Layout::from_size_align(size, ALIGN) {
        Ok(layout) => layout,
        Err(_) => unreachable!(),
    }
}

/// A free block, whose first word is the next free block of its class.
pub(super) type Free = Option<NonNull<u8>>;

struct Cache {
    free: [Cell<Free>; CLASSES],
    /// How many more bytes it may take.
    spare: Cell<usize>,
}

impl Cache {
    const fn new(spare: usize) -> Self {
        Self { free: [const { Cell::new(None) }; CLASSES], spare: Cell::new(spare) }
    }

    #[inline]
    fn pop(&self, class: usize) -> Free {
        let block = self.free[class].get()?;
        // SAFETY: `push` wrote the link, and the cache has owned the block since.
        self.free[class].set(unsafe { block.cast::<Free>().read() });
        self.spare.set(self.spare.get() + layout_of(class).size());
        Some(block)
    }

    /// # Safety
    /// `block` is an unused block of `class`, which the cache owns if this returns `Some`.
    #[inline]
    unsafe fn push(&self, class: usize, block: NonNull<u8>) -> Option<()> {
        self.spare.set(self.spare.get().checked_sub(layout_of(class).size())?);
        // SAFETY: `allocate` asserts that a word fits, and every class is aligned for one.
        unsafe { block.cast::<Free>().write(self.free[class].replace(Some(block))) };
        Some(())
    }

    /// Frees every block, and leaves room for `spare` bytes.
    fn reset(&self, spare: usize) {
        // All come out first, as the global allocator may run C code that puts more in.
        let old = Self::new(0);
        self.free.iter().zip(&old.free).for_each(|(list, old)| list.swap(old));
        self.spare.set(spare);
        for class in 0..CLASSES {
            while let Some(block) = old.pop(class) {
                // SAFETY: the block came from `obtain` with the layout of its class.
                unsafe { give_back(block, layout_of(class)) };
            }
        }
    }
}

#[cfg(feature = "grow-stack")]
mod shared {
    use super::{CAPACITY, Cache};

    /// Opens the cache, and closes it when the thread ends. The cache has no destructor of its
    /// own, which would cost a check at each use.
    struct Keeper;

    impl Drop for Keeper {
        fn drop(&mut self) {
            CACHE.with(|cache| cache.reset(0));
        }
    }

    std::thread_local! {
        static CACHE: Cache = const { Cache::new(0) };
        static KEEPER: Keeper = {
            CACHE.with(|cache| cache.spare.set(CAPACITY));
            Keeper
        };
    }

    #[inline]
    pub(super) fn with_cache<T>(action: impl FnOnce(&Cache) -> Option<T>) -> Option<T> {
        CACHE.with(action)
    }

    /// Returns whether the cache is open.
    pub(super) fn open() -> bool {
        KEEPER.try_with(|_| ()).is_ok()
    }
}

#[cfg(not(feature = "grow-stack"))]
mod shared {
    use super::{CAPACITY, Cache};
    use core::sync::atomic::{AtomicBool, Ordering};

    struct Locked(AtomicBool, Cache);
    // SAFETY: the cache is used only by the thread that has set the flag.
    unsafe impl Sync for Locked {}
    static CACHE: Locked = Locked(AtomicBool::new(false), Cache::new(CAPACITY));

    /// Never waits: if the cache is busy, the caller uses the global allocator.
    #[inline]
    pub(super) fn with_cache<T>(action: impl FnOnce(&Cache) -> Option<T>) -> Option<T> {
        if CACHE.0.swap(true, Ordering::Acquire) {
            return None;
        }
        let result = action(&CACHE.1);
        CACHE.0.store(false, Ordering::Release);
        result
    }

    pub(super) fn open() -> bool {
        true
    }
}

/// Where frames of one layout come from. It has no type, so each frame instantiates little.
#[derive(Clone, Copy)]
enum Source {
    #[cfg(feature = "grow-stack")]
    Slab(usize),
    Cache(usize),
    Global(Layout),
}

impl Source {
    const fn of(layout: Layout) -> Self {
        assert!(layout.size() >= size_of::<Free>());
        #[cfg(feature = "grow-stack")]
        if let Some(class) = slab::class_of(layout) {
            return Self::Slab(class);
        }
        Self::portable(layout)
    }

    /// One whose blocks any thread may release.
    const fn portable(layout: Layout) -> Self {
        assert!(layout.size() >= size_of::<Free>());
        match class_of(layout) {
            Some(class) => Self::Cache(class),
            None => Self::Global(layout),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn allocate(self) -> NonNull<u8> {
        match self {
            #[cfg(feature = "grow-stack")]
            Self::Slab(class) => slab::allocate(class),
            Self::Cache(class) => {
                shared::with_cache(|cache| cache.pop(class)).unwrap_or_else(|| refill(class))
            }
            Self::Global(layout) => obtain(layout),
        }
    }

    /// # Safety
    /// `block` came from this source, on this thread if that is a slab, and is not used again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn release(self, block: NonNull<u8>) {
        // SAFETY: these are the class and the layout that the block was taken with.
        unsafe {
            match self {
                #[cfg(feature = "grow-stack")]
                Self::Slab(class) => slab::release(block, class),
                Self::Cache(class) => shared::with_cache(|cache| cache.push(class, block))
                    .unwrap_or_else(|| give_back(block, layout_of(class))),
                Self::Global(layout) => give_back(block, layout),
            }
        }
    }
}

/// Uninitialised memory for the frame `F`. Panics at the stack limit.
#[inline]
pub(crate) fn allocate<F>() -> NonNull<F> {
    const { Source::of(Layout::new::<F>()) }.allocate().cast()
}

/// # Safety
/// `frame` came from `allocate::<F>` on this thread, and is not used again.
#[inline]
pub(crate) unsafe fn release<F>(frame: NonNull<F>) {
    // SAFETY: as the caller promises.
    unsafe { const { Source::of(Layout::new::<F>()) }.release(frame.cast()) }
}

/// Memory for a frame `F` that may change thread, and so is never from a slab.
pub(crate) struct Portable<F>(F);

impl<F> Portable<F> {
    const SOURCE: Source = Source::portable(Layout::new::<F>());
    /// What it counts towards the limit, on the thread that has taken it or that releases it.
    pub(crate) const BYTES: usize = match Self::SOURCE {
        Source::Cache(class) => layout_of(class).size(),
        _ => size_of::<F>(),
    };

    #[inline]
    pub(crate) fn allocate() -> NonNull<F> {
        Self::SOURCE.allocate().cast()
    }

    /// # Safety
    /// `frame` came from [`Portable::allocate`], and is not used again.
    #[inline]
    pub(crate) unsafe fn release(frame: NonNull<F>) {
        // SAFETY: as the caller promises.
        unsafe { Self::SOURCE.release(frame.cast()) }
    }
}

/// Releases a frame when it drops, and so even if the frame's own destructor panics.
pub(crate) struct Release<F>(NonNull<F>);

impl<F> Release<F> {
    /// # Safety
    /// As for [`release`], once this drops.
    #[inline]
    pub(crate) unsafe fn new(frame: NonNull<F>) -> Self {
        Self(frame)
    }
}

impl<F> Drop for Release<F> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: as the caller of `new` has promised.
        unsafe { release(self.0) };
    }
}

#[cold]
fn refill(class: usize) -> NonNull<u8> {
    if shared::open() {
        // A cache full of other sizes would otherwise never have space for this one.
        shared::with_cache(|cache| (cache.spare.get() < LARGEST).then(|| cache.reset(CAPACITY)));
    }
    obtain(layout_of(class))
}

#[inline(never)]
pub(super) fn obtain(layout: Layout) -> NonNull<u8> {
    limit::charge(layout.size());
    // SAFETY: `Source::of` asserts that the size is not zero.
    NonNull::new(unsafe { alloc(layout) }).unwrap_or_else(|| handle_alloc_error(layout))
}

/// # Safety
/// `block` came from `obtain(layout)`, and is not used again.
#[inline(never)]
pub(super) unsafe fn give_back(block: NonNull<u8>, layout: Layout) {
    limit::refund(layout.size());
    // SAFETY: as the caller promises.
    unsafe { dealloc(block.as_ptr(), layout) };
}
