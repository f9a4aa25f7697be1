//! An enum or a struct of forms, as its attributes describe it.

use proc_macro2::TokenStream as Code;
use quote::quote;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, Generics, Ident, LitStr, Path, Result, Type,
    Visibility, parse_quote,
};

use crate::field::Field;

/// The type that a macro is applied to.
pub(crate) struct Declaration {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    pub(crate) generics: Generics,
    /// The `F` in the type `Node<F>` of the children.
    pub(crate) child_form: Type,
    /// One for each variant of an enum. A struct is one form.
    pub(crate) forms: Vec<Form>,
}

/// A variant, or a whole struct.
pub(crate) struct Form {
    pub(crate) name: Ident,
    pub(crate) is_struct: bool,
    pub(crate) kind: Kind,
    pub(crate) label: String,
    pub(crate) is_definition: bool,
    /// The function that lists the parts, in the place of the fields' attributes.
    pub(crate) parts_with: Option<Path>,
    pub(crate) fields: Vec<Field>,
    pub(crate) attributes: Vec<Attribute>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A form with parts of its own.
    Own,
    /// Its one field holds a group of forms that was declared elsewhere.
    Include,
    /// Its one field holds whatever forms an extension adds.
    Extension,
}

impl Declaration {
    pub(crate) fn read(input: DeriveInput) -> Result<Self> {
        let mut child_form = parse_quote!(Self);
        let mut forms = Vec::new();
        match &input.data {
            Data::Enum(data) => {
                for attribute in named("tree", &input.attrs) {
                    attribute.parse_nested_meta(|option| {
                        if !option.path.is_ident("form") {
                            return Err(option.error("an enum has only `#[tree(form = Type)]`"));
                        }
                        child_form = option.value()?.parse()?;
                        Ok(())
                    })?;
                }
                for variant in &data.variants {
                    forms.push(Form::read(&variant.ident, &variant.attrs, &variant.fields, None)?);
                }
            }
            Data::Struct(data) => {
                let child_form = Some(&mut child_form);
                forms.push(Form::read(&input.ident, &input.attrs, &data.fields, child_form)?);
            }
            Data::Union(_) => {
                return Err(Error::new_spanned(&input.ident, "forms are an enum or a struct"));
            }
        }
        if forms.is_empty() {
            let advice = "there are no forms: use `std::convert::Infallible` for that";
            return Err(Error::new_spanned(&input.ident, advice));
        }
        let DeriveInput { ident: name, vis: visibility, generics, .. } = input;
        Ok(Self { name, visibility, generics, child_form, forms })
    }

    /// The type parameter that `ty` is, if it is one.
    pub(crate) fn parameter(&self, ty: &Type) -> Option<&Ident> {
        let Type::Path(ty) = ty else { return None };
        let mut parameters = self.generics.type_params().map(|parameter| &parameter.ident);
        parameters.find(|parameter| ty.path.is_ident(*parameter))
    }
}

impl Form {
    /// A struct also has the option `form`, which sets `child_form`.
    fn read(
        name: &Ident,
        attributes: &[Attribute],
        fields: &Fields,
        mut child_form: Option<&mut Type>,
    ) -> Result<Self> {
        let mut form = Self {
            name: name.clone(),
            is_struct: child_form.is_some(),
            kind: Kind::Own,
            label: name.to_string(),
            is_definition: false,
            parts_with: None,
            fields: Vec::new(),
            attributes: attributes.to_vec(),
        };
        for attribute in named("tree", attributes) {
            attribute.parse_nested_meta(|option| {
                let word = option.path.require_ident()?.to_string();
                match (word.as_str(), &mut child_form) {
                    ("definition", _) => form.is_definition = true,
                    ("label", _) => form.label = option.value()?.parse::<LitStr>()?.value(),
                    ("with", _) => form.parts_with = Some(option.value()?.parse()?),
                    ("include", _) => form.kind = Kind::Include,
                    ("extension", _) => form.kind = Kind::Extension,
                    ("form", Some(child_form)) => **child_form = option.value()?.parse()?,
                    _ => {
                        return Err(option.error(
                            "a form has `definition`, `label = \"…\"`, `with = function`, \
                             `include` or `extension`",
                        ));
                    }
                }
                Ok(())
            })?;
        }
        if form.kind != Kind::Own && fields.len() != 1 {
            let advice = "`include` and `extension` need exactly one field, which holds the forms";
            return Err(Error::new_spanned(name, advice));
        }
        form.fields = Field::read_all(fields)?;
        Ok(form)
    }

    /// The path of the constructor, if `owner` is the name of the type.
    pub(crate) fn constructor(&self, owner: &Code) -> Code {
        let name = &self.name;
        if self.is_struct { quote!(#owner) } else { quote!(#owner::#name) }
    }

    /// A pattern that binds the variable of each field.
    pub(crate) fn pattern(&self) -> Code {
        let constructor = self.constructor(&quote!(Self));
        let members = self.fields.iter().map(|field| &field.member);
        let variables = self.variables();
        quote!(#constructor { #(#members: #variables),* })
    }

    pub(crate) fn variables(&self) -> Vec<&Ident> {
        self.fields.iter().map(|field| &field.variable).collect()
    }

    /// The field to which everything is passed on, unless the form has parts of its own.
    pub(crate) fn inner(&self) -> Option<&Field> {
        self.fields.first().filter(|_| self.kind != Kind::Own)
    }
}

/// Those of `attributes` that are called `name`.
pub(crate) fn named<'a>(
    name: &'a str,
    attributes: &'a [Attribute],
) -> impl Iterator<Item = &'a Attribute> {
    attributes.iter().filter(move |attribute| attribute.path().is_ident(name))
}
