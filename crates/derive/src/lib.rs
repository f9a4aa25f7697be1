//! The macros `#[derive(Tree)]` and `#[derive(Print)]`.
//!
//! Use them through `plkit::syntax` or `plkit_syntax`. The traits of the same names there list the
//! attributes, and have examples.

// `declaration` reads an enum or a struct with its attributes. Each other module writes one part of
// the code for it.
mod declaration;
mod field;
mod mapping;
mod print;
mod template;
mod tree;

use proc_macro::TokenStream;
use proc_macro2::TokenStream as Code;
use quote::quote;
use syn::{DeriveInput, Error, Result};

use crate::declaration::Declaration;

/// Implements `Tree`: the label and the parts of each form. The trait lists the attributes.
#[proc_macro_derive(Tree, attributes(tree))]
pub fn derive_tree(input: TokenStream) -> TokenStream {
    expand(input, quote!(::plkit_syntax), tree::expand)
}

/// Implements `Print`: the level and the text of each form. The trait lists the attributes.
#[proc_macro_derive(Print, attributes(tree, print))]
pub fn derive_print(input: TokenStream) -> TokenStream {
    expand(input, quote!(::plkit_syntax), print::expand)
}

// A macro cannot ask which crates its user depends on. So the crate `plkit` exports the next two
// under the names above, and their code reaches everything through `plkit`.

/// Implements `Tree`: the label and the parts of each form. The trait lists the attributes.
#[proc_macro_derive(TreeThroughPlkit, attributes(tree))]
pub fn derive_tree_through_plkit(input: TokenStream) -> TokenStream {
    expand(input, quote!(::plkit::syntax), tree::expand)
}

/// Implements `Print`: the level and the text of each form. The trait lists the attributes.
#[proc_macro_derive(PrintThroughPlkit, attributes(tree, print))]
pub fn derive_print_through_plkit(input: TokenStream) -> TokenStream {
    expand(input, quote!(::plkit::syntax), print::expand)
}

/// The code that `write` makes for `input`, or a compile error. `syntax` is the path of `plkit_syntax`.
fn expand(
    input: TokenStream,
    syntax: Code,
    write: fn(&Declaration) -> Result<Code>,
) -> TokenStream {
    let input = syn::parse::<DeriveInput>(input);
    let declaration = input.and_then(Declaration::read);
    let code = declaration.and_then(|declaration| write(&declaration));
    let code = code.unwrap_or_else(Error::into_compile_error);
    // The block keeps these imports out of the user's module.
    quote! {
        const _: () = {
            use #syntax as __syntax;
            #[allow(unused_imports)]
            use __syntax::{Print as _, Tree as _};
            #code
        };
    }
    .into()
}
