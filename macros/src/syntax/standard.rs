//! What the transform knows of the language's and the standard library's names.

use proc_macro2::Ident;
use syn::{BinOp, Macro};

/// The primitive types but `str`.
pub const SCALARS: &[&str] = &[
    "bool", "char", "f32", "f64", "i128", "i16", "i32", "i64", "i8", "isize", "u128", "u16", "u32",
    "u64", "u8", "usize",
];

/// Standard macros that define no item and hide no `return`.
pub const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "cfg",
    "column",
    "concat",
    "dbg",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "env",
    "eprint",
    "eprintln",
    "file",
    "format",
    "format_args",
    "line",
    "matches",
    "module_path",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

pub fn is_primitive(name: &Ident) -> bool {
    name == "str" || SCALARS.iter().any(|scalar| name == scalar)
}

/// Whether `op` is `+=` or the like.
pub fn assigns(op: BinOp) -> bool {
    let compares = matches!(op, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Le(_) | BinOp::Ge(_));
    !compares && quote::quote!(#op).to_string().ends_with('=')
}

pub fn never_returns(mac: &Macro) -> bool {
    is_one_of(mac, &["panic", "todo", "unimplemented", "unreachable"])
}

/// Whether the standard library's methods of this name take `&mut self`.
pub fn mutates_receiver(method: &Ident) -> bool {
    const STEMS: &[&str] = &[
        "append", "clear", "dedup", "drain", "entry", "extend", "insert", "next", "pop", "push",
        "remove", "retain", "reverse", "sort", "swap", "truncate",
    ];
    let name = method.to_string();
    name.ends_with("_mut") || name.split('_').next().is_some_and(|stem| STEMS.contains(&stem))
}

/// Whether `mac` has one of these names, on its own or after `std::` or `core::`.
pub fn is_one_of(mac: &Macro, names: &[&str]) -> bool {
    let mut path = mac.path.segments.iter().rev().map(|segment| &segment.ident);
    path.next().is_some_and(|last| names.iter().any(|name| last == name))
        && path.all(|module| module == "std" || module == "core")
}
