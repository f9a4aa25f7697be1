//! Misuses of the derive macros. The script `check` compares the compiler's errors with the comments.

use plkit_syntax::{Node, Operator, Print, Tree};
use plkit_values::Name;

const PLUS: Operator = Operator::left("+", 1);

#[derive(Clone, Tree, Print)]
enum Form {
    #[print("0")]
    Zero,
}

type Expr = Node<Form>;

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum NameWithoutRole {
    Id(Name), // error: `#[tree(uses)]`
}

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum MisspeltRole {
    Fun(#[tree(bind)] Name, Expr), // error: a field has `binds`
}

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum TwoRoles {
    Fun(#[tree(binds, uses)] Name, Expr), // error: only one role
}

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum ScopeIsMissing {
    Fun(#[tree(binds = body)] Name, Expr), // error: no such field
}

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum ScopeIsEarlier {
    Where(Expr, #[tree(binds = 0)] Name), // error: must be a later field
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
enum BinderIsNoName {
    #[print("{0} => {1}")]
    Fun(
        #[tree(binds)] String, // error: mismatched types
        Expr,
    ),
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
enum ChildIsNoNode {
    #[print("say({0})")]
    Text(String), // error: must be a subexpression
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
enum AnnotationWithoutAttribute {
    #[print("cast({0}, {1})")]
    Cast(Expr, Node<Self>), // error: must be a subexpression
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
enum AnnotationIsNoTree {
    #[print("{0} as {1}")]
    Cast(Expr, #[tree(annotation)] String), // error: Annotation
}

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum DefinitionWithoutBody {
    #[tree(definition)]
    Import(#[tree(binds)] Name), // error: the last field of a definition
}

#[derive(Clone, Tree)]
#[tree(form = Form)]
enum IncludeOfTwo {
    #[tree(include)]
    Both(Form, Form), // error: exactly one field
}

#[derive(Print)]
enum WithoutTemplate {
    Unit, // error: say how this form prints
}

#[derive(Print)]
enum UnknownField {
    #[print("Box({1})")] // error: no field `1`
    NewBox(Expr),
}

#[derive(Print)]
enum ForgottenField {
    #[print("({0}, _)")] // error: leaves out the field `{1}`
    Pair(Expr, Expr),
}

#[derive(Print)]
enum OpenBrace {
    #[print("{ {0}")] // error: `{{`
    Block(Expr),
}

#[derive(Print)]
enum OperatorAsTemplate {
    #[print("{0} - {1}")] // error: needs a precedence
    Sub(Expr, Expr),
}

#[derive(Print)]
enum InfixWithOneChild {
    #[print(infix = PLUS)]
    Add(Expr), // error: exactly two children
}

#[derive(Print)]
enum InfixWithoutOperator {
    #[print(infix = "+")] // error: mismatched types
    Add(Expr, Expr),
}
