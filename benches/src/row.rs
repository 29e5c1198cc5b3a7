//! One workload and its contenders.

pub const KONT: &str = "kont";
/// The same workload in another ordinary style, which shows that no figure hangs on one spelling.
pub const RESTYLED: &str = "kont restyled";

pub struct Contender {
    pub name: &'static str,
    /// Does the work once, and returns a digest of the result.
    pub run: Box<dyn Fn() -> u64>,
}

pub struct Row {
    /// Selects the row on the command line.
    pub key: &'static str,
    pub title: &'static str,
    /// How many calls, items or levels one run has.
    pub steps: u64,
    /// kont, then its peer, then any others.
    pub contenders: Vec<Contender>,
}

impl Row {
    pub fn new(key: &'static str, title: &'static str, steps: u64) -> Self {
        Self { key, title, steps, contenders: Vec::new() }
    }

    /// Adds a contender that runs on `input`, which the optimiser cannot see.
    pub fn with<I: Copy + 'static>(
        mut self,
        name: &'static str,
        input: I,
        run: impl Fn(I) -> u64 + 'static,
    ) -> Self {
        let run = Box::new(move || run(std::hint::black_box(input)));
        self.contenders.push(Contender { name, run });
        self
    }

    pub fn peer(&self) -> &'static str {
        self.contenders[1].name
    }

    pub fn path(&self, contender: &Contender) -> String {
        format!("{}/{}", self.key, contender.name)
    }
}
