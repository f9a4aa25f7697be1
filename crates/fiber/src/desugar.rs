//! From the concrete syntax to the core tree.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::{convert::Infallible, fmt};

use plkit_diagnostics::{Result, Span};
use plkit_syntax::{LimitChecker, Part, Tree};
use plkit_values::{Int, Name, recurse};

use crate::{BinaryOp, Core, CoreForm, Expr, Form, Lambda, ListOp, Operation, Primitive};
use crate::{UnaryOp, Written};

/// Rewrites the sugar of `expr` into core forms.
///
/// The names that it makes up are `x₀`, `x₁` and `x₂`, which no text can have. Where a tree that
/// was built by hand has one of them, primes are added until it is fresh.
///
/// ```
/// let program = plkit_fiber::parse("!done")?;
/// assert_eq!(plkit_fiber::desugar(&program).to_string(), "if (done) false else true");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
pub fn desugar(expr: &Expr) -> Core {
    Desugarer::new(expr, None).expr(expr)
}

/// The forms that an extension adds to FIBER, and how they desugar.
pub trait Sugar: Tree<Form<Self>> {
    /// The forms that the extension adds to the core tree.
    type Core: Tree<CoreForm<Self::Core>>;

    /// Desugars this form, which was written at `span`.
    fn desugar(&self, span: Span, desugarer: &Desugarer) -> CoreForm<Self::Core>;

    /// Finishes the desugared body of a function.
    fn function_body(body: Core<Self::Core>, _desugarer: &Desugarer) -> Core<Self::Core> {
        body
    }
}

/// The desugaring rules, with the names that they make up for one program.
pub struct Desugarer<'w> {
    /// The program's own names, which are gathered only if one has to be made up.
    taken: OnceCell<HashSet<Name>>,
    gather: Box<Gather>,
    /// What every made-up name ends in, if it is to be one that a program could write.
    suffix: Option<String>,
    /// The names for a tuple and for two operands.
    temporaries: OnceCell<[Name; 3]>,
    checker: Option<&'w LimitChecker>,
}

type Gather = dyn Fn(Option<&LimitChecker>) -> HashSet<Name>;

impl<'w> Desugarer<'w> {
    /// A desugarer for `program`, which gives up when `checker` finds a limit exceeded.
    pub fn new<X: Sugar>(program: &Expr<X>, checker: Option<&'w LimitChecker>) -> Self {
        let program = program.clone();
        let gather = move |checker: Option<&LimitChecker>| {
            let mut taken = HashSet::new();
            let nodes = program.walk().map(|(node, _)| node);
            for node in
                nodes.take_while(|node| checker.is_none_or(|checker| checker.allows(node.span())))
            {
                node.inspect(|part| {
                    if let Part::Use(name) | Part::Bind(name) = part {
                        taken.insert(name.clone());
                    }
                });
            }
            taken
        };
        Self {
            taken: OnceCell::new(),
            gather: Box::new(gather),
            suffix: None,
            temporaries: OnceCell::new(),
            checker,
        }
    }

    /// Makes up only names that could be written, so that the printed core tree is again a program.
    pub fn printable(self) -> Self {
        let underscores = |name: &Name| name.len() - name.trim_end_matches('_').len();
        let suffix = "_".repeat(self.taken().iter().map(underscores).max().unwrap_or(0) + 1);
        Self { suffix: Some(suffix), temporaries: OnceCell::new(), ..self }
    }

    /// `⟦program⟧`, unless a limit stops the work.
    ///
    /// # Errors
    ///
    /// `limit exceeded`.
    pub fn program<X: Sugar>(&self, program: &Expr<X>) -> Result<Core<X::Core>> {
        let core = self.expr(program);
        self.checker.map_or(Ok(()), LimitChecker::verdict).map(|()| core)
    }

    /// A name like `stem` that the program does not have. It is the same each time.
    pub fn fresh(&self, stem: &str) -> Name {
        let mut name = format!("{stem}{}", self.suffix.as_deref().unwrap_or_default());
        while self.taken().contains(name.as_str()) {
            name.push('′');
        }
        name.into()
    }

    /// `⟦expr⟧`
    pub fn expr<X: Sugar>(&self, expr: &Expr<X>) -> Core<X::Core> {
        let form = if self.may_enter(expr) { recurse(|| self.form(expr)) } else { CoreForm::Nil };
        Core::new(form, expr.span())
    }

    fn taken(&self) -> &HashSet<Name> {
        self.taken.get_or_init(|| (self.gather)(self.checker))
    }

    fn temporaries(&self) -> &[Name; 3] {
        let stems =
            if self.suffix.is_some() { ["x0", "x1", "x2"] } else { ["x₀", "x₁", "x₂"] };
        self.temporaries.get_or_init(|| stems.map(|stem| self.fresh(stem)))
    }

    fn may_enter<X>(&self, expr: &Expr<X>) -> bool {
        self.checker.is_none_or(|checker| checker.allows(expr.span()))
    }

    fn all<X: Sugar>(&self, exprs: &[Expr<X>]) -> Vec<Core<X::Core>> {
        let mut cores = Vec::with_capacity(exprs.len());
        cores.extend(
            exprs.iter().take_while(|expr| self.may_enter(expr)).map(|expr| self.expr(expr)),
        );
        cores
    }

    fn form<X: Sugar>(&self, expr: &Expr<X>) -> CoreForm<X::Core> {
        let at = |written| Site { span: expr.span(), written };
        let core = |expr| self.expr(expr);
        match expr.form() {
            Form::Unary(op @ UnaryOp::Neg, operand) => {
                at(Written::Unary(*op)).negate(core(operand))
            }
            Form::Unary(op @ UnaryOp::Not, operand) => at(Written::Unary(*op)).not(core(operand)),
            Form::Binary(op, left, right) => self.binary(*op, expr.span(), core(left), core(right)),
            Form::Member(list, op) => {
                let site = at(Written::Member(*op));
                match op {
                    ListOp::IsEmpty => CoreForm::IsEmpty(core(list), site.written),
                    ListOp::NonEmpty => {
                        site.not(site.node(CoreForm::IsEmpty(core(list), site.written)))
                    }
                    ListOp::Head => CoreForm::Head(core(list)),
                    ListOp::Tail => CoreForm::Tail(core(list)),
                }
            }
            Form::ValTuple(names, init, body) => self.pattern(names, core(init), core(body)),

            Form::Id(name) => CoreForm::Id(name.clone()),
            Form::Int(number) => CoreForm::Int(number.clone()),
            Form::Bool(truth) => CoreForm::Bool(*truth),
            Form::If(test, yes, no) => CoreForm::If(core(test), core(yes), core(no), Written::If),
            Form::Tuple(elements) => CoreForm::Tuple(self.all(elements)),
            Form::Proj(tuple, index) => CoreForm::Proj(core(tuple), index.clone(), Written::Proj),
            Form::Nil => CoreForm::Nil,
            Form::Val(name, init, body) => CoreForm::Val(name.clone(), core(init), core(body)),
            Form::Fun(lambda) => CoreForm::Fun(self.lambda(lambda)),
            Form::Rec(functions, body) => {
                let functions =
                    functions.iter().map(|(name, function)| (name.clone(), self.lambda(function)));
                CoreForm::Rec(functions.collect(), core(body))
            }
            Form::App(callee, arguments) => CoreForm::App(core(callee), self.all(arguments)),
            Form::Test(tested, ty) => CoreForm::Test(core(tested), *ty),
            Form::Extension(form) => form.desugar(expr.span(), self),
        }
    }

    fn lambda<X: Sugar>(&self, lambda: &Lambda<Form<X>>) -> Lambda<CoreForm<X::Core>> {
        let body = X::function_body(self.expr(&lambda.body), self);
        Lambda { params: lambda.params.clone(), body }
    }

    fn binary<X>(&self, op: BinaryOp, span: Span, left: Core<X>, right: Core<X>) -> CoreForm<X> {
        let site = Site { span, written: Written::Binary(op) };
        match op {
            BinaryOp::Sub => site.op(Primitive::Add, left, site.node(site.negate(right))),
            BinaryOp::Ne => site.not(site.node(site.op(Primitive::Eq, left, right))),
            BinaryOp::Le => self.at_most(site, left, right),
            BinaryOp::Gt => site.not(site.node(self.at_most(site, left, right))),
            BinaryOp::Ge => site.not(site.node(site.op(Primitive::Lt, left, right))),
            BinaryOp::And => CoreForm::If(left, right, site.boolean(false), site.written),
            BinaryOp::Or => site.or(left, right),

            BinaryOp::Add => site.op(Primitive::Add, left, right),
            BinaryOp::Mul => site.op(Primitive::Mul, left, right),
            BinaryOp::Div => site.op(Primitive::Div, left, right),
            BinaryOp::Mod => site.op(Primitive::Mod, left, right),
            BinaryOp::Eq => site.op(Primitive::Eq, left, right),
            BinaryOp::Lt => site.op(Primitive::Lt, left, right),
            BinaryOp::Cons => CoreForm::Cons(left, right),
        }
    }

    /// `val x₁ = left; val x₂ = right; x₁ == x₂ || x₁ < x₂`
    fn at_most<X>(&self, site: Site, left: Core<X>, right: Core<X>) -> CoreForm<X> {
        let [_, first, second] = self.temporaries();
        let compare = |primitive| {
            site.node(site.op(primitive, variable(first, &left), variable(second, &right)))
        };
        let test = site.node(site.or(compare(Primitive::Eq), compare(Primitive::Lt)));
        CoreForm::Val(first.clone(), left, site.node(CoreForm::Val(second.clone(), right, test)))
    }

    /// `val x₀ = init; val a = x₀._1; val b = x₀._2; …; body`
    fn pattern<X>(&self, names: &[Name], init: Core<X>, mut body: Core<X>) -> CoreForm<X> {
        let site = Site { span: init.span(), written: Written::Pattern };
        let [tuple, ..] = self.temporaries();
        for (position, name) in names.iter().enumerate().rev() {
            let index = Int::from(position as i64 + 1);
            let element = site.node(CoreForm::Proj(variable(tuple, &init), index, site.written));
            body = site.node(CoreForm::Val(name.clone(), element, body));
        }
        CoreForm::Val(tuple.clone(), init, body)
    }
}

impl fmt::Debug for Desugarer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Desugarer").finish_non_exhaustive()
    }
}

/// A made-up variable, placed where the expression that it stands for was written.
fn variable<X>(name: &Name, stands_for: &Core<X>) -> Core<X> {
    Core::new(CoreForm::Id(name.clone()), stands_for.span())
}

/// A piece of sugar. The core forms that replace it keep its place and its operator.
#[derive(Clone, Copy)]
struct Site {
    span: Span,
    written: Written,
}

impl Site {
    /// `operand * -1`
    fn negate<X>(self, operand: Core<X>) -> CoreForm<X> {
        self.op(Primitive::Mul, operand, self.node(CoreForm::Int((-1).into())))
    }

    /// `if (operand) false else true`
    fn not<X>(self, operand: Core<X>) -> CoreForm<X> {
        CoreForm::If(operand, self.boolean(false), self.boolean(true), self.written)
    }

    /// `if (left) true else right`
    fn or<X>(self, left: Core<X>, right: Core<X>) -> CoreForm<X> {
        CoreForm::If(left, self.boolean(true), right, self.written)
    }

    fn op<X>(self, primitive: Primitive, left: Core<X>, right: Core<X>) -> CoreForm<X> {
        CoreForm::Op(Operation { primitive, left, right, written: self.written })
    }

    fn boolean<X>(self, truth: bool) -> Core<X> {
        self.node(CoreForm::Bool(truth))
    }

    fn node<X>(self, form: CoreForm<X>) -> Core<X> {
        Core::new(form, self.span)
    }
}

impl Sugar for Infallible {
    type Core = Self;

    fn desugar(&self, _: Span, _: &Desugarer) -> CoreForm {
        match *self {}
    }
}
