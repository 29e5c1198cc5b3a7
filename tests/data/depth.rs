//! What is safe at depth on both routes.

use crate::support::{on_small_stack, pretty_size, writes};
use kont::cps;
use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::{Rc, Weak};
use std::sync::Arc;

const DEPTH: usize = 20_000;

#[cps]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Spanned<T> {
    node: T,
    at: Foreign,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Foreign;

type Members = Vec<(String, Value)>;

#[cps(drop)]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Value {
    Null,
    Token(Rc<u8>),
    Boxed(Box<Self>),
    List(Vec<Value>),
    Slice(Box<[Value]>),
    Queue(VecDeque<Option<Value>>),
    Shared(Rc<Value>),
    Sent(Arc<[Value]>),
    Values(BTreeMap<Foreign, Value>),
    Keys(BTreeMap<Value, u8>),
    Mixed(Box<(Foreign, [Value; 1], u8)>),
    Generic(Box<Spanned<Value>>),
    Aliased(Members),
}

const LINKS: [fn(Value) -> Value; 11] = [
    |it| Value::Boxed(Box::new(it)),
    |it| Value::List(vec![Value::Null, it, Value::Null]),
    |it| Value::Slice(Box::new([it])),
    |it| Value::Queue([None, Some(it)].into()),
    |it| Value::Shared(Rc::new(it)),
    |it| Value::Sent(Arc::from([it])),
    |it| Value::Values([(Foreign, it)].into()),
    |it| Value::Keys([(it, 1)].into()),
    |it| Value::Mixed(Box::new((Foreign, [it], 1))),
    |it| Value::Generic(Box::new(Spanned { node: it, at: Foreign })),
    |it| Value::Aliased(vec![(String::new(), it)]),
];

fn nest(link: fn(Value) -> Value, depth: usize, token: &Rc<u8>) -> Value {
    (0..depth).fold(Value::Token(token.clone()), |inner, _| link(inner))
}

#[test]
fn deep_through_each_container() {
    on_small_stack(|| {
        let tokens = [1, 2].map(Rc::new);
        for link in LINKS {
            let [low, high] = tokens.each_ref().map(|token| nest(link, DEPTH, token));
            let copy = low.clone();
            assert!(low == copy && low != high && low < high && high.cmp(&low).is_gt());
            assert!(writes(&low) == writes(&copy));
            let size = |depth| format!("{:?}", nest(link, depth, &tokens[0])).len();
            assert_eq!(format!("{low:?}").len(), size(0) + DEPTH * (size(1) - size(0)));
        }
        assert_eq!(tokens.each_ref().map(Rc::strong_count), [1, 1]);
    });
}

#[test]
fn deep_pretty_print() {
    let (lines, _) = on_small_stack(|| pretty_size(&nest(LINKS[0], 2_000, &Rc::new(0))));
    assert_eq!(lines, 2 * 2_000 + 2);
}

type Link<T> = Option<Box<List<T>>>;

#[cps(drop)]
#[derive(Clone, PartialEq)]
struct List<T> {
    item: T,
    next: Link<T>,
}

#[test]
fn deep_generic_struct_behind_an_alias() {
    on_small_stack(|| {
        let token = Rc::new(());
        let list =
            (0..DEPTH).fold(None, |next, _| Some(Box::new(List { item: token.clone(), next })));
        assert!(list == list.clone());
        drop(list);
        assert_eq!(Rc::strong_count(&token), 1);
    });
}

#[test]
fn deep_sharing() {
    #[cps(drop = Graph::Edges(Vec::new()))]
    #[derive(Clone, PartialEq)]
    enum Graph {
        Edges(Vec<Rc<Graph>>),
        Twice(Rc<Graph>, Rc<Graph>),
        Both(Rc<Graph>, Vec<Rc<Graph>>),
        Once(Rc<Graph>),
    }

    on_small_stack(|| {
        let links: [fn(Rc<Graph>) -> Graph; 3] = [
            |it| Graph::Twice(it.clone(), it),
            |it| Graph::Both(it.clone(), vec![it]),
            Graph::Once,
        ];
        for (at, link) in links.into_iter().enumerate() {
            let (bottom, mut observers) = (Rc::new(Graph::Edges(Vec::new())), Vec::new());
            let graph = (0..DEPTH).fold(link(bottom.clone()), |inner, _| {
                let inner = Rc::new(inner);
                observers.push(Rc::downgrade(&inner));
                link(inner)
            });
            // Without `Eq`, a comparison follows each pointer, though both sides share it.
            assert!(at < 2 || graph == graph.clone());
            let half = observers[DEPTH / 2].upgrade();
            drop(graph);
            assert_eq!(observers.iter().filter_map(Weak::upgrade).count(), DEPTH / 2 + 1);
            drop(half);
            assert_eq!(Rc::strong_count(&bottom), 1);
        }
    });
}

#[test]
fn deep_structs_of_cells_and_arrays() {
    #[cps(drop)]
    struct Chain {
        _before: Weak<RefCell<Chain>>,
        after: Option<Rc<RefCell<Chain>>>,
    }

    #[cps(drop)]
    struct Trie {
        _token: Rc<()>,
        _children: (u8, [Option<Box<Trie>>; 2]),
    }

    on_small_stack(|| {
        let link = |_before| Rc::new(RefCell::new(Chain { _before, after: None }));
        let first = link(Weak::new());
        let last = (0..DEPTH).fold(first.clone(), |last, _| {
            last.borrow_mut().after.insert(link(Rc::downgrade(&last))).clone()
        });
        drop(first);
        assert_eq!(Rc::strong_count(&last), 1);

        let token = Rc::new(());
        let level = |inner, _| {
            Some(Box::new(Trie { _token: token.clone(), _children: (0, [None, inner]) }))
        };
        drop((0..DEPTH).fold(None, level));
        assert_eq!(Rc::strong_count(&token), 1);
    });
}

#[test]
fn deep_borrowed_list() {
    #[cps]
    #[derive(Clone, Copy, PartialEq)]
    struct Scope<'s>(Option<&'s Scope<'s>>);

    on_small_stack(|| {
        let nest =
            |depth| (0..depth).fold(Scope(None), |it, _| Scope(Some(Box::leak(Box::new(it)))));
        assert!(nest(DEPTH) == nest(DEPTH) && nest(DEPTH) != nest(DEPTH + 1));
    });
}
