//! A template such as `"if ({0}) {1} else {2}"`, and the code that prints by it.
//!
//! The text around a child tells where that child needs brackets. `Template::child` has the cases.

use proc_macro2::TokenStream as Code;
use quote::{quote, quote_spanned};
use syn::{Error, LitStr, Result};

use crate::field::{Field, Role};

/// Text and fields take turns: `texts[0]`, `slots[0]`, `texts[1]`, and so on. A text may be empty.
pub(crate) struct Template<'f> {
    texts: Vec<String>,
    slots: Vec<Slot<'f>>,
}

/// The place of a field in a template.
struct Slot<'f> {
    field: &'f Field,
    /// What stands between the items of a list.
    separator: String,
}

impl<'f> Template<'f> {
    pub(crate) fn read(literal: &LitStr, fields: &'f [Field]) -> Result<Self> {
        let error = |message: String| Error::new_spanned(literal, message);
        let whole = literal.value();
        let mut template = Self { texts: Vec::new(), slots: Vec::new() };
        let mut text = String::new();
        let mut rest = whole.as_str();
        while let Some((before, after)) = rest.split_once('{') {
            text += &before.replace("}}", "}");
            if let Some(after_brace) = after.strip_prefix('{') {
                text.push('{');
                rest = after_brace;
                continue;
            }
            let Some((inside, after)) =
                after.split_once('}').filter(|(inside, _)| !inside.contains('{'))
            else {
                return Err(error("a `{` is not closed; write `{{` for a brace".into()));
            };
            let (name, separator) = inside.split_once(':').unwrap_or((inside, ", "));
            let Some(field) = fields.iter().find(|field| field.name() == name) else {
                return Err(error(format!("the form has no field `{name}`")));
            };
            template.texts.push(std::mem::take(&mut text));
            template.slots.push(Slot { field, separator: separator.into() });
            rest = after;
        }
        template.texts.push(text + &rest.replace("}}", "}"));

        if template.starts_with_child() && template.ends_with_child() && !template.is_sequence() {
            let advice = "a form between two children needs a precedence: use `infix = OPERATOR`";
            return Err(error(advice.into()));
        }
        Ok(template)
    }

    pub(crate) fn has(&self, field: &Field) -> bool {
        self.slots.iter().any(|slot| slot.field.member == field.member)
    }

    /// How tightly the form holds together.
    pub(crate) fn level(&self) -> Code {
        if self.is_sequence() {
            quote!(__syntax::Level::Sequence)
        } else if !self.ends_with_child() {
            quote!(__syntax::Level::Atom)
        } else if self.texts[self.slots.len() - 1].ends_with("; ") {
            quote!(__syntax::Level::Loosest)
        } else {
            quote!(__syntax::Level::Open)
        }
    }

    /// The statements that print the form to `__out`.
    pub(crate) fn print(&self) -> Code {
        if self.is_sequence() {
            let children = self.slots.iter().map(|slot| &slot.field.variable);
            return quote!(__out.sequence(#(#children),*)?;);
        }
        let mut code = text(&self.texts[0]);
        for (index, slot) in self.slots.iter().enumerate() {
            if slot.field.is_single_child() {
                code.extend(self.child(index));
            } else {
                code.extend(slot.print());
                code.extend(text(&self.texts[index + 1]));
            }
        }
        code
    }

    /// The statements that print the child in the slot `index`, and the text after it.
    fn child(&self, index: usize) -> Code {
        let child = &self.slots[index].field.variable;
        let before = &self.texts[index];
        let after = &self.texts[index + 1];
        let is_first = index == 0 && before.is_empty();
        let is_last = index + 1 == self.slots.len() && after.is_empty();
        let is_in_brackets = before.trim_end().ends_with(['(', '{', '[', ','])
            && after.trim_start().starts_with([')', '}', ']', ',']);
        let node = |level| quote!(__out.node(#child, __syntax::Level::#level)?;);

        let mut code = Code::new();
        if is_first {
            // `e.get`
            code.extend(node(quote!(Atom)));
        } else if is_in_brackets {
            // `Box(e)`
            code.extend(node(quote!(Loosest)));
        } else if let Some(later) = after.strip_prefix("; ") {
            // `val x = e; …`
            code.extend(quote!(__out.initial(#child)?;));
            code.extend(text(later));
            return code;
        } else if is_last && before.ends_with("; ") {
            // `val x = …; e`
            code.extend(node(quote!(Loosest)));
        } else if is_last && before.ends_with("=> ") {
            // `x => e`
            code.extend(quote!(__out.function_body(#child, __syntax::Level::Open)?;));
        } else {
            // `if (…) e else e`
            code.extend(quote!(__out.wrap();));
            code.extend(node(quote!(Open)));
        }

        // A long form starts a new line before a keyword such as `else`.
        match after.strip_prefix(' ') {
            Some(keyword) if !is_first && keyword.starts_with(char::is_alphabetic) => {
                code.extend(quote!(__out.text(" ")?.line_break(0).text(#keyword)?;));
            }
            _ => code.extend(text(after)),
        }
        code
    }

    fn starts_with_child(&self) -> bool {
        let first = self.slots.first();
        self.texts[0].is_empty() && first.is_some_and(|slot| slot.field.is_single_child())
    }

    fn ends_with_child(&self) -> bool {
        let last = self.slots.last();
        self.texts[self.slots.len()].is_empty()
            && last.is_some_and(|slot| slot.field.is_single_child())
    }

    /// Whether it is `{0}; {1}`.
    fn is_sequence(&self) -> bool {
        self.texts == ["", "; ", ""] && self.starts_with_child() && self.ends_with_child()
    }
}

impl Slot<'_> {
    /// The statements that print a field that is not one child.
    fn print(&self) -> Code {
        let Self { field, separator } = self;
        let item = &field.variable;
        let print_item = match &field.role {
            Role::Child | Role::Annotation => {
                quote_spanned!(field.span()=> __out.node(#item, __syntax::Level::Loosest)?;)
            }
            Role::Parts => quote_spanned!(field.span()=> #item.print(__out)?;),
            Role::Detail(word) => quote!(__out.text(#word(*#item))?;),
            _ => quote_spanned!(field.span()=> __out.text(#item)?;),
        };
        if field.list.is_none() {
            return print_item;
        }
        quote! {
            for (index, #item) in #item.iter().enumerate() {
                if index > 0 {
                    __out.text(#separator)?.wrap();
                }
                #print_item
            }
        }
    }
}

/// The statements that print `words`. A long form starts a new line after a `;`.
fn text(words: &str) -> Code {
    if words.is_empty() {
        Code::new()
    } else if words.ends_with("; ") {
        quote!(__out.text(#words)?.line_break(0);)
    } else {
        quote!(__out.text(#words)?;)
    }
}
