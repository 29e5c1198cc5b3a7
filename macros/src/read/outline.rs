//! Takes the type of a field, and gives what its syntax shows of whether it can recurse.

use crate::model::Outline;
use crate::syntax::standard::{SCALARS, is_primitive};
use crate::syntax::visit::{self, Visit};
use proc_macro2::Ident;
use syn::{DeriveInput, GenericArgument, GenericParam, PathArguments, Type, TypePath};

/// Names that a user's own types rarely take. `Path` and `Range` are not among them.
const WHOLE: &str = "String PathBuf OsStr OsString CStr CString Duration Instant SystemTime \
    IpAddr Ipv4Addr Ipv6Addr SocketAddr Ordering TypeId Infallible PhantomPinned AtomicBool";
const OF_ONE: &str = "Box Rc Arc Weak Cow Pin Option Vec VecDeque LinkedList BinaryHeap BTreeSet \
    HashSet Cell RefCell OnceCell OnceLock Mutex RwLock Range RangeInclusive RangeFrom RangeTo \
    Bound Reverse Wrapping Saturating NonZero ManuallyDrop";
const OF_TWO: &str = "Result BTreeMap HashMap";

pub fn outline(ty: &Type, item: &DeriveInput) -> Outline {
    let all = |types: Vec<&Type>, is_std: bool, holder: fn(_) -> _| {
        let parts = Vec::from_iter(types.into_iter().map(|ty| outline(ty, item)));
        if is_std && parts.iter().all(Outline::is_plain) { Outline::Plain } else { holder(parts) }
    };
    match ty {
        Type::Group(it) => outline(&it.elem, item),
        Type::Paren(it) => outline(&it.elem, item),
        Type::FnPtr(_) | Type::Ptr(_) | Type::Never(_) => Outline::Plain,
        Type::Array(it) => all(vec![&it.elem], true, Outline::Other),
        Type::Slice(it) => all(vec![&it.elem], true, Outline::Other),
        Type::Reference(it) => all(vec![&it.elem], true, Outline::Other),
        Type::Tuple(it) => all(it.elems.iter().collect(), true, Outline::Tuple),
        Type::Path(TypePath { qself: None, path, .. }) => named(path, item),
        _ => Outline::Other(Vec::new()),
    }
}

fn named(path: &syn::Path, item: &DeriveInput) -> Outline {
    let (Some(first), Some(last)) = (path.segments.first(), path.segments.last()) else {
        return Outline::Other(Vec::new());
    };
    let mut parameters =
        item.generics.params.iter().filter(|it| !matches!(it, GenericParam::Lifetime(_)));
    let is_first = |it: &_| matches!(it, GenericParam::Type(it) if it.ident == first.ident);
    if let Some(at) = parameters.position(is_first) {
        return path.get_ident().map_or(Outline::Other(Vec::new()), |_| Outline::Parameter(at));
    }
    let mut arguments = Vec::new();
    if let PathArguments::AngleBracketed(angled) = &last.arguments {
        arguments.extend(angled.args.iter().filter_map(|argument| match argument {
            GenericArgument::Lifetime(_) => None,
            GenericArgument::Type(ty) => Some(outline(ty, item)),
            _ => Some(Outline::Plain),
        }));
    }
    let is_std = match path.segments.len() {
        1 => last.ident != item.ident && is_standard(&last.ident, arguments.len()),
        _ => ["std", "core", "alloc"].iter().any(|root| first.ident == root),
    };
    if last.ident == "PhantomData" || is_std && arguments.iter().all(Outline::is_plain) {
        return Outline::Plain;
    }
    Outline::Other(arguments)
}

fn is_standard(name: &Ident, arguments: usize) -> bool {
    let text = name.to_string();
    let is_number =
        |prefix| text.strip_prefix(prefix).is_some_and(|it| SCALARS.contains(&&*it.to_lowercase()));
    let names = [WHOLE, OF_ONE, OF_TWO].get(arguments).copied().unwrap_or_default();
    names.split(' ').any(|it| it == text)
        || is_primitive(name)
        || is_number("NonZero")
        || is_number("Atomic")
}

/// Whether `ty` borrows something that may recurse. Nothing else makes a `Copy` type deep.
pub fn borrows_deeply(ty: &Type, item: &DeriveInput) -> bool {
    struct Search<'i>(&'i DeriveInput, bool);
    impl Visit<'_> for Search<'_> {
        fn visit_type(&mut self, ty: &Type) {
            if !outline(ty, self.0).is_plain() {
                self.1 |= matches!(ty, Type::Reference(_));
                visit::visit_type(self, ty);
            }
        }

        fn visit_lifetime(&mut self, _: &syn::Lifetime) {
            self.1 = true;
        }
    }

    let mut search = Search(item, false);
    search.visit_type(ty);
    search.1
}

/// As std's derive of `PartialEq` judges it, which passes over `usize` and `isize`.
pub fn is_scalar(ty: &Type) -> bool {
    match ty {
        Type::Group(it) => is_scalar(&it.elem),
        Type::Reference(it) => is_scalar(&it.elem),
        Type::Ptr(it) => is_scalar(&it.elem),
        Type::Tuple(it) => it.elems.is_empty(),
        Type::Path(TypePath { qself: None, path, .. }) => path.get_ident().is_some_and(|name| {
            SCALARS.iter().any(|scalar| name == scalar && !scalar.ends_with("size"))
        }),
        _ => false,
    }
}
