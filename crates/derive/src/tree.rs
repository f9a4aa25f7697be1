//! The code of `#[derive(Tree)]`.

use proc_macro2::TokenStream as Code;
use quote::{quote, quote_spanned};
use syn::{Error, Result, Type, parse_quote};

use crate::declaration::{Declaration, Form, Kind};
use crate::field::{Field, List, Role};
use crate::mapping;

pub(crate) fn expand(declaration: &Declaration) -> Result<Code> {
    let Declaration { name, child_form, forms, .. } = declaration;
    forms.iter().try_for_each(check_definition)?;

    let mut generics = declaration.generics.clone();
    if !generics.params.is_empty() {
        let bounds = &mut generics.make_where_clause().predicates;
        bounds.push(parse_quote!(Self: __syntax::Print + ::std::clone::Clone));
        for Field { ty, .. } in forms.iter().filter_map(Form::inner) {
            if declaration.parameter(ty).is_some() {
                bounds.push(parse_quote!(#ty: __syntax::Tree<#child_form>));
            }
        }
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();

    let patterns = Vec::from_iter(forms.iter().map(Form::pattern));
    let labels = forms.iter().map(|form| {
        let label = &form.label;
        pass_on(form, quote!(label), declaration).unwrap_or(quote!(#label))
    });
    let definitions = forms.iter().map(|form| {
        let is_definition = form.is_definition;
        pass_on(form, quote!(is_definition), declaration).unwrap_or(quote!(#is_definition))
    });
    let parts = forms.iter().map(|form| parts(form, child_form));
    let inclusions = forms.iter().map(|form| inclusion(form, declaration));
    let mapping = mapping::expand(declaration);
    Ok(quote! {
        #[automatically_derived]
        impl #parameters __syntax::Tree<#child_form> for #name #arguments #bounds {
            fn label(&self) -> &'static str {
                match self { #(#patterns => #labels,)* }
            }

            fn is_definition(&self) -> bool {
                match self { #(#patterns => #definitions,)* }
            }

            fn parts(&mut self, __visit: &mut dyn FnMut(__syntax::Part<'_, #child_form>)) {
                match self { #(#patterns => { #parts })* }
            }
        }
        #(#inclusions)*
        #mapping
    })
}

fn check_definition(form: &Form) -> Result<()> {
    let ends_in_child = form.fields.last().is_some_and(Field::is_single_child);
    if form.is_definition && !ends_in_child {
        let advice = "the last field of a definition must be the expression that follows it";
        return Err(Error::new_spanned(&form.name, advice));
    }
    Ok(())
}

/// A call of `method` on the forms that `form` holds, if it holds any.
fn pass_on(form: &Form, method: Code, declaration: &Declaration) -> Option<Code> {
    let Field { variable, ty, .. } = form.inner()?;
    let child_form = &declaration.child_form;
    Some(quote!(<#ty as __syntax::Tree<#child_form>>::#method(#variable)))
}

/// The statements that visit the parts of `form`. For example:
///
/// | Form | Parts |
/// |---|---|
/// | `val x = e₁; e₂` | `Child(e₁)`, `Bind(x)`, `Child(e₂)` |
/// | `def f(x) = e₁; e₂` | `Bind(f)`, `Bind(x)`, `Child(e₁)`, `Unbind(1)`, `Child(e₂)` |
fn parts(form: &Form, child_form: &Type) -> Code {
    if let Some(Field { variable, .. }) = form.inner() {
        return quote!(#variable.parts(__visit););
    }
    if let Some(function) = &form.parts_with {
        let variables = form.variables();
        return quote!(#function(#(#variables,)* __visit););
    }

    let mut code = Code::new();
    for (index, field) in form.fields.iter().enumerate() {
        if !matches!(field.role, Role::BindsIn(_)) {
            code.extend(visit(field, child_form));
        }
        code.extend(end_scopes(form, index));
        code.extend(start_scopes(form, index, child_form));
    }
    code
}

/// The statements that unbind the names whose scope is the field at `index`.
fn end_scopes(form: &Form, index: usize) -> Code {
    // A scope ends with its form anyway. But a struct may be a part of a larger form.
    let is_last = index + 1 == form.fields.len();
    if is_last && (!form.is_struct || form.is_definition) {
        return Code::new();
    }
    let ends_here = |field: &&Field| matches!(field.role, Role::BindsIn(scope) if scope == index);
    let counts = form.fields.iter().filter(ends_here).map(Field::count);
    quote!(#(__visit(__syntax::Part::Unbind(#counts));)*)
}

/// The statements that bind the names whose scope starts after the field at `index`.
fn start_scopes(form: &Form, index: usize, child_form: &Type) -> Code {
    let mut code = Code::new();
    for (position, binder) in form.fields.iter().enumerate() {
        if let Role::BindsIn(scope) = binder.role
            && bound_after(position, scope, &form.fields) == index
        {
            code.extend(visit(binder, child_form));
        }
    }
    code
}

/// The index of the field after which the name at `position` is bound, if its scope is the field at
/// `scope`. In `val x = e₁; e₂`, the name `x` is bound after `e₁`, which must not see it.
fn bound_after(position: usize, scope: usize, fields: &[Field]) -> usize {
    let has_names = |index: &usize| {
        matches!(fields[*index].role, Role::Child | Role::Uses | Role::Parts | Role::BindsInRest)
    };
    (position..scope).rfind(has_names).unwrap_or(position)
}

/// The statements that visit `field`.
fn visit(field: &Field, child_form: &Type) -> Code {
    let item = &field.variable;
    let part = |part| quote_spanned!(field.span()=> __visit(__syntax::Part::#part););
    let visit_item = match &field.role {
        Role::Child => {
            quote_spanned!(field.span()=> __visit(__syntax::Child::<#child_form>::as_part(#item));)
        }
        Role::Verbatim => part(quote!(Verbatim(#item))),
        Role::Number => part(quote!(Number(#item))),
        Role::Boolean => part(quote!(Detail(if *#item { "true" } else { "false" }))),
        Role::BindsIn(_) | Role::BindsInRest => part(quote!(Bind(#item))),
        Role::Uses => part(quote!(Use(#item))),
        Role::Annotation => part(quote!(Annotation(#item))),
        Role::Detail(word) => part(quote!(Detail(#word(*#item)))),
        Role::Parts => {
            quote_spanned!(field.span()=> __syntax::Tree::<#child_form>::parts(#item, __visit);)
        }
        Role::Skip => return Code::new(),
    };
    let items = match field.list {
        None => return visit_item,
        Some(List::Vec) => quote!(#item.iter_mut()),
        Some(List::Rc) => quote!(::std::rc::Rc::make_mut(#item).iter_mut()),
    };
    quote! {
        __visit(__syntax::Part::List(#item));
        for #item in #items { #visit_item }
    }
}

/// The implementation of `Includes` for the forms that `form` holds.
fn inclusion(form: &Form, declaration: &Declaration) -> Code {
    let Some(Field { member, variable, ty, .. }) = form.inner() else { return Code::new() };
    let mut generics = declaration.generics.clone();
    let mut group = quote!(#ty);
    let mut injected = quote!(group);
    let mut projected = quote!(Some(::std::clone::Clone::clone(#variable)));
    if form.kind == Kind::Extension {
        // A language includes whatever its extension includes.
        generics.params.push(parse_quote!(__Group));
        let bounds = &mut generics.make_where_clause().predicates;
        bounds.push(parse_quote!(#ty: __syntax::Includes<__Group>));
        group = quote!(__Group);
        injected = quote!(__syntax::Includes::inject(group));
        projected = quote!(__syntax::Includes::project(#variable));
    } else if !generics.params.is_empty() {
        generics.make_where_clause().predicates.push(parse_quote!(#ty: ::std::clone::Clone));
    }

    let (parameters, _, bounds) = generics.split_for_impl();
    let (_, arguments, _) = declaration.generics.split_for_impl();
    let name = &declaration.name;
    let constructor = form.constructor(&quote!(Self));
    let pattern = form.pattern();
    quote! {
        #[automatically_derived]
        impl #parameters __syntax::Includes<#group> for #name #arguments #bounds {
            fn inject(group: #group) -> Self {
                #constructor { #member: #injected }
            }

            #[inline]
            fn project(&self) -> Option<#group> {
                #[allow(unreachable_patterns)]
                match self {
                    #pattern => #projected,
                    _ => None,
                }
            }
        }
    }
}
