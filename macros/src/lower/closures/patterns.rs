//! Takes a pattern, and gives the variables that it binds, with their shapes.

use super::shape::{Pointee, Shape};
use super::variables::Variable;
use super::{Lowerer, Result, obstacle};
use syn::{Pat, Type};

/// How a pattern reaches the value that it matches.
#[derive(Clone)]
enum Matched {
    Value(Shape),
    /// Through a reference, with the default binding mode.
    Reference(Pointee),
    /// A place behind a shared reference.
    Place(Pointee),
}

impl Lowerer<'_> {
    pub(super) fn bind_parameter(&mut self, pattern: &Pat, ty: &Type) -> Result<()> {
        let shape = self.shape_of_type(ty);
        let is_whole =
            matches!(pattern, Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none());
        if !is_whole && !shape.is_copy() {
            return obstacle(pattern, "a parameter that may need dropping has no name of its own");
        }
        let first = self.variables.len();
        self.bind(pattern, &shape)?;
        self.note_data(first, is_whole && matches!(ty, Type::Path(_)));
        self.note_declared(first);
        Ok(())
    }

    pub(super) fn bind(&mut self, pattern: &Pat, shape: &Shape) -> Result<()> {
        self.bind_matched(pattern, Matched::Value(shape.clone()))
    }

    /// Binds `pattern` to what `scrutinee` was found to be, by [`Lowerer::place`] or else `shape`.
    pub(super) fn bind_to(
        &mut self,
        pattern: &Pat,
        place: Option<Pointee>,
        shape: &Shape,
    ) -> Result<()> {
        self.bind_matched(
            pattern,
            place.map_or_else(|| Matched::Value(shape.clone()), Matched::Place),
        )
    }

    fn bind_matched(&mut self, pattern: &Pat, matched: Matched) -> Result<()> {
        let parts: Vec<&Pat> = match pattern {
            Pat::Ident(binding) => {
                self.bind_name(binding, &matched)?;
                return binding
                    .subpat
                    .as_ref()
                    .map_or(Ok(()), |(_, rest)| self.bind_matched(rest, matched));
            }
            Pat::Paren(inner) => return self.bind_matched(&inner.pat, matched),
            Pat::Or(cases) => {
                return cases.cases.first().map_or(Ok(()), |case| self.bind_matched(case, matched));
            }
            Pat::Reference(reference) => {
                let inner = match matched {
                    Matched::Value(Shape::Ref(pointee)) => Matched::Place(pointee),
                    Matched::Value(shape) if !shape.is_copy() => Matched::Value(self.borrowing()),
                    _ => Matched::Place(Pointee::Other),
                };
                return self.bind_matched(&reference.pat, inner);
            }
            Pat::Tuple(tuple) => tuple.elems.iter().collect(),
            Pat::TupleStruct(tuple) => tuple.elems.iter().collect(),
            Pat::Slice(slice) => slice.elems.iter().collect(),
            Pat::Struct(fields) => fields.fields.iter().map(|field| &*field.pat).collect(),
            Pat::Const(_)
            | Pat::Lit(_)
            | Pat::Path(_)
            | Pat::Range(_)
            | Pat::Rest(_)
            | Pat::Wild(_) => return Ok(()),
            _ => return obstacle(pattern, "a pattern may bind anything"),
        };
        let is_rest = |part: &Pat| match part {
            Pat::Ident(binding) => {
                binding.subpat.as_ref().is_some_and(|(_, rest)| matches!(**rest, Pat::Rest(_)))
            }
            _ => matches!(part, Pat::Rest(_)),
        };
        for (at, part) in parts.iter().enumerate() {
            let inside = |pointee: &Pointee| match pointee {
                Pointee::Slice(_) if is_rest(part) => pointee.clone(),
                Pointee::Slice(element) => (**element).clone(),
                Pointee::Scalar => Pointee::Scalar,
                _ => Pointee::Other,
            };
            let matched = match &matched {
                Matched::Value(Shape::Ref(pointee)) | Matched::Reference(pointee) => {
                    Matched::Reference(inside(pointee))
                }
                Matched::Place(pointee) => Matched::Place(inside(pointee)),
                Matched::Value(Shape::Tuple(shapes)) if shapes.len() == parts.len() => {
                    Matched::Value(shapes[at].clone())
                }
                Matched::Value(Shape::Option(inner)) => Matched::Value((**inner).clone()),
                Matched::Value(shape @ (Shape::Scalar | Shape::Unknown)) => {
                    Matched::Value(shape.clone())
                }
                Matched::Value(shape) => {
                    Matched::Value(if shape.is_copy() { Shape::Copy } else { Shape::Owned })
                }
            };
            self.bind_matched(part, matched)?;
        }
        Ok(())
    }

    fn bind_name(&mut self, binding: &syn::PatIdent, matched: &Matched) -> Result<()> {
        let is_mutable = binding.mutability.is_some() && binding.by_ref.is_none();
        let shape = match (matched, binding.by_ref.is_some()) {
            (Matched::Value(shape), false) => shape.clone(),
            (Matched::Value(_), true) => {
                self.bound_by_reference = Some(binding.ident.span());
                Shape::Unknown
            }
            (Matched::Reference(pointee), false) if is_mutable => pointee.read(),
            (Matched::Place(pointee), false) => pointee.read(),
            (Matched::Reference(pointee), _) | (Matched::Place(pointee), true) => {
                Shape::Ref(pointee.clone())
            }
        };
        // A capital starts a constant or a variant, unless the user has ignored a lint.
        if binding.ident.to_string().starts_with(char::is_uppercase)
            && !is_mutable
            && binding.subpat.is_none()
        {
            if shape.is_copy() || binding.ident == "None" {
                return Ok(());
            }
            return obstacle(
                &binding.ident,
                format!("`{}` may be a variable or a constant", binding.ident),
            );
        }
        self.variables.push(Variable {
            is_mutable,
            ..Variable::new(binding.ident.clone(), shape, self.regions.len())
        });
        Ok(())
    }
}
