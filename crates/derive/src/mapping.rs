//! The method `map_children` of a group of forms, which moves a form into another language's tree.

use proc_macro2::{TokenStream as Code, TokenTree};
use quote::{ToTokens, quote};
use syn::Ident;

use crate::declaration::{Declaration, Form};
use crate::field::{Field, Role};

/// Only a group has the method. Its one type parameter is the form of its children.
pub(crate) fn expand(declaration: &Declaration) -> Code {
    let Declaration { name, visibility, generics, child_form, forms } = declaration;
    let Some(parameter) = declaration.parameter(child_form) else { return Code::new() };
    let is_described = forms.iter().all(|form| form.parts_with.is_none());
    if generics.params.len() > 1 || !is_described {
        return Code::new();
    }

    let (parameters, arguments, bounds) = generics.split_for_impl();
    let patterns = forms.iter().map(Form::pattern);
    let results = forms.iter().map(|form| {
        let constructor = form.constructor(&quote!(#name));
        let members = form.fields.iter().map(|field| &field.member);
        let values = form.fields.iter().map(|field| mapped(field, form, parameter));
        quote!(#constructor { #(#members: #values),* })
    });
    quote! {
        impl #parameters #name #arguments #bounds {
            /// This form in the tree of another language, with what `change` makes of each child.
            #[allow(dead_code, unused_mut)]
            #visibility fn map_children<Target: 'static>(
                &self,
                mut change: impl FnMut(&__syntax::Node<#parameter>) -> __syntax::Node<Target>,
            ) -> #name<Target> {
                let _ = &mut change;
                match self { #(#patterns => #results,)* }
            }
        }
    }
}

/// An expression for `field` in the other tree.
fn mapped(field: &Field, form: &Form, parameter: &Ident) -> Code {
    let item = &field.variable;
    if !mentions(field.ty.to_token_stream(), parameter) {
        return quote!(::std::clone::Clone::clone(#item));
    }
    let mapped_item = if matches!(field.role, Role::Child) && form.inner().is_none() {
        quote!(change(#item))
    } else {
        quote!(#item.map_children(&mut change))
    };
    match field.list {
        Some(_) => quote!(#item.iter().map(|#item| #mapped_item).collect()),
        None => mapped_item,
    }
}

fn mentions(code: Code, name: &Ident) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
