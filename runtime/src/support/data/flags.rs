//! Takes a formatter's flags, and gives a formatter with the same flags over another writer.
//!
//! Stable Rust sets flags only in a format string. So one string lists every combination, and the
//! value prints at the placeholder whose flags are the wanted ones.

use core::cell::Cell;
use core::fmt::{self, Alignment, Debug, Formatter, Write};

/// Prints something.
pub type Print<'p> = &'p dyn Fn(&mut Formatter<'_>) -> fmt::Result;

/// Stands for any fill that the format string lacks. Unicode keeps it for such internal use.
const OTHER_FILL: char = '\u{FDD0}';

fn has_placeholders(fill: char) -> bool {
    matches!(fill, ' ' | '\n' | OTHER_FILL)
}

/// One placeholder for each way to take a choice from every list.
macro_rules! placeholders {
    ($chosen:tt [$($choice:literal)*] $rest:tt) => {
        concat!($(placeholders!($chosen $choice $rest)),*)
    };
    (($($chosen:literal)*) $choice:literal ($($rest:tt)+)) => {
        placeholders!(($($chosen)* $choice) $($rest)+)
    };
    (($($chosen:literal)*) $choice:literal ()) => { concat!("{0:", $($chosen,)* $choice, "?}") };
}

/// The flags of a `{:#?}`.
#[derive(Clone, Copy, PartialEq)]
pub struct Flags {
    fill: char,
    align: Option<Alignment>,
    width: Option<usize>,
    precision: Option<usize>,
    switches: u32,
}

impl Flags {
    pub fn of(f: &Formatter<'_>) -> Self {
        #[expect(deprecated, reason = "nothing else tells `x?` from `?`")]
        let switches = f.flags();
        let (fill, align, width, precision) = (f.fill(), f.align(), f.width(), f.precision());
        Self { fill, align, width, precision, switches }
    }

    /// Runs `print` on a formatter that has these flags and writes to `out`. The text may have a
    /// stand-in for the fill, so it has to pass through a [`Refill`].
    pub fn print(self, out: &mut dyn Write, print: Print<'_>) -> fmt::Result {
        let fill = if has_placeholders(self.fill) { self.fill } else { OTHER_FILL };
        let search = Search { wanted: Self { fill, ..self }, print, result: Cell::new(None) };
        let _ended = write!(
            out,
            placeholders!(
                () ["" "<" "^" ">" "\u{FDD0}<" "\u{FDD0}^" "\u{FDD0}>" "\n<" "\n^" "\n>"]
                (["#" "+#" "-#"] (["" "0"] (["" "1$"] (["" ".2$"] (["" "x" "X"] ())))))
            ),
            search,
            self.width.unwrap_or(0),
            self.precision.unwrap_or(0),
        );
        // Only unstable Rust can make flags that no format string has.
        search.result.get().unwrap_or_else(|| write!(out, "{:#?}", Printed(print)))
    }
}

struct Search<'p> {
    wanted: Flags,
    print: Print<'p>,
    result: Cell<Option<fmt::Result>>,
}

impl Debug for Search<'_> {
    /// Ends the search with an error.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if Flags::of(f) != self.wanted {
            return Ok(());
        }
        self.result.set(Some((self.print)(f)));
        Err(fmt::Error)
    }
}

struct Printed<'p>(Print<'p>);

impl Debug for Printed<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0(f)
    }
}

/// Writes to a formatter, with its own fill for each [`OTHER_FILL`].
pub struct Refill<'f, 'w>(pub &'f mut Formatter<'w>);

impl Write for Refill<'_, '_> {
    fn write_str(&mut self, mut text: &str) -> fmt::Result {
        let fill = self.0.fill();
        while !has_placeholders(fill)
            && let Some((before, after)) = text.split_once(OTHER_FILL)
        {
            self.0.write_str(before)?;
            self.0.write_char(fill)?;
            text = after;
        }
        self.0.write_str(text)
    }
}
