//! A field of a form, and what kind of part it is.

use proc_macro2::{Span, TokenStream as Code};
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::{
    Error, Fields, GenericArgument, Ident, Member, Path, PathArguments, Result, Token, Type,
};

use crate::declaration::named;

pub(crate) struct Field {
    /// Its name, or its position in a tuple.
    pub(crate) member: Member,
    /// What the generated code calls it.
    pub(crate) variable: Ident,
    pub(crate) ty: Type,
    pub(crate) role: Role,
    pub(crate) list: Option<List>,
}

/// What a field is, or each item of it if it is a list.
pub(crate) enum Role {
    Child,
    Number,
    Boolean,
    /// A name that is bound in the field at this index.
    BindsIn(usize),
    /// A name that is bound in all later fields.
    BindsInRest,
    Uses,
    Verbatim,
    Annotation,
    /// A value that the function at this path turns into a word.
    Detail(Path),
    /// A struct with parts of its own.
    Parts,
    Skip,
}

#[derive(Clone, Copy)]
pub(crate) enum List {
    Vec,
    /// `Rc<[T]>`
    Rc,
}

impl Field {
    pub(crate) fn read_all(fields: &Fields) -> Result<Vec<Self>> {
        let members = Vec::from_iter(fields.members());
        let read = |(index, field)| Self::read(field, index, &members);
        fields.iter().enumerate().map(read).collect()
    }

    fn read(field: &syn::Field, index: usize, members: &[Member]) -> Result<Self> {
        let mut roles = Vec::new();
        for attribute in named("tree", &field.attrs) {
            attribute.parse_nested_meta(|option| {
                let word = option.path.require_ident()?.to_string();
                roles.push(match word.as_str() {
                    "binds" if option.input.peek(Token![=]) => {
                        let scope: Member = option.value()?.parse()?;
                        Role::BindsIn(later_field(&scope, index, members)?)
                    }
                    "binds" => Role::BindsInRest,
                    "uses" => Role::Uses,
                    "verbatim" => Role::Verbatim,
                    "annotation" => Role::Annotation,
                    "detail" => Role::Detail(option.value()?.parse()?),
                    "parts" => Role::Parts,
                    "skip" => Role::Skip,
                    _ => {
                        return Err(option.error(
                            "a field has `binds`, `binds = field`, `uses`, `verbatim`, `annotation`, \
                             `detail = function`, `parts` or `skip`",
                        ));
                    }
                });
                if roles.len() > 1 {
                    return Err(option.error("a field has only one role"));
                }
                Ok(())
            })?;
        }
        let (list, item) = split_list(&field.ty);
        let role = match roles.pop() {
            Some(role) => role,
            None => role_of_type(item)?,
        };
        Ok(Self {
            member: members[index].clone(),
            // With the place of the type, the compiler's errors about the variable point there.
            variable: format_ident!("__field_{index}", span = field.ty.span()),
            ty: field.ty.clone(),
            role,
            list,
        })
    }

    /// Where the compiler should point if the field's type does not suit its role.
    pub(crate) fn span(&self) -> Span {
        self.ty.span()
    }

    /// Its name or position, as a template writes it.
    pub(crate) fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.to_string(),
            Member::Unnamed(position) => position.index.to_string(),
        }
    }

    /// An expression for the number of its items.
    pub(crate) fn count(&self) -> Code {
        let variable = &self.variable;
        if self.list.is_some() { quote!(#variable.len()) } else { quote!(1) }
    }

    /// Whether it is one subexpression.
    pub(crate) fn is_single_child(&self) -> bool {
        matches!(self.role, Role::Child) && self.list.is_none()
    }
}

/// The index of `member`, which must come after the field at `index`.
fn later_field(member: &Member, index: usize, members: &[Member]) -> Result<usize> {
    match members.iter().position(|other| other == member) {
        Some(position) if position > index => Ok(position),
        Some(_) => Err(Error::new_spanned(member, "the scope of a name must be a later field")),
        None => Err(Error::new_spanned(member, "the form has no such field")),
    }
}

/// The role of a field that has no attribute. A macro sees only how the type is spelt.
fn role_of_type(ty: &Type) -> Result<Role> {
    let Type::Path(path) = ty else { return Ok(Role::Child) };
    let name = path.path.segments.last().map(|segment| segment.ident.to_string());
    match name.as_deref() {
        Some("Int") => Ok(Role::Number),
        Some("bool") => Ok(Role::Boolean),
        Some("Name") => Err(Error::new_spanned(
            ty,
            "say what this name does: `#[tree(binds)]`, `#[tree(uses)]`, or `#[tree(verbatim)]` if it \
             is no variable",
        )),
        _ => Ok(Role::Child),
    }
}

/// The kind of list that `ty` is, and the type of its items. Any other type is its own item.
fn split_list(ty: &Type) -> (Option<List>, &Type) {
    if let Type::Path(path) = ty
        && let Some(segment) = path.path.segments.last()
        && let PathArguments::AngleBracketed(arguments) = &segment.arguments
        && let Some(GenericArgument::Type(argument)) = arguments.args.first()
    {
        match argument {
            _ if segment.ident == "Vec" => return (Some(List::Vec), argument),
            Type::Slice(slice) if segment.ident == "Rc" => return (Some(List::Rc), &slice.elem),
            _ => {}
        }
    }
    (None, ty)
}
