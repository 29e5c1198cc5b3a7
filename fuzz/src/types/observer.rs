/// What programs of generated types call. Each batch compiles it at the end of `support.rs`.
pub mod observer {
    use std::cell::{Cell, RefCell};
    use std::cmp::Ordering;
    use std::fmt::{self, Debug, Write};
    use std::hash::{Hash, Hasher};

    thread_local! {
        static SEEN: RefCell<String> = const { RefCell::new(String::new()) };
        static LIVE: Cell<isize> = const { Cell::new(0) };
    }

    pub fn see(event: &dyn Debug) {
        SEEN.with_borrow_mut(|seen| write!(seen, "{event:?} ")).unwrap();
    }

    /// All that was seen, and how many `Loud`s have not dropped.
    pub fn seen() -> String {
        format!("{} {}", SEEN.take(), LIVE.take())
    }

    /// A leaf that tells of each use.
    pub struct Loud(u8);

    pub fn loud(number: u8) -> Loud {
        LIVE.set(LIVE.get() + 1);
        Loud(number)
    }

    impl Drop for Loud {
        fn drop(&mut self) {
            LIVE.set(LIVE.get() - 1);
        }
    }

    impl Clone for Loud {
        fn clone(&self) -> Self {
            see(&("clone", self.0));
            loud(self.0)
        }
    }

    /// std's derive does since Rust 1.89, and kont's always.
    fn compares_scalars_first() -> bool {
        struct Asked<'a>(&'a Cell<bool>);
        impl PartialEq for Asked<'_> {
            fn eq(&self, _: &Self) -> bool {
                self.0.replace(true)
            }
        }
        #[derive(PartialEq)]
        struct Pair<'a>(Asked<'a>, u8);
        let asked = Cell::new(false);
        Pair(Asked(&asked), 0) != Pair(Asked(&asked), 1) && !asked.get()
    }

    impl PartialEq for Loud {
        fn eq(&self, other: &Self) -> bool {
            if compares_scalars_first() {
                see(&("eq", self.0, other.0));
            }
            self.0 == other.0
        }
    }

    impl Eq for Loud {}

    #[allow(clippy::non_canonical_partial_ord_impl)]
    impl PartialOrd for Loud {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            see(&("partial_cmp", self.0, other.0));
            self.0.partial_cmp(&other.0)
        }
    }

    impl Ord for Loud {
        fn cmp(&self, other: &Self) -> Ordering {
            see(&("cmp", self.0, other.0));
            self.0.cmp(&other.0)
        }
    }

    impl Hash for Loud {
        fn hash<H: Hasher>(&self, state: &mut H) {
            state.write_u8(self.0);
        }
    }

    impl Debug for Loud {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{} {}\n\n{:?}", self.0, f.fill(), (f.align(), f.width(), f.sign_plus()))
        }
    }

    pub trait Kind {
        type Part;
    }

    impl Kind for Loud {
        type Part = i16;
    }

    /// The numbers that make a value: always the same ones, but for the one at `changed`.
    pub struct Source {
        state: u32,
        changed: u32,
        nodes: u32,
    }

    impl Source {
        pub fn number(&mut self) -> u8 {
            self.state = self.state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            self.changed = self.changed.wrapping_sub(1);
            (self.state >> 25) as u8 + u8::from(self.changed == 0)
        }

        pub fn has_nodes(&mut self) -> bool {
            self.nodes = self.nodes.saturating_sub(1);
            self.nodes > 0
        }
    }

    /// Two equal sources, and some that differ from them early or late.
    pub fn sources(input: u32) -> Vec<Source> {
        let nodes = [3, 9, 45][input as usize];
        [0, 0, 1, 2, 3, 5, 11, 40, 90].map(|changed| Source { state: input, changed, nodes }).into()
    }

    pub struct Writes;

    impl Hasher for Writes {
        fn write(&mut self, bytes: &[u8]) {
            see(&bytes);
        }

        fn finish(&self) -> u64 {
            0
        }
    }

    pub fn print(value: &dyn Debug) {
        see(&format!("{value:?} {value:+05.1x?} {value:#?} {:*^#7X?}", [value]));
    }
}
