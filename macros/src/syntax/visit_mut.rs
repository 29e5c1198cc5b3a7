//! syn's `VisitMut`, with one copy of the walk for all visitors, as in [`visit`](super::visit).

pub trait AsDyn {
    fn as_dyn(&mut self) -> &mut dyn VisitMut;
}

impl<V: VisitMut> AsDyn for V {
    fn as_dyn(&mut self) -> &mut dyn VisitMut {
        self
    }
}

struct Shared<'v>(&'v mut dyn VisitMut);

macro_rules! nodes {
    ($($method:ident($node:ty),)*) => {
        pub trait VisitMut: AsDyn {
            $(fn $method(&mut self, node: &mut $node) {
                $method(self.as_dyn(), node);
            })*

            fn visit_attributes_mut(&mut self, attrs: &mut Vec<syn::Attribute>) {
                for attr in attrs {
                    self.visit_attribute_mut(attr);
                }
            }
        }

        impl syn::visit_mut::VisitMut for Shared<'_> {
            $(fn $method(&mut self, node: &mut $node) {
                self.0.$method(node);
            })*

            fn visit_attributes_mut(&mut self, attrs: &mut Vec<syn::Attribute>) {
                self.0.visit_attributes_mut(attrs);
            }
        }

        $(
            /// Visits the children of `node`.
            pub fn $method(visitor: &mut dyn VisitMut, node: &mut $node) {
                syn::visit_mut::$method(&mut Shared(visitor), node);
            }
        )*
    };
}

nodes! {
    visit_arm_mut(syn::Arm),
    visit_attribute_mut(syn::Attribute),
    visit_block_mut(syn::Block),
    visit_expr_mut(syn::Expr),
    visit_expr_call_mut(syn::ExprCall),
    visit_expr_closure_mut(syn::ExprClosure),
    visit_expr_method_call_mut(syn::ExprMethodCall),
    visit_expr_while_mut(syn::ExprWhile),
    visit_field_value_mut(syn::FieldValue),
    visit_file_mut(syn::File),
    visit_ident_mut(proc_macro2::Ident),
    visit_item_mut(syn::Item),
    visit_item_mod_mut(syn::ItemMod),
    visit_lifetime_mut(syn::Lifetime),
    visit_local_mut(syn::Local),
    visit_local_init_mut(syn::LocalInit),
    visit_macro_mut(syn::Macro),
    visit_parenthesized_generic_arguments_mut(syn::ParenthesizedGenericArguments),
    visit_pat_mut(syn::Pat),
    visit_pat_ident_mut(syn::PatIdent),
    visit_path_segment_mut(syn::PathSegment),
    visit_precise_capture_mut(syn::PreciseCapture),
    visit_return_type_mut(syn::ReturnType),
    visit_signature_mut(syn::Signature),
    visit_stmt_mut(syn::Stmt),
    visit_type_mut(syn::Type),
    visit_type_fn_ptr_mut(syn::TypeFnPtr),
    visit_type_param_bound_mut(syn::TypeParamBound),
    visit_type_reference_mut(syn::TypeReference),
}
