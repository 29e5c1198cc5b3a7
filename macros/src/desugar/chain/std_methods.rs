//! The methods of std that a chain knows.

use syn::{Expr, ExprMethodCall};

/// What a link does to an iterator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnItems {
    Adapter(Adapter),
    Consumer(Consumer),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Adapter {
    Map,
    Filter,
    FilterMap,
    FlatMap,
    Inspect,
    MapWhile,
    TakeWhile,
    SkipWhile,
    Enumerate,
    Take,
    Skip,
    Zip,
    Flatten,
    /// `copied` or `cloned`
    Copy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Consumer {
    ForEach,
    TryForEach,
    Fold,
    TryFold,
    Any,
    All,
    Find,
    FindMap,
    Position,
    Next,
    Count,
    /// `last`, `max` or `min`
    Choose,
    /// `max_by_key` or `min_by_key`
    ChooseByKey,
    Collect,
    Sum,
    Product,
}

/// What the function that is a link's last argument takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Item,
    Reference,
    AccumulatorAndItem,
}

impl OnItems {
    pub fn of(link: &ExprMethodCall) -> Option<Self> {
        use {Adapter::*, Consumer::*};
        Some(match (link.method.to_string().as_str(), link.args.len()) {
            ("map", 1) => Self::Adapter(Map),
            ("filter", 1) => Self::Adapter(Filter),
            ("filter_map", 1) => Self::Adapter(FilterMap),
            ("flat_map", 1) => Self::Adapter(FlatMap),
            ("inspect", 1) => Self::Adapter(Inspect),
            ("map_while", 1) => Self::Adapter(MapWhile),
            ("take_while", 1) => Self::Adapter(TakeWhile),
            ("skip_while", 1) => Self::Adapter(SkipWhile),
            ("enumerate", 0) => Self::Adapter(Enumerate),
            ("take", 1) => Self::Adapter(Take),
            ("skip", 1) => Self::Adapter(Skip),
            ("zip", 1) => Self::Adapter(Zip),
            ("flatten", 0) => Self::Adapter(Flatten),
            ("copied" | "cloned", 0) => Self::Adapter(Copy),
            ("for_each", 1) => Self::Consumer(ForEach),
            ("try_for_each", 1) => Self::Consumer(TryForEach),
            ("fold", 2) => Self::Consumer(Fold),
            ("try_fold", 2) => Self::Consumer(TryFold),
            ("any", 1) => Self::Consumer(Any),
            ("all", 1) => Self::Consumer(All),
            ("find", 1) => Self::Consumer(Find),
            ("find_map", 1) => Self::Consumer(FindMap),
            ("position", 1) => Self::Consumer(Position),
            ("next", 0) => Self::Consumer(Next),
            ("count", 0) => Self::Consumer(Count),
            ("last" | "max" | "min", 0) => Self::Consumer(Choose),
            ("max_by_key" | "min_by_key", 1) => Self::Consumer(ChooseByKey),
            ("collect", 0) => Self::Consumer(Collect),
            ("sum", 0) => Self::Consumer(Sum),
            ("product", 0) => Self::Consumer(Product),
            _ => return None,
        })
    }

    /// Whether `Option` has a method of the same name and arity.
    pub fn is_also_of_values(self) -> bool {
        use Adapter::*;
        matches!(self, Self::Adapter(Map | Filter | Inspect | Zip | Flatten | Copy))
    }

    pub fn takes(self) -> Option<Takes> {
        use {Adapter::*, Consumer::*};
        match self {
            Self::Adapter(Map | FilterMap | FlatMap | MapWhile)
            | Self::Consumer(ForEach | TryForEach | Any | All | FindMap | Position) => {
                Some(Takes::Item)
            }
            Self::Adapter(Filter | Inspect | TakeWhile | SkipWhile)
            | Self::Consumer(Find | ChooseByKey) => Some(Takes::Reference),
            Self::Consumer(Fold | TryFold) => Some(Takes::AccumulatorAndItem),
            _ => None,
        }
    }

    /// Which of its type arguments is its function's result, or without a function its own.
    pub fn result_argument(self) -> Option<usize> {
        use {Adapter::*, Consumer::*};
        match self {
            Self::Adapter(Map | FlatMap) | Self::Consumer(Fold | Collect | Sum | Product) => {
                Some(0)
            }
            Self::Consumer(TryForEach) => Some(1),
            Self::Consumer(TryFold) => Some(2),
            _ => None,
        }
    }

    /// Whether std's method leaves the iterator where it is, and borrows it.
    pub fn borrows(self) -> bool {
        use Consumer::*;
        matches!(
            self,
            Self::Consumer(TryForEach | TryFold | Any | All | Find | FindMap | Position | Next)
        )
    }

    /// Whether std's hands the iterator before it to `fold`, which then drops after this link does.
    pub fn folds(self) -> bool {
        use Adapter::*;
        let may_stop = matches!(self, Self::Adapter(Take | Zip | TakeWhile | MapWhile));
        !may_stop && !self.borrows() && self != Self::Consumer(Consumer::Collect)
    }
}

impl Takes {
    pub fn count(self) -> usize {
        if self == Self::AccumulatorAndItem { 2 } else { 1 }
    }
}

/// Whether it is one of `Iterator`'s other methods, which a chain does not know.
pub fn is_only_of_iterators(link: &ExprMethodCall) -> bool {
    const OTHERS: &[&str] = &[
        "chain",
        "cycle",
        "fuse",
        "max_by",
        "min_by",
        "nth",
        "partition",
        "peekable",
        "reduce",
        "rev",
        "scan",
        "step_by",
    ];
    OTHERS.iter().any(|name| link.method == name)
}

/// Whether `receiver` ends in one of std's methods that return a new iterator by value.
pub fn makes_an_iterator(receiver: &Expr) -> bool {
    const SOURCES: &[&str] =
        &["bytes", "chars", "into_iter", "iter", "iter_mut", "keys", "rev", "values", "values_mut"];
    let Expr::MethodCall(link) = receiver else { return false };
    SOURCES.iter().any(|name| link.method == name)
        || matches!(OnItems::of(link), Some(OnItems::Adapter(_)))
}

/// A method of `Option`, `Result` or `bool`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnValue {
    Map,
    MapOr,
    MapOrElse,
    MapErr,
    AndThen,
    OrElse,
    UnwrapOrElse,
    OkOrElse,
    Filter,
    Inspect,
    /// `is_some_and`, `is_ok_and` or `is_none_or`
    Test {
        otherwise: bool,
    },
    IsErrAnd,
    Then,
}

/// What a function is called with: what `Some`, `Ok` or `true` holds, or else the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Success,
    /// A reference to the success.
    Borrowed,
    Failure,
}

impl OnValue {
    pub fn of(link: &ExprMethodCall) -> Option<Self> {
        let kind = match link.method.to_string().as_str() {
            "map" => Self::Map,
            "map_or" => Self::MapOr,
            "map_or_else" => Self::MapOrElse,
            "map_err" => Self::MapErr,
            "and_then" => Self::AndThen,
            "or_else" => Self::OrElse,
            "unwrap_or_else" => Self::UnwrapOrElse,
            "ok_or_else" => Self::OkOrElse,
            "filter" => Self::Filter,
            "inspect" => Self::Inspect,
            "is_some_and" | "is_ok_and" => Self::Test { otherwise: false },
            "is_none_or" => Self::Test { otherwise: true },
            "is_err_and" => Self::IsErrAnd,
            "then" => Self::Then,
            _ => return None,
        };
        (kind.arguments().len() == link.args.len()).then_some(kind)
    }

    /// The side of each that is a function.
    pub fn arguments(self) -> &'static [Option<Side>] {
        match self {
            Self::Map | Self::AndThen | Self::Test { .. } | Self::Then => &[Some(Side::Success)],
            Self::Filter | Self::Inspect => &[Some(Side::Borrowed)],
            Self::MapOr => &[None, Some(Side::Success)],
            Self::MapOrElse => &[Some(Side::Failure), Some(Side::Success)],
            Self::MapErr | Self::OrElse | Self::UnwrapOrElse | Self::OkOrElse | Self::IsErrAnd => {
                &[Some(Side::Failure)]
            }
        }
    }

    /// Which of its type arguments is its functions' result.
    pub fn result_argument(self) -> Option<usize> {
        matches!(
            self,
            Self::Map | Self::MapOr | Self::MapOrElse | Self::MapErr | Self::OkOrElse | Self::Then
        )
        .then_some(0)
    }
}

/// How many parameters the argument `at` may have, if a chain takes it for a function.
pub fn arities(link: &ExprMethodCall, at: usize) -> Vec<usize> {
    let Some(kind) = OnValue::of(link) else {
        let takes = OnItems::of(link).and_then(OnItems::takes);
        return Vec::from_iter(takes.filter(|_| at + 1 == link.args.len()).map(Takes::count));
    };
    match (kind, kind.arguments()[at]) {
        (_, None) => vec![],
        (OnValue::OkOrElse | OnValue::Then, _) => vec![0],
        // It depends on the receiver.
        (OnValue::MapOrElse | OnValue::OrElse | OnValue::UnwrapOrElse, Some(Side::Failure)) => {
            vec![0, 1]
        }
        _ => vec![1],
    }
}
