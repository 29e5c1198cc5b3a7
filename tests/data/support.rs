use std::fmt::{self, Debug, Write};
use std::hash::{Hash, Hasher};

pub fn on_small_stack<T: Send + 'static>(run: fn() -> T) -> T {
    if cfg!(target_family = "wasm") {
        return run();
    }
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap()
}

/// The value's text under a sample of flags, in which each kind of flag appears.
pub fn texts(value: &dyn Debug) -> Vec<String> {
    macro_rules! under {
        ($($format:literal)*) => { vec![$(format!($format, value)),*] };
    }
    under!("{:?}" "{:04x?}" "{:*^+7.1?}" "{:#?}" "{:#x?}" "{:#06X?}" "{:+#.2?}" "{:-#?}" "{:#9?}"
        "{:<#9?}" "{:>#?}" "{:*^#9.1?}" "{:é>+#12x?}" "{:0<#7?}" "{:\n>#5?}")
}

/// The lines and bytes of `{:#?}`.
pub fn pretty_size(value: &dyn Debug) -> (usize, usize) {
    struct Size(usize, usize);
    impl Write for Size {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += usize::from(text.ends_with('\n'));
            self.1 += text.len();
            Ok(())
        }
    }

    let mut size = Size(0, 0);
    write!(size, "{value:#?}").unwrap();
    (size.0, size.1)
}

/// Prints the flags that it is given, over several lines.
#[derive(Clone, PartialEq)]
pub struct ShowsFlags;

impl Debug for ShowsFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let signs = (f.sign_plus(), f.sign_minus(), f.sign_aware_zero_pad());
        let (fill, align, width, precision) = (f.fill(), f.align(), f.width(), f.precision());
        write!(f, "{fill} {align:?}\n\n{width:?} {precision:?} {signs:?}\n")
    }
}

/// Each write of the value to a hasher.
pub fn writes(value: &(impl Hash + ?Sized)) -> Vec<Vec<u8>> {
    struct Writes(Vec<Vec<u8>>);
    impl Hasher for Writes {
        fn write(&mut self, bytes: &[u8]) {
            self.0.push(bytes.to_vec());
        }

        fn finish(&self) -> u64 {
            0
        }
    }

    let mut writes = Writes(Vec::new());
    value.hash(&mut writes);
    writes.0
}
