//! Rustdoc's types and bounds as Rust source.
//!
//! Each method gives `None` if the source would have to name a private item.

use rustdoc_types::{
    AssocItemConstraint, AssocItemConstraintKind, Crate, GenericArg, GenericArgs, GenericBound,
    GenericParamDef, GenericParamDefKind, Path, PreciseCapturingArg, Term, TraitBoundModifier,
    Type, WherePredicate,
};

use crate::release::Release;

#[derive(Clone, Copy)]
pub(crate) struct TypeWriter<'a> {
    pub(crate) release: &'a Release,
    pub(crate) library: &'a Crate,
    /// What to write for `Self`.
    pub(crate) self_type: &'a str,
    /// What to write for a lifetime that was left out.
    pub(crate) elided_lifetime: &'a str,
}

impl TypeWriter<'_> {
    pub(crate) fn type_(self, type_: &Type) -> Option<String> {
        Some(match type_ {
            Type::ResolvedPath(path) => self.path(path)?,
            Type::Generic(name) if name == "Self" => self.self_type.into(),
            Type::Primitive(name) if name == "never" => "!".into(),
            Type::Generic(name) | Type::Primitive(name) => name.clone(),
            Type::Tuple(parts) => format!("({})", comma_list(parts, |part| self.type_(part))?),
            Type::Slice(element) => format!("[{}]", self.type_(element)?),
            Type::Array { type_, len } => format!("[{}; {len}]", self.type_(type_)?),
            Type::ImplTrait(bounds) => format!("(impl {})", self.bounds(bounds)?),
            Type::BorrowedRef { lifetime, is_mutable, type_ } => {
                let lifetime = self.lifetime(lifetime.as_deref().unwrap_or("'_"));
                let mutability = if *is_mutable { "mut " } else { "" };
                format!("&{lifetime} {mutability}{}", self.type_(type_)?)
            }
            Type::DynTrait(object) => {
                let mut bounds = Vec::new();
                for bound in &object.traits {
                    bounds.push(self.binder(&bound.generic_params)? + &self.path(&bound.trait_)?);
                }
                bounds.extend(object.lifetime.as_deref().map(|name| self.lifetime(name)));
                format!("(dyn {})", bounds.join(" + "))
            }
            Type::FunctionPointer(pointer) => {
                let inputs = pointer.sig.inputs.iter().map(|(_, input)| input);
                let signature = self.call_signature(inputs, pointer.sig.output.as_ref())?;
                format!("{}fn{signature}", self.binder(&pointer.generic_params)?)
            }
            Type::QualifiedPath { name, args, self_type, trait_ } => {
                let owner = self.type_(self_type)?;
                let arguments = self.arguments(args.as_deref())?;
                match trait_ {
                    // The path is empty where the source had the short form `T::Name`. That form
                    // works only for a parameter, and not for an owner with a path of its own.
                    Some(path) if !path.path.is_empty() || owner.contains("::") => {
                        format!("<{owner} as {}>::{name}{arguments}", self.path(path)?)
                    }
                    _ => format!("{owner}::{name}{arguments}"),
                }
            }
            Type::RawPointer { is_mutable: true, type_ } => format!("*mut {}", self.type_(type_)?),
            Type::RawPointer { type_, .. } => format!("*const {}", self.type_(type_)?),
            Type::Infer | Type::Pat { .. } => return None,
        })
    }

    pub(crate) fn path(self, path: &Path) -> Option<String> {
        let name = self.release.public_path(self.library, path.id)?;
        Some(name + &self.arguments(path.args.as_deref())?)
    }

    /// A parameter with its bounds, such as `T: Clone`.
    pub(crate) fn parameter(self, parameter: &GenericParamDef) -> Option<String> {
        let name = &parameter.name;
        Some(match &parameter.kind {
            GenericParamDefKind::Lifetime { outlives } if outlives.is_empty() => name.clone(),
            GenericParamDefKind::Lifetime { outlives } => {
                format!("{name}: {}", outlives.join(" + "))
            }
            GenericParamDefKind::Type { bounds, .. } => format!("{name}: {}", self.bounds(bounds)?),
            GenericParamDefKind::Const { type_, .. } => {
                format!("const {name}: {}", self.type_(type_)?)
            }
        })
    }

    pub(crate) fn predicate(self, predicate: &WherePredicate) -> Option<String> {
        match predicate {
            WherePredicate::BoundPredicate { type_, bounds, generic_params } => {
                let binder = self.binder(generic_params)?;
                Some(format!("{binder}{}: {}", self.type_(type_)?, self.bounds(bounds)?))
            }
            WherePredicate::LifetimePredicate { lifetime, outlives } => {
                Some(format!("{lifetime}: {}", outlives.join(" + ")))
            }
            WherePredicate::EqPredicate { .. } => None,
        }
    }

    pub(crate) fn bounds(self, bounds: &[GenericBound]) -> Option<String> {
        let bounds: Option<Vec<String>> = bounds.iter().map(|bound| self.bound(bound)).collect();
        Some(bounds?.join(" + "))
    }

    fn bound(self, bound: &GenericBound) -> Option<String> {
        Some(match bound {
            GenericBound::TraitBound { trait_, generic_params, modifier } => {
                let mark = if *modifier == TraitBoundModifier::Maybe { "?" } else { "" };
                format!("{}{mark}{}", self.binder(generic_params)?, self.path(trait_)?)
            }
            GenericBound::Outlives(lifetime) => self.lifetime(lifetime),
            GenericBound::Use(captured) => {
                let names = comma_list(captured, |argument| match argument {
                    PreciseCapturingArg::Lifetime(name) => Some(self.lifetime(name)),
                    PreciseCapturingArg::Param(name) => self.type_(&Type::Generic(name.clone())),
                });
                format!("use<{}>", names?)
            }
        })
    }

    /// `for<'a> `, or nothing if there are no `parameters`.
    fn binder(self, parameters: &[GenericParamDef]) -> Option<String> {
        if parameters.is_empty() {
            return Some(String::new());
        }
        Some(format!("for<{}> ", comma_list(parameters, |parameter| self.parameter(parameter))?))
    }

    fn arguments(self, arguments: Option<&GenericArgs>) -> Option<String> {
        match arguments {
            None | Some(GenericArgs::ReturnTypeNotation) => Some(String::new()),
            Some(GenericArgs::Parenthesized { inputs, output }) => {
                self.call_signature(inputs, output.as_ref())
            }
            Some(GenericArgs::AngleBracketed { args, constraints }) => {
                let args = comma_list(args, |argument| self.argument(argument))?;
                let constraints = comma_list(constraints, |each| self.constraint(each))?;
                Some(format!("<{args}{constraints}>"))
            }
        }
    }

    fn argument(self, argument: &GenericArg) -> Option<String> {
        match argument {
            GenericArg::Lifetime(name) => Some(self.lifetime(name)),
            GenericArg::Type(type_) => self.type_(type_),
            GenericArg::Const(constant) => Some(constant.expr.clone()),
            GenericArg::Infer => None,
        }
    }

    fn constraint(self, constraint: &AssocItemConstraint) -> Option<String> {
        let name = &constraint.name;
        match &constraint.binding {
            AssocItemConstraintKind::Equality(Term::Type(type_)) => {
                Some(format!("{name} = {}", self.type_(type_)?))
            }
            AssocItemConstraintKind::Equality(Term::Constant(_)) => None,
            AssocItemConstraintKind::Constraint(bounds) => {
                Some(format!("{name}: {}", self.bounds(bounds)?))
            }
        }
    }

    /// `(A, B) -> C`, as it follows `fn` or `Fn`. A `'_` in it has nothing to do with `self`.
    fn call_signature<'t>(
        self,
        inputs: impl IntoIterator<Item = &'t Type>,
        output: Option<&Type>,
    ) -> Option<String> {
        let inner = Self { elided_lifetime: "'_", ..self };
        let inputs = comma_list(inputs, |input| inner.type_(input))?;
        Some(format!("({inputs}) -> {}", inner.result(output)?))
    }

    /// The type that a function gives.
    pub(crate) fn result(self, output: Option<&Type>) -> Option<String> {
        output.map_or(Some("()".into()), |type_| self.type_(type_))
    }

    fn lifetime(self, name: &str) -> String {
        if name == "'_" { self.elided_lifetime.into() } else { name.into() }
    }
}

/// Each of `items` as `write` has it, with a comma after it.
pub(crate) fn comma_list<T>(
    items: impl IntoIterator<Item = T>,
    write: impl Fn(T) -> Option<String>,
) -> Option<String> {
    items.into_iter().map(|item| Some(write(item)? + ", ")).collect()
}
