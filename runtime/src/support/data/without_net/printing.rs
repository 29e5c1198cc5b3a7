//! Takes the parts that a walk shows, and prints what std's builders would. It counts indentation.

use super::super::flags::{Flags, Refill};
use super::reading::{Read, Reader, ReadsAtom, read};
use super::ways::{End, In};
use super::work::Job;
use core::cell::Cell;
use core::fmt::{self, Debug, Formatter, Write};

#[derive(Clone, Copy)]
pub enum Brackets {
    Struct,
    Tuple,
    /// Closes a tuple of one.
    Single,
    List,
    Map,
}

#[derive(Clone, Copy)]
pub enum Mark {
    Text(&'static str),
    /// With the name before the bracket.
    Open(&'static str, Brackets),
    /// With the field's name and colon.
    Item(&'static str),
    Close(Brackets),
}

/// Hides the lifetime of a formatter's writer.
trait Output {
    fn text(&mut self, text: &str) -> fmt::Result;
    fn value(&mut self, value: &dyn Debug) -> fmt::Result;
}

impl Output for Formatter<'_> {
    fn text(&mut self, text: &str) -> fmt::Result {
        self.write_str(text)
    }

    fn value(&mut self, value: &dyn Debug) -> fmt::Result {
        value.fmt(self)
    }
}

pub struct Printer<'w> {
    out: &'w mut dyn Output,
    /// The levels of indentation, under `{:#?}`.
    levels: Option<&'w Cell<usize>>,
    is_after_opening: bool,
    result: fmt::Result,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        if self.result.is_ok() && !text.is_empty() {
            self.result = self.out.text(text);
        }
    }

    fn mark(&mut self, mark: Mark) {
        let is_first = core::mem::replace(&mut self.is_after_opening, false);
        match (mark, self.levels) {
            (Mark::Text(text), _) => self.write(text),
            (Mark::Open(name, brackets), levels) => {
                self.write(name);
                self.write(match brackets {
                    Brackets::Struct if levels.is_some() => " {",
                    Brackets::Struct => " { ",
                    Brackets::Tuple | Brackets::Single => "(",
                    Brackets::List => "[",
                    Brackets::Map => "{",
                });
                self.is_after_opening = true;
            }
            (Mark::Item(label), None) => {
                self.write(if is_first { "" } else { ", " });
                self.write(label);
            }
            (Mark::Item(label), Some(levels)) => {
                self.write(if is_first { "\n" } else { ",\n" });
                levels.set(levels.get() + usize::from(is_first));
                self.write(label);
            }
            (Mark::Close(brackets), levels) => {
                if let Some(levels) = levels.filter(|_| !is_first) {
                    self.write(",\n");
                    levels.set(levels.get().saturating_sub(1));
                }
                self.write(match brackets {
                    Brackets::Struct if levels.is_none() => " }",
                    Brackets::Single if levels.is_none() => ",)",
                    Brackets::Struct | Brackets::Map => "}",
                    Brackets::Tuple | Brackets::Single => ")",
                    Brackets::List => "]",
                });
            }
        }
    }
}

pub struct Printing;

impl Job for Printing {
    type State<'w> = Printer<'w>;

    fn is_over(printer: &Printer<'_>) -> bool {
        printer.result.is_err()
    }
}

impl Reader for Printing {
    const MARK: Option<fn(&mut Printer<'_>, Mark)> = Some(|printer, mark| printer.mark(mark));
}

impl<T: Debug + ?Sized> ReadsAtom<T> for Printing {
    fn atom(printer: &mut Printer<'_>, this: &T, _: &T) {
        printer.result = printer.result.and_then(|()| printer.out.value(&this));
    }

    fn atoms(printer: &mut Printer<'_>, this: &[T], _: &[T])
    where
        T: Sized,
    {
        Self::atom(printer, this, this);
    }
}

pub fn print<T: Read<Printing, In<End>> + ?Sized>(value: &T, f: &mut Formatter<'_>) -> fmt::Result {
    with_levels(f, &|out, levels| {
        let printer = Printer { out, levels, is_after_opening: false, result: Ok(()) };
        read::<Printing, T>(printer, value, value).result
    })
}

type Walk<'w> = &'w dyn Fn(&mut Formatter<'_>, Option<&Cell<usize>>) -> fmt::Result;

fn with_levels(f: &mut Formatter<'_>, walk: Walk<'_>) -> fmt::Result {
    if !f.alternate() {
        return walk(f, None);
    }
    let (flags, levels) = (Flags::of(f), &Cell::new(0));
    let mut indented = Indented { out: Refill(f), levels, is_on_new_line: false };
    flags.print(&mut indented, &|f| walk(f, Some(levels)))
}

struct Indented<'f, 'w> {
    out: Refill<'f, 'w>,
    levels: &'f Cell<usize>,
    is_on_new_line: bool,
}

impl Write for Indented<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        const SPACES: &str = match str::from_utf8(&[b' '; 256]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
        };
        for line in text.split_inclusive('\n') {
            let mut missing = if self.is_on_new_line { 4 * self.levels.get() } else { 0 };
            while missing > 0 {
                let spaces = &SPACES[..missing.min(SPACES.len())];
                self.out.write_str(spaces)?;
                missing -= spaces.len();
            }
            self.is_on_new_line = line.ends_with('\n');
            self.out.write_str(line)?;
        }
        Ok(())
    }
}
