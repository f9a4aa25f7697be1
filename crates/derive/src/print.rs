//! The code of `#[derive(Print)]`.

use proc_macro2::TokenStream as Code;
use quote::quote;
use syn::parse::ParseStream;
use syn::{Error, Expr, Ident, LitStr, Path, Result, Token, parse_quote};

use crate::declaration::{Declaration, Form, named};
use crate::field::{Field, Role};
use crate::template::Template;

const STYLES: &str = "a template such as `\"Box({0})\"`, `infix = OPERATOR`, `prefix = \"-\"` or \
                      `with = function`";

/// What `#[print(…)]` says about one form.
#[derive(Default)]
struct Options {
    style: Option<Style>,
    /// The level, if it is not the one that follows from the style.
    level: Option<Expr>,
    /// The template in a judgment, or there the symbol of an operator.
    judgment: Option<LitStr>,
}

enum Style {
    Template(LitStr),
    Infix(Expr),
    Prefix(LitStr),
    With(Path),
}

/// The code for one form.
struct Arm {
    /// An expression of the type `Level`.
    level: Code,
    /// Statements that write to `__out`.
    print: Code,
}

pub(crate) fn expand(declaration: &Declaration) -> Result<Code> {
    let Declaration { name, forms, .. } = declaration;
    let mut generics = declaration.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(parse_quote!(__syntax::Print));
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();

    let patterns = Vec::from_iter(forms.iter().map(Form::pattern));
    let arms = forms.iter().map(arm).collect::<Result<Vec<_>>>()?;
    let levels = arms.iter().map(|arm| &arm.level);
    let prints = arms.iter().map(|arm| &arm.print);
    Ok(quote! {
        #[automatically_derived]
        impl #parameters __syntax::Print for #name #arguments #bounds {
            fn level(&self) -> __syntax::Level {
                match self { #(#patterns => #levels,)* }
            }

            fn print(&self, __out: &mut __syntax::Printer<'_>) -> ::std::fmt::Result {
                match self { #(#patterns => { #prints })* }
                ::std::fmt::Result::Ok(())
            }
        }
    })
}

fn arm(form: &Form) -> Result<Arm> {
    if let Some(Field { variable, .. }) = form.inner() {
        return Ok(Arm {
            level: quote!(#variable.level()),
            print: quote!(#variable.print(__out)?;),
        });
    }
    let mut options = Options::default();
    for attribute in named("print", &form.attributes) {
        attribute.parse_args_with(|input: ParseStream| options.read(input))?;
    }
    let Some(style) = &options.style else {
        let advice = format!("say how this form prints: add `#[print(…)]` with {STYLES}");
        return Err(Error::new_spanned(&form.name, advice));
    };

    let mut arm = match style {
        Style::Template(literal) => by_template(literal, form)?,
        Style::Infix(operator) => infix(&quote!(#operator), form)?,
        Style::Prefix(symbol) => prefix(symbol, form)?,
        Style::With(function) => {
            if options.level.is_none() {
                return Err(Error::new_spanned(function, "`with` also needs `level = Level::…`"));
            }
            let variables = form.variables();
            Arm { level: Code::new(), print: quote!(#function(__out, #(#variables),*)?;) }
        }
    };
    if let Some(level) = &options.level {
        arm.level = quote!(#level);
    }
    if let Some(judgment) = &options.judgment {
        let in_judgment = match style {
            Style::Infix(operator) => infix(&quote!((#operator).written(#judgment)), form)?.print,
            Style::Prefix(_) => prefix(judgment, form)?.print,
            _ => Template::read(judgment, &form.fields)?.print(),
        };
        let in_program = arm.print;
        arm.print = quote!(if __out.is_in_judgment() { #in_judgment } else { #in_program });
    }
    Ok(arm)
}

fn by_template(literal: &LitStr, form: &Form) -> Result<Arm> {
    let template = Template::read(literal, &form.fields)?;
    // The printed program would not parse back to the same tree.
    let is_lost = |field: &&Field| !matches!(field.role, Role::Skip) && !template.has(field);
    if let Some(field) = form.fields.iter().find(is_lost) {
        let advice = format!("the template leaves out the field `{{{}}}`", field.name());
        return Err(Error::new_spanned(literal, advice));
    }
    Ok(Arm { level: template.level(), print: template.print() })
}

fn infix(operator: &Code, form: &Form) -> Result<Arm> {
    let [left, right] = children(form, "`infix` needs exactly two children")?;
    Ok(Arm {
        level: quote!(__syntax::Operator::level(#operator)),
        print: quote!(__out.infix(#left, #operator, #right)?;),
    })
}

fn prefix(symbol: &LitStr, form: &Form) -> Result<Arm> {
    let [operand] = children(form, "`prefix` needs exactly one child")?;
    Ok(Arm {
        level: quote!(__syntax::Level::Prefix),
        print: quote!(__out.prefix(#symbol, #operand)?;),
    })
}

/// The variables of the fields of `form`, which must be `N` children.
fn children<'f, const N: usize>(form: &'f Form, problem: &str) -> Result<[&'f Ident; N]> {
    let fields = form.fields.iter().filter(|field| !matches!(field.role, Role::Skip));
    let variables = Vec::from_iter(fields.clone().map(|field| &field.variable));
    match variables.try_into() {
        Ok(variables) if fields.into_iter().all(Field::is_single_child) => Ok(variables),
        _ => Err(Error::new_spanned(&form.name, problem)),
    }
}

impl Options {
    /// Reads the list between the brackets of `#[print(…)]`.
    fn read(&mut self, input: ParseStream) -> Result<()> {
        while !input.is_empty() {
            let start = input.span();
            if let Some(style) = self.read_option(input)?
                && self.style.replace(style).is_some()
            {
                return Err(Error::new(start, format!("a form has only one of these: {STYLES}")));
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    /// Reads one option. A style is returned, and `level` or `judgment` is stored in `self`.
    fn read_option(&mut self, input: ParseStream) -> Result<Option<Style>> {
        if input.peek(LitStr) {
            return Ok(Some(Style::Template(input.parse()?)));
        }
        let word: Ident = input.parse()?;
        input.parse::<Token![=]>()?;
        match word.to_string().as_str() {
            "infix" => return Ok(Some(Style::Infix(input.parse()?))),
            "prefix" => return Ok(Some(Style::Prefix(input.parse()?))),
            "with" => return Ok(Some(Style::With(input.parse()?))),
            "level" => self.level = Some(input.parse()?),
            "judgment" => self.judgment = Some(input.parse()?),
            _ => {
                let advice = format!("expected `level`, `judgment`, or {STYLES}");
                return Err(Error::new_spanned(word, advice));
            }
        }
        Ok(None)
    }
}
