//! `Deep`.

use crate::support::{ShowsFlags, on_small_stack, pretty_size, texts};
use kont::Deep;
use std::fmt::{self, Debug, Write};

/// Prints its value through a writer of its own, which marks each line.
struct Quoted<T>(T);

impl<T: Debug> Debug for Quoted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Marks<'f, 'w>(&'f mut fmt::Formatter<'w>);
        impl Write for Marks<'_, '_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.split_inclusive('\n').try_for_each(|part| {
                    self.0.write_str(part)?;
                    self.0.write_str(if part.ends_with('\n') { "> " } else { "" })
                })
            }
        }
        write!(Marks(f), "{:#?}", self.0)
    }
}

macro_rules! tree {
    ($module:ident, $wrapper:ty) => {
        mod $module {
            use super::*;

            #[derive(Debug)]
            #[expect(dead_code)]
            pub enum Tree {
                Leaf(u8, f32, &'static str, ShowsFlags),
                Node { below: $wrapper, after: i8 },
                Quote(Quoted<$wrapper>),
            }

            pub fn nest(depth: usize, quoted: usize) -> Tree {
                (0..depth).fold(Tree::Leaf(200, 1.25, "a\nb", ShowsFlags), |below, level| {
                    let below = Box::new(below).into();
                    if level == quoted {
                        Tree::Quote(Quoted(below))
                    } else {
                        Tree::Node { below, after: -3 }
                    }
                })
            }
        }
    };
}

tree!(plain, Box<Tree>);
tree!(wrapped, Deep<Box<Tree>>);

#[test]
fn the_text_is_that_of_std_under_every_flag() {
    for (depth, quoted) in [(2, 9), (16, 99), (17, 99), (50, 99), (50, 10), (50, 25)] {
        assert_eq!(texts(&plain::nest(depth, quoted)), texts(&wrapped::nest(depth, quoted)));
    }
}

#[test]
fn deep_pretty_print() {
    let (lines, _) = on_small_stack(|| pretty_size(&wrapped::nest(3_000, usize::MAX)));
    assert_eq!(lines, 3 * 3_000 + 8);
}

#[test]
fn a_writer_that_fails_ends_a_deep_pretty_print() {
    struct Full(usize);
    impl Write for Full {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
            Ok(())
        }
    }

    let print = || write!(Full(1 << 16), "{:#?}", wrapped::nest(20_000, usize::MAX));
    assert!(on_small_stack(print).is_err());
}

#[test]
fn collection_traits_pass_through() {
    let mut numbers: Deep<Vec<u32>> = (1..3).collect();
    Extend::extend(&mut numbers, [3]);
    Extend::extend(&mut numbers, &[4]);
    for number in &mut numbers {
        *number *= 10;
    }
    assert_eq!(Vec::from_iter(&numbers), [&10, &20, &30, &40]);
    assert_eq!(Vec::from_iter(numbers), [10, 20, 30, 40]);
}
