//! For each public item, a function that compiles only if the item has its released type.

use rustdoc_types::{
    Crate, Function, GenericParamDef, GenericParamDefKind, Generics, Id, Impl, Item, ItemEnum,
    StructKind, Type, VariantKind, Visibility,
};

use crate::release::{Release, is_internal};
use crate::types::{TypeWriter, comma_list};

/// Rustdoc lists these among a type's traits, but a program cannot name them.
const UNSTABLE_TRAITS: [&str; 4] = ["Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"];

/// Writes the checks of one item, or of the members of one type, trait or `impl`.
#[derive(Clone)]
struct CheckWriter<'a> {
    types: TypeWriter<'a>,
    /// The generic parameters that are in scope.
    generics: Vec<&'a Generics>,
    /// In a trait, the declaration of the parameter that stands for `Self`.
    self_parameter: String,
}

/// The checks of `item` and its members. There are none if it is private.
pub(crate) fn checks_of(release: &Release, library: &Crate, item: &Item) -> Vec<String> {
    let types = TypeWriter { release, library, self_type: "This", elided_lifetime: "'_" };
    let writer = CheckWriter { types, generics: Vec::new(), self_parameter: String::new() };
    // The JSON also has items of other crates. The library itself has the number 0.
    if item.crate_id != 0 {
        return Vec::new();
    }
    if let ItemEnum::Impl(block) = &item.inner {
        let writer = match generics_of_type(library, &block.for_) {
            // Rustdoc leaves the type's own bounds out of an automatic impl, such as that of `Send`.
            Some(generics) if block.is_synthetic => writer.with(generics),
            _ => writer,
        };
        return writer.with(&block.generics).impl_block(block);
    }
    let Some(path) = release.public_path(library, item.id) else { return Vec::new() };
    match &item.inner {
        ItemEnum::Function(function) => Vec::from_iter(writer.call(&path, function)),
        ItemEnum::Constant { type_, .. } => Vec::from_iter(writer.constant(&path, type_)),
        // A generic alias need not state the bounds that a function would need to use it.
        ItemEnum::TypeAlias(alias) if alias.generics.params.is_empty() => {
            let input = format!("value: {path}");
            let output = types.type_(&alias.type_);
            Vec::from_iter(output.and_then(|output| writer.check(&input, &output, "value")))
        }
        ItemEnum::Struct(structure) => {
            let fields = match &structure.kind {
                StructKind::Unit => Vec::new(),
                StructKind::Tuple(fields) => fields.iter().flatten().copied().collect(),
                StructKind::Plain { fields, .. } => fields.clone(),
            };
            let type_ = format!("{path}<{}>", arguments(&structure.generics));
            writer.with(&structure.generics).fields(&type_, &path, &fields)
        }
        ItemEnum::Enum(enumeration) => {
            let type_ = format!("{path}<{}>", arguments(&enumeration.generics));
            writer.with(&enumeration.generics).variants(&type_, &path, &enumeration.variants)
        }
        ItemEnum::Trait(trait_) => {
            let bound = format!("{path}<{}>", arguments(&trait_.generics));
            let mut writer = writer.with(&trait_.generics);
            writer.self_parameter = format!("This: {bound}");
            writer.members(&format!("<This as {bound}>"), &trait_.items, &Visibility::Default)
        }
        _ => Vec::new(),
    }
}

impl<'a> CheckWriter<'a> {
    fn with(&self, generics: &'a Generics) -> Self {
        let mut inner = self.clone();
        inner.generics.push(generics);
        inner
    }

    fn with_self_type(&self, self_type: &'a str) -> Self {
        Self { types: TypeWriter { self_type, ..self.types }, ..self.clone() }
    }

    fn impl_block(&self, block: &Impl) -> Vec<String> {
        // An anonymous lifetime gets a name, since it is not allowed in every position.
        let types = TypeWriter { elided_lifetime: "'owner", ..self.types };
        let Some(self_type) = types.type_(&block.for_) else { return Vec::new() };
        let writer = self.with_self_type(&self_type);
        match &block.trait_ {
            None => writer.members(&format!("<{self_type}>"), &block.items, &Visibility::Public),
            Some(_) => Vec::from_iter(writer.trait_impl(block)),
        }
    }

    /// `fn check(value: Type) -> impl Trait { value }`.
    fn trait_impl(&self, block: &Impl) -> Option<String> {
        let trait_ = block.trait_.as_ref()?;
        let is_unstable = UNSTABLE_TRAITS.contains(&trait_.path.as_str());
        let is_unsized = matches!(block.for_, Type::Slice(_) | Type::DynTrait(_))
            || block.for_ == Type::Primitive("str".into());
        if block.is_negative || block.blanket_impl.is_some() || is_unstable || is_unsized {
            return None;
        }
        let types = TypeWriter { elided_lifetime: "'owner", ..self.types };
        let input = format!("value: {}", types.self_type);
        self.check(&input, &format!("impl {}", types.path(trait_)?), "value")
    }

    /// The checks of the methods and constants of `owner` that have the given `visibility`.
    fn members(&self, owner: &str, members: &[Id], visibility: &Visibility) -> Vec<String> {
        let mut checks = Vec::new();
        for member in self.items(members).filter(|member| member.visibility == *visibility) {
            let path = format!("{owner}::r#{}", name_of(member));
            checks.extend(match &member.inner {
                ItemEnum::Function(function) => self.call(&path, function),
                ItemEnum::AssocConst { type_, .. } => self.constant(&path, type_),
                _ => None,
            });
        }
        checks
    }

    fn variants(&self, type_: &str, path: &str, variants: &[Id]) -> Vec<String> {
        let mut checks = Vec::new();
        for item in self.items(variants) {
            let ItemEnum::Variant(variant) = &item.inner else { continue };
            let fields = match &variant.kind {
                VariantKind::Plain => Vec::new(),
                VariantKind::Tuple(fields) => fields.iter().flatten().copied().collect(),
                VariantKind::Struct { fields, .. } => fields.clone(),
            };
            let constructor = format!("{path}::{}", name_of(item));
            let is_variant = format!("matches!(value, {constructor} {{ .. }})");
            checks.extend(self.check(&format!("value: {type_}"), "bool", &is_variant));
            checks.extend(self.fields(type_, &constructor, &fields));
        }
        checks
    }

    /// For each public field, a function that gets it by matching against `constructor`.
    fn fields(&self, type_: &str, constructor: &str, fields: &[Id]) -> Vec<String> {
        let writer = self.with_self_type(type_);
        let mut checks = Vec::new();
        for field in self.items(fields) {
            if let ItemEnum::StructField(field_type) = &field.inner
                && matches!(field.visibility, Visibility::Public | Visibility::Default)
                && let Some(field_type) = writer.types.type_(field_type)
            {
                // `&String` would be accepted as `&str`. Inside a `Box`, the type must match exactly.
                let input = format!("value: &'this {type_}");
                let output = format!("Box<[&'this {field_type}]>");
                let pattern = format!("{constructor} {{ {}: field, .. }}", name_of(field));
                let body = format!(
                    "let {pattern} = value else {{ panic!() }}; let found = Box::new([field]); found"
                );
                checks.extend(writer.check(&input, &output, &body));
            }
        }
        checks
    }

    fn constant(&self, path: &str, type_: &Type) -> Option<String> {
        let types = TypeWriter { elided_lifetime: "'static", ..self.types };
        self.check("", &types.type_(type_)?, path)
    }

    /// A function with the released signature, which passes its arguments on to `path`.
    fn call(&self, path: &str, function: &'a Function) -> Option<String> {
        let writer = self.with(&function.generics);
        // In a method that borrows `self`, an elided lifetime of the result is that of `self`.
        let tied_to_self = TypeWriter { elided_lifetime: "'this", ..self.types };
        let mut result_types = self.types;
        let mut inputs = String::new();
        let mut names = String::new();
        for (index, (name, type_)) in function.sig.inputs.iter().enumerate() {
            let mut types = self.types;
            if name == "self" && matches!(type_, Type::BorrowedRef { lifetime: None, .. }) {
                types = tied_to_self;
                result_types = tied_to_self;
            }
            inputs += &format!("argument{index}: {}, ", types.type_(type_)?);
            names += &format!("argument{index}, ");
        }
        let output = result_types.result(function.sig.output.as_ref())?;
        let type_parameters = parameters(&function.generics).filter(|each| !is_lifetime(each));
        let turbofish = comma_list(type_parameters, |parameter| Some(parameter.name.clone()))?;
        writer.check(&inputs, &output, &format!("{path}::<{turbofish}>({names})"))
    }

    /// The function `check`, with all generic parameters that are in scope. The lifetime `'owner`
    /// stands for a `'_` in the type of an `impl`, and `'this` for the borrow of `self`.
    fn check(&self, inputs: &str, output: &str, body: &str) -> Option<String> {
        let mut declared = Vec::<&GenericParamDef>::new();
        for parameter in self.generics.iter().flat_map(|generics| parameters(generics)) {
            if declared.iter().all(|earlier| earlier.name != parameter.name) {
                declared.push(parameter);
            }
        }
        declared.sort_by_key(|parameter| !is_lifetime(parameter));
        let declared = comma_list(declared, |parameter| self.types.parameter(parameter))?;
        let all_parameters = format!("'owner, 'this, {declared}{}", self.self_parameter);
        let predicates = self.generics.iter().flat_map(|generics| &generics.where_predicates);
        let predicates = comma_list(predicates, |predicate| self.types.predicate(predicate))?;
        Some(format!(
            "fn check<{all_parameters}>({inputs}) -> {output} where {predicates}{{ {body} }}"
        ))
    }

    fn items(&self, ids: &[Id]) -> impl Iterator<Item = &'a Item> {
        ids.iter().map(|id| &self.types.library.index[id]).filter(|item| !is_internal(item))
    }
}

/// The generic parameters with which `library` declares the struct or the enum `type_`.
fn generics_of_type<'a>(library: &'a Crate, type_: &Type) -> Option<&'a Generics> {
    let Type::ResolvedPath(path) = type_ else { return None };
    match &library.index.get(&path.id)?.inner {
        ItemEnum::Struct(structure) => Some(&structure.generics),
        ItemEnum::Enum(enumeration) => Some(&enumeration.generics),
        _ => None,
    }
}

/// The parameters as they were written, without those that stand for an `impl Trait` or for `'_`.
fn parameters(generics: &Generics) -> impl Iterator<Item = &GenericParamDef> {
    generics.params.iter().filter(|parameter| match parameter.kind {
        GenericParamDefKind::Type { is_synthetic, .. } => !is_synthetic,
        _ => parameter.name != "'_",
    })
}

/// The names of the parameters, as the arguments of a type.
fn arguments(generics: &Generics) -> String {
    parameters(generics).map(|parameter| format!("{}, ", parameter.name)).collect()
}

fn is_lifetime(parameter: &GenericParamDef) -> bool {
    matches!(parameter.kind, GenericParamDefKind::Lifetime { .. })
}

fn name_of(item: &Item) -> &str {
    item.name.as_deref().unwrap_or_default()
}
