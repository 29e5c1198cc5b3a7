//! The methods of std that a chain knows.

use syn::ExprMethodCall;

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

/// For each argument of a method of `Option`, `Result` or `bool`, how many parameters it may have as a
/// function. That may depend on the receiver.
pub fn on_value(link: &ExprMethodCall) -> Option<&'static [&'static [usize]]> {
    let arguments: &[&[usize]] = match link.method.to_string().as_str() {
        "map" | "map_err" | "and_then" | "filter" | "inspect" | "is_some_and" | "is_none_or"
        | "is_ok_and" | "is_err_and" => &[&[1]],
        "ok_or_else" | "then" => &[&[0]],
        "or_else" | "unwrap_or_else" => &[&[0, 1]],
        "map_or" => &[&[], &[1]],
        "map_or_else" => &[&[0, 1], &[1]],
        _ => return None,
    };
    (arguments.len() == link.args.len()).then_some(arguments)
}

/// How many parameters the argument `at` may have, if a chain takes it for a function.
pub fn arities(link: &ExprMethodCall, at: usize) -> Vec<usize> {
    let is_last = at + 1 == link.args.len();
    let on_items = OnItems::of(link).and_then(OnItems::takes).filter(|_| is_last);
    on_value(link)
        .map_or_else(|| Vec::from_iter(on_items.map(Takes::count)), |all| all[at].to_vec())
}
