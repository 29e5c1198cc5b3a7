//! Takes one level of a recursive `Debug`, and prints it with room on the stack, under `{:#?}` too.
//!
//! std indents with a writer for each level, and every write passes through all of them. To cut that
//! chain, every few levels print to a page of their own. A finished page sends its first two lines
//! up the chain. The page above sees how the second was indented, and takes the rest with that count.

use super::flags::{Flags, Print, Refill};
use crate::memory::native_stack::with_room;
use alloc::collections::LinkedList;
use alloc::string::String;
use core::cell::Cell;
use core::fmt::{self, Formatter, Write};
use core::mem::{self, ManuallyDrop};

const LEVELS_PER_PAGE: usize = 16;

// None has a destructor, so other thread-locals can print from theirs.
std::thread_local! {
    static LEVEL: Cell<usize> = const { Cell::new(0) };
    /// The address of the line that is on its way up, and the lines that follow it.
    static OFFERED_AFTER: Cell<Option<*const str>> = const { Cell::new(None) };
    static OFFERED: Cell<ManuallyDrop<Pieces>> = const { Cell::new(ManuallyDrop::new(Pieces::new())) };
}

type Pieces = LinkedList<Piece>;

enum Piece {
    Line(String),
    Indent(usize),
    Outdent(usize),
}

#[derive(Default)]
struct Page {
    pieces: Pieces,
    unfinished_line: String,
}

pub fn print_level(f: &mut Formatter<'_>, print: Print<'_>) -> fmt::Result {
    with_room(|| if f.alternate() { print_indented(f, print) } else { print(f) })
}

fn print_indented(f: &mut Formatter<'_>, print: Print<'_>) -> fmt::Result {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            LEVEL.set(self.0);
        }
    }

    let outer = Restore(LEVEL.replace(LEVEL.get() + 1));
    if outer.0 % LEVELS_PER_PAGE != LEVELS_PER_PAGE - 1 {
        return print(f);
    }
    let mut page = Page::default();
    let printed = Flags::of(f).print(&mut page, print);
    page.send(Refill(f)).and(printed)
}

impl Page {
    fn send(mut self, mut f: Refill<'_, '_>) -> fmt::Result {
        // A page takes an offer only after two lines, so it starts with no other piece.
        if let Some(Piece::Line(first)) = self.pieces.pop_front() {
            f.write_str(&first)?;
        }
        if let Some(Piece::Line(second)) = self.pieces.pop_front() {
            let offer = Offer::new(&second, self.pieces);
            f.write_str(&second)?;
            self.pieces = take_offered();
            drop(offer);
        }
        // No page is above, or a writer in between does more than indent.
        let (mut indent, mut indented) = (String::new(), String::new());
        for piece in self.pieces {
            match piece {
                Piece::Indent(spaces) => indent.extend(core::iter::repeat_n(' ', spaces)),
                Piece::Outdent(spaces) => indent.truncate(indent.len() - spaces),
                Piece::Line(line) => {
                    indented.clone_from(&indent);
                    indented.push_str(&line);
                    f.write_str(&indented)?;
                }
            }
        }
        f.write_str(&self.unfinished_line)
    }
}

impl Write for Page {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let spaces = self.unfinished_line.len();
        let is_offer = OFFERED_AFTER.get().is_some_and(|line| core::ptr::eq(line, text))
            && !self.pieces.is_empty()
            && self.unfinished_line.bytes().all(|byte| byte == b' ');
        for part in text.split_inclusive('\n') {
            self.unfinished_line.push_str(part);
            if part.ends_with('\n') {
                self.pieces.push_back(Piece::Line(mem::take(&mut self.unfinished_line)));
            }
        }
        if is_offer {
            self.pieces.push_back(Piece::Indent(spaces));
            self.pieces.append(&mut take_offered());
            self.pieces.push_back(Piece::Outdent(spaces));
        }
        Ok(())
    }
}

/// Stands while its line is written. It keeps the one before, as a writer may print too.
struct Offer(Option<*const str>, Pieces);

impl Offer {
    fn new(line: &str, rest: Pieces) -> Self {
        let earlier = Self(OFFERED_AFTER.replace(Some(line)), take_offered());
        OFFERED.set(ManuallyDrop::new(rest));
        earlier
    }
}

impl Drop for Offer {
    fn drop(&mut self) {
        drop(take_offered());
        OFFERED_AFTER.set(self.0);
        OFFERED.set(ManuallyDrop::new(mem::take(&mut self.1)));
    }
}

fn take_offered() -> Pieces {
    ManuallyDrop::into_inner(OFFERED.take())
}
