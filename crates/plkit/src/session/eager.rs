//! Sessions in the languages that have `val`.
//!
//! Definitions are run with a function after them. Its closure then holds their values, whatever
//! form they took.

use std::collections::HashMap;

use plkit_diagnostics::{Result, brief};
use plkit_semantics::RuntimeValue;
use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Address, Name};

use super::{Reply, State};
use crate::{Choice, Env, Lang, Language, Limits, Run, ScopingKind, Span, Store, Variant};
use crate::{bfae, fiber, fvae, xfiber};

const MARKER: &str = "_ => 0";

pub(super) fn state(lang: Lang) -> Option<Box<dyn State>> {
    fn boxed<L: Resumable>(language: L) -> Option<Box<dyn State>> {
        Some(Box::new(Eager { language, markers: HashMap::new() }))
    }
    let scoping = ScopingKind::default();
    match lang {
        Lang::Fvae => boxed(fvae::Fvae::new().with_scoping(scoping)),
        Lang::Bfae => boxed(bfae::Bfae::new().with_scoping(scoping)),
        Lang::Fiber => boxed(fiber::Fiber::new().with_scoping(scoping)),
        Lang::XFiber => boxed(xfiber::XFiber::new().with_scoping(scoping)),
        Lang::LazyRec => None,
    }
}

trait Resumable: Language<Value: RuntimeValue> + Clone {
    fn rescope(self, scoping: ScopingKind) -> Self;

    fn define(self, name: Name, value: Self::Value) -> Self;

    fn captured(value: &Self::Value) -> Option<&Env<Self::Value>>;

    /// The value, and the language afterwards if the run had a lasting effect.
    fn resume(
        &self,
        program: &Node<Self::Form>,
        run: &mut Run,
    ) -> Result<(Self::Value, Option<Self>)> {
        Ok((self.eval(program, run)?, None))
    }
}

struct Eager<L> {
    language: L,
    /// The names defined before each marker so far. A continuation can come back to an old one.
    markers: HashMap<Span, Vec<Name>>,
}

struct Input<F: 'static> {
    program: Node<F>,
    /// For definitions: what ends them, the body of their marker, and their names.
    definitions: Option<(&'static str, Span, Vec<Name>)>,
}

impl<L: Resumable> Eager<L> {
    fn parse(text: &str, limits: &Limits) -> Result<Input<L::Form>> {
        let as_definitions = |end| {
            let program = L::parse(&format!("{text}{end}{MARKER}"), limits).ok()?;
            let (marker, names) = defined(&program)?;
            (marker.start > text.len())
                .then_some(Input { program, definitions: Some((end, marker, names)) })
        };
        let as_expression =
            L::parse(text, limits).map(|program| Input { program, definitions: None });
        as_expression
            .or_else(|error| ["\n", "\n;"].into_iter().find_map(as_definitions).ok_or(error))
    }
}

impl<L: Resumable> State for Eager<L> {
    fn read(&self, text: &str, limits: &Limits) -> Result<bool> {
        Self::parse(text, limits).map(|input| input.definitions.is_some())
    }

    fn enter(&mut self, text: &str, choice: Choice, limits: &Limits) -> Result<Reply> {
        let Input { program, definitions } = Self::parse(text, limits)?;
        self.markers.extend(definitions.clone().map(|(_, marker, names)| (marker, names)));
        let (language, mut run) =
            (self.language.clone().rescope(choice.scoping), Run::new(limits).in_one_source());
        let (value, after) = language.resume(&program, &mut run)?;
        let effect = after.is_some().then(|| format!("({}\n);", text.trim_start()));
        let mut language = after.unwrap_or(language);

        let mut lines = Vec::new();
        match value.origin().and_then(|marker| self.markers.get(&marker)).zip(L::captured(&value)) {
            Some((names, env)) => {
                for (name, value) in names.iter().flat_map(|name| Some((name, env.get(name)?))) {
                    lines.push(format!("{name} = {}", brief(&value)));
                    language = language.define(name.clone(), value);
                }
            }
            None => lines.push(run.print(&value, program.span())?),
        }
        self.language = language;
        Ok(Reply {
            lines,
            change: definitions
                .map(|(end, ..)| format!("{text}{}", end.trim_end_matches('\n')))
                .or(effect),
        })
    }

    fn variant(&self, choice: Choice) -> Variant {
        Variant::new(self.language.clone().rescope(choice.scoping))
    }
}

/// If `program` is definitions and then a function: the body of that, and the names defined.
fn defined<F: Tree>(program: &Node<F>) -> Option<(Span, Vec<Name>)> {
    let (mut node, mut names) = (program.clone(), Vec::new());
    while matches!(node.label(), "Val" | "ValTuple" | "Rec" | "Seq") {
        node.inspect(|part| match part {
            Part::Bind(name) => names.push(name.clone()),
            Part::Unbind(count) => names.truncate(names.len() - count),
            _ => {}
        });
        node = node.children().pop()?;
    }
    let body = node.children().pop().filter(|_| node.to_string() == MARKER)?;
    Some((body.span(), names))
}

/// The methods that are the same in every language but for their types.
macro_rules! with_bindings {
    () => {
        fn rescope(self, scoping: ScopingKind) -> Self {
            self.with_scoping(scoping)
        }

        fn define(self, name: Name, value: Self::Value) -> Self {
            self.with_binding(name, value)
        }
    };
}

impl Resumable for fvae::Fvae<ScopingKind> {
    with_bindings!();

    fn captured(value: &fvae::Value) -> Option<&Env<fvae::Value>> {
        if let fvae::Value::Closure(closure) = value { Some(&closure.env) } else { None }
    }
}

impl Resumable for bfae::Bfae<ScopingKind> {
    with_bindings!();

    fn captured(value: &bfae::Value) -> Option<&Env<bfae::Value>> {
        if let bfae::Value::Closure(closure) = value { Some(&closure.env) } else { None }
    }

    fn resume(&self, program: &bfae::Expr, run: &mut Run) -> Result<(bfae::Value, Option<Self>)> {
        let (value, store) = self.eval_with_store(program, run)?;
        let before = self.store();
        let changed = (0..before.len()).map(Address).any(|at| before.get(at) != store.get(at));
        let defines = matches!(value, bfae::Value::Closure(_)) && store.len() > before.len();
        Ok((value, (changed || defines).then(|| self.clone().with_store(store))))
    }
}

impl Resumable for fiber::Fiber<ScopingKind> {
    with_bindings!();

    fn captured(value: &fiber::Value) -> Option<&Env<fiber::Value>> {
        if let fiber::Value::Function(function) = value { Some(&function.0.env) } else { None }
    }
}

impl Resumable for xfiber::XFiber<ScopingKind> {
    with_bindings!();

    fn captured(value: &xfiber::Value) -> Option<&Env<xfiber::Value>> {
        let xfiber::Value::Function(function) = value else { return None };
        if let xfiber::Function::Closure(closure) = &**function { Some(&closure.env) } else { None }
    }
}
