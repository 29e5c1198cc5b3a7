//! Takes the size of a small frame, and gives a block, carved from a chunk that holds blocks of one
//! size.
//!
//! A chunk is aligned to its size, so a block finds it by masking. It goes back to the allocator
//! with its last block, so a deep run keeps no memory, and a leaked frame keeps only its chunk.
#![allow(unsafe_code)]

use super::ALWAYS_SPILL;
use super::pool::{Free, give_back, obtain};
use core::alloc::Layout;
use core::cell::Cell;
use core::ptr::NonNull;

const CHUNK: usize = 16 << 10;
/// A little short, which leaves room for the allocator's own header between neighbours.
const LAYOUT: Layout = match Layout::from_size_align(CHUNK - 16, CHUNK) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};
/// The blocks of a class take this many bytes, times its number.
const GRAIN: usize = 8;
const LARGEST: usize = 512;
const CLASSES: usize = LARGEST / GRAIN + 1;
/// Few, as each may keep a chunk alive.
const RECENT_BLOCKS: usize = 32;
/// How many empty chunks stay, so that work on the edge of a chunk does not reach the allocator.
const SPARE_CHUNKS: usize = 16;

/// A size is a multiple of its alignment, so every block is as aligned as the first.
pub(super) const fn class_of(layout: Layout) -> Option<usize> {
    let fits = layout.size() <= LARGEST && layout.align() <= align_of::<Header>();
    if fits && !ALWAYS_SPILL { Some(layout.size().div_ceil(GRAIN)) } else { None }
}

#[repr(align(16))]
struct Header {
    free: Cell<Free>,
    /// The blocks in use, and one more for the current chunk of a class.
    users: Cell<usize>,
    before: Cell<Option<Chunk>>,
    after: Cell<Option<Chunk>>,
}

/// Points to a live chunk of this thread.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Chunk(NonNull<Header>);

impl Chunk {
    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: the chunk is live, and its header is only ever shared.
        unsafe { self.0.as_ref() }
    }

    /// # Safety
    /// `memory` has the layout of a chunk, and nothing uses it.
    unsafe fn carve(memory: NonNull<u8>, class: usize) -> Self {
        let (size, mut free) = (class * GRAIN, None);
        // SAFETY: the blocks lie between the header and the end, and each has room for a link.
        unsafe {
            for index in (0..(LAYOUT.size() - size_of::<Header>()) / size).rev() {
                let block = memory.add(size_of::<Header>() + index * size);
                block.cast::<Free>().write(free.replace(block));
            }
            let (free, users) = (Cell::new(free), Cell::new(0));
            let (before, after) = (Cell::new(None), Cell::new(None));
            memory.cast().write(Header { free, users, before, after });
        }
        Self(memory.cast())
    }

    #[inline]
    fn pop(self) -> Free {
        let Header { free, users, .. } = self.header();
        let block = free.get()?;
        // SAFETY: a free block holds the link to the next.
        free.set(unsafe { block.cast::<Free>().read() });
        users.set(users.get() + 1);
        Some(block)
    }
}

struct List(Cell<Option<Chunk>>);

impl List {
    fn push(&self, chunk: Chunk) {
        let first = self.0.replace(Some(chunk));
        first.inspect(|first| first.header().before.set(Some(chunk)));
        chunk.header().before.set(None);
        chunk.header().after.set(first);
    }

    /// `chunk` is in this list.
    fn remove(&self, chunk: Chunk) {
        let (before, after) = (chunk.header().before.get(), chunk.header().after.get());
        after.inspect(|after| after.header().before.set(before));
        before.as_ref().map_or(&self.0, |before| &before.header().after).set(after);
    }

    fn pop(&self) -> Option<Chunk> {
        self.0.get().inspect(|&chunk| self.remove(chunk))
    }
}

struct Recent {
    first: Cell<Free>,
    /// How many more it may take.
    room: Cell<usize>,
}

impl Recent {
    #[inline]
    fn pop(&self) -> Free {
        let block = self.first.get()?;
        // SAFETY: a free block holds the link to the next.
        self.first.set(unsafe { block.cast::<Free>().read() });
        self.room.set(self.room.get() + 1);
        Some(block)
    }

    /// # Safety
    /// `block` is unused and of this class, and the list owns it if this returns `Some`.
    #[inline]
    unsafe fn push(&self, block: NonNull<u8>) -> Option<()> {
        self.room.set(self.room.get().checked_sub(1)?);
        // SAFETY: a block has room for a link.
        unsafe { block.cast::<Free>().write(self.first.replace(Some(block))) };
        Some(())
    }
}

/// A chunk is the current one of its class, or partly used, or spare, or full and in no list.
///
/// On targets without native thread-locals, the slab starts again while the thread's destructors
/// run. So a chunk that is in no list must never become empty: it is full, or counted as current.
struct Slab {
    /// The blocks that were freed last. To their chunks they are still in use.
    recent: [Recent; CLASSES],
    current: [Cell<Option<Chunk>>; CLASSES],
    partly_used: [List; CLASSES],
    spare: List,
    spare_count: Cell<usize>,
    /// Until the thread ends. After that, no chunk is current, or stays without a block in use.
    is_open: Cell<bool>,
}

/// The slab has no destructor of its own, which would cost a check at each use.
struct Keeper;

std::thread_local! {
    static SLAB: Slab = const {
        Slab {
            recent: [const { Recent { first: Cell::new(None), room: Cell::new(RECENT_BLOCKS) } }; CLASSES],
            current: [const { Cell::new(None) }; CLASSES],
            partly_used: [const { List(Cell::new(None)) }; CLASSES],
            spare: List(Cell::new(None)),
            spare_count: Cell::new(0),
            is_open: Cell::new(true),
        }
    };
    static KEEPER: Keeper = const { Keeper };
}

impl Drop for Keeper {
    fn drop(&mut self) {
        SLAB.with(|slab| {
            for (class, recent) in slab.recent.iter().enumerate() {
                let blocks = Recent { first: Cell::new(recent.first.take()), room: Cell::new(0) };
                recent.room.set(0);
                while let Some(block) = blocks.pop() {
                    // SAFETY: the list owned the block, which is of its class.
                    unsafe { return_to_chunk(block, class) };
                }
            }
            let emptied = List(Cell::new(None));
            for (class, current) in slab.current.iter().enumerate() {
                if let Some(chunk) = current.take().and_then(|it| slab.set_aside(it, class)) {
                    emptied.push(chunk);
                }
            }
            slab.is_open.set(false);
            while let Some(chunk) = emptied.pop().or_else(|| slab.spare.pop()) {
                // SAFETY: the chunk is empty, and has left its list.
                unsafe { slab.retire(chunk) };
            }
        });
    }
}

impl Slab {
    /// Files a chunk that is no longer current, or returns it if it is empty.
    fn set_aside(&self, chunk: Chunk, class: usize) -> Option<Chunk> {
        let Header { free, users, .. } = chunk.header();
        users.set(users.get() - 1);
        if users.get() != 0 && free.get().is_some() {
            self.partly_used[class].push(chunk);
        }
        (users.get() == 0).then_some(chunk)
    }

    /// # Safety
    /// No block of `chunk` is in use, and it is neither current nor in a list.
    unsafe fn retire(&self, chunk: Chunk) {
        if self.is_open.get() && self.spare_count.get() < SPARE_CHUNKS {
            self.spare_count.set(self.spare_count.get() + 1);
            return self.spare.push(chunk);
        }
        // SAFETY: the memory came from `obtain(LAYOUT)`, and nothing points to it.
        unsafe { give_back(chunk.0.cast(), LAYOUT) };
    }

    fn fresh(&self, class: usize) -> Chunk {
        let spare = self.spare.pop().inspect(|_| self.spare_count.set(self.spare_count.get() - 1));
        // SAFETY: the memory is new, or that of an empty chunk.
        unsafe { Chunk::carve(spare.map_or_else(|| obtain(LAYOUT), |it| it.0.cast()), class) }
    }
}

/// A block of `class`, which [`class_of`] gave for a size of at least a word.
#[inline]
pub(super) fn allocate(class: usize) -> NonNull<u8> {
    SLAB.with(|slab| slab.recent[class].pop()).unwrap_or_else(|| take_from_chunk(class))
}

#[inline(never)]
fn take_from_chunk(class: usize) -> NonNull<u8> {
    SLAB.with(|slab| slab.current[class].get())
        .and_then(Chunk::pop)
        .unwrap_or_else(|| refill(class))
}

/// The global allocator may itself run C code, so the slab is in order whenever that is called.
#[cold]
fn refill(class: usize) -> NonNull<u8> {
    _ = KEEPER.try_with(|_| ());
    SLAB.with(|slab| {
        let chunk = slab.partly_used[class].pop().unwrap_or_else(|| slab.fresh(class));
        let block = chunk.pop().expect("a chunk that is not full has a free block");
        chunk.header().users.update(|users| users + 1);
        let displaced =
            if slab.is_open.get() { slab.current[class].replace(Some(chunk)) } else { Some(chunk) };
        if let Some(empty) = displaced.and_then(|displaced| slab.set_aside(displaced, class)) {
            // SAFETY: it is empty, and `set_aside` has not filed it.
            unsafe { slab.retire(empty) };
        }
        block
    })
}

/// # Safety
/// `block` came from `allocate(class)` on this thread, and is not used again.
#[inline]
pub(super) unsafe fn release(block: NonNull<u8>, class: usize) {
    // SAFETY: as the caller promises.
    unsafe {
        SLAB.with(|slab| slab.recent[class].push(block))
            .unwrap_or_else(|| return_to_chunk(block, class))
    }
}

/// # Safety
/// As for [`release`].
#[inline(never)]
unsafe fn return_to_chunk(block: NonNull<u8>, class: usize) {
    // SAFETY: the block lies in a chunk, which it has kept alive, and has room for a link.
    unsafe {
        let chunk = Chunk(block.sub(block.addr().get() % CHUNK).cast());
        let (next, users) = (chunk.header().free.replace(Some(block)), chunk.header().users.get());
        block.cast::<Free>().write(next);
        chunk.header().users.set(users - 1);
        if next.is_none() || users == 1 {
            refile(chunk, class);
        }
    }
}

/// # Safety
/// `chunk` has just stopped being full, or become empty. It has many blocks, so never both.
#[cold]
unsafe fn refile(chunk: Chunk, class: usize) {
    SLAB.with(|slab| {
        if chunk.header().users.get() == 0 {
            slab.partly_used[class].remove(chunk);
            // SAFETY: the chunk is empty, so it is not current, and it has just left its list.
            unsafe { slab.retire(chunk) };
        } else if slab.current[class].get() != Some(chunk) {
            slab.partly_used[class].push(chunk);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    #[test]
    fn blocks_outlive_a_closed_slab_that_is_reset() {
        const CLASS: usize = LARGEST / GRAIN;
        const BLOCKS: usize = (LAYOUT.size() - size_of::<Header>()) / LARGEST;
        // SAFETY: each block is of this class and thread, and leaves its vector to come here.
        let free = |block| unsafe { release(block, CLASS) };
        let test = move || {
            drop(Keeper);
            let [mut first, mut second, third] =
                [(); 3].map(|()| Vec::from_iter((0..BLOCKS).map(|_| allocate(CLASS))));
            first.drain(..1).chain(second.drain(..2)).for_each(free);
            second.push(allocate(CLASS));
            SLAB.with(|slab| {
                slab.current[CLASS].set(None);
                slab.partly_used[CLASS].0.set(None);
                slab.is_open.set(true);
            });
            [first, third, second].into_iter().flatten().for_each(free);
            SLAB.with(|slab| (slab.partly_used[CLASS].0.get().is_none(), slab.spare_count.get()))
        };
        assert_eq!(std::thread::spawn(test).join().unwrap(), (true, 3));
    }
}
