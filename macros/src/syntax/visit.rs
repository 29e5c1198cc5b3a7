//! syn's `Visit`, with one copy of the walk for all visitors.
//!
//! syn's own is compiled anew for each, two hundred functions at a time, and every user of kont
//! would wait for that. To visit or start at another kind of node, add it to the list.

/// Lets a provided method pass `self` on.
pub trait AsDyn<'ast> {
    fn as_dyn(&mut self) -> &mut dyn Visit<'ast>;
}

impl<'ast, V: Visit<'ast>> AsDyn<'ast> for V {
    fn as_dyn(&mut self) -> &mut dyn Visit<'ast> {
        self
    }
}

/// The only visitor that syn sees.
struct Shared<'v, 'ast>(&'v mut dyn Visit<'ast>);

macro_rules! nodes {
    ($($method:ident($node:ty),)*) => {
        pub trait Visit<'ast>: AsDyn<'ast> {$(
            fn $method(&mut self, node: &'ast $node) {
                $method(self.as_dyn(), node);
            }
        )*}

        impl<'ast> syn::visit::Visit<'ast> for Shared<'_, 'ast> {$(
            fn $method(&mut self, node: &'ast $node) {
                self.0.$method(node);
            }
        )*}

        $(
            /// Visits the children of `node`.
            pub fn $method<'ast>(visitor: &mut dyn Visit<'ast>, node: &'ast $node) {
                syn::visit::$method(&mut Shared(visitor), node);
            }
        )*
    };
}

nodes! {
    visit_arm(syn::Arm),
    visit_attribute(syn::Attribute),
    visit_block(syn::Block),
    visit_data(syn::Data),
    visit_derive_input(syn::DeriveInput),
    visit_expr(syn::Expr),
    visit_fields(syn::Fields),
    visit_ident(proc_macro2::Ident),
    visit_item(syn::Item),
    visit_item_use(syn::ItemUse),
    visit_lifetime(syn::Lifetime),
    visit_local(syn::Local),
    visit_local_init(syn::LocalInit),
    visit_macro(syn::Macro),
    visit_pat(syn::Pat),
    visit_pat_ident(syn::PatIdent),
    visit_pat_type(syn::PatType),
    visit_receiver(syn::Receiver),
    visit_signature(syn::Signature),
    visit_stmt(syn::Stmt),
    visit_trait_bound(syn::TraitBound),
    visit_type(syn::Type),
    visit_type_fn_ptr(syn::TypeFnPtr),
    visit_type_impl_trait(syn::TypeImplTrait),
    visit_type_path(syn::TypePath),
    visit_use_name(syn::UseName),
    visit_use_rename(syn::UseRename),
}
