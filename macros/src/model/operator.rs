//! The macros that annotated code reserves.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    C,
    N,
    Tail,
    Reset,
    Shift,
    Here,
    Go,
    Catch,
    Yield,
    Generator,
    Coroutine,
    CType,
    N2c,
    C2n,
}

impl Operator {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "c" => Self::C,
            "n" => Self::N,
            "tail" => Self::Tail,
            "reset" => Self::Reset,
            "shift" => Self::Shift,
            "here" => Self::Here,
            "go" => Self::Go,
            "catch" => Self::Catch,
            "yield_" => Self::Yield,
            "generator" => Self::Generator,
            "coroutine" => Self::Coroutine,
            "C" => Self::CType,
            "n2c" => Self::N2c,
            "c2n" => Self::C2n,
            _ => return None,
        })
    }
}
