//! The words for forms, their parts, checks and values, from which sentences are made.

use super::details::{Check, Names, Offender, ValueKind};
use super::place::{Form, Items, Place, Role};

/// The words for the place of one mistake.
pub(super) struct Wording {
    pub(super) place: Place,
    /// Whether the right interpreter has dynamic scoping.
    pub(super) is_dynamic: bool,
}

impl Wording {
    /// The form of the place, unless the place covers several.
    pub(super) fn form(&self) -> Option<Form> {
        self.place.form()
    }

    /// The subject of a sentence whose mutation does not choose one.
    pub(super) fn usual_subject(&self) -> String {
        match (self.form(), self.place) {
            (Some(form), _) => form_name(form),
            (None, Place::Operators(_)) => "each operator on integers".into(),
            (None, _) => "the interpreter".into(),
        }
    }

    /// The subject for a mistake of division, if it is in more than one form.
    pub(super) fn both_divisions(&self) -> Option<String> {
        self.form().is_none().then(|| "the division of `/` and `%`".into())
    }

    /// The subject for a mistake in `check`, if it is in all forms that make it and those are few.
    pub(super) fn forms_that_make(&self, check: Check) -> Option<String> {
        let forms = match check {
            _ if self.form().is_some() => return None,
            Check::IsNotZero => "each of `/` and `%`",
            Check::IsNotEmpty => "each of `.head` and `.tail`",
            Check::Arity | Check::IsFunction => "a call",
            Check::IsBox => "each of `.get` and `.set`",
            _ => return None,
        };
        Some(forms.into())
    }

    pub(super) fn missing_case(&self) -> &'static str {
        match self.place {
            Place::Everywhere => {
                "fails on most forms, as if it were unfinished or meant for another language"
            }
            _ => "always fails, as if it had no case yet",
        }
    }

    /// The start of a predicate about an argument or a field of LazyRec.
    pub(super) fn evaluates_thunk(&self) -> &'static str {
        match self.form() {
            Some(Form::Field) => "is evaluated",
            Some(_) => "evaluates an argument",
            None => "evaluates an argument or a field",
        }
    }

    pub(super) fn right_scoping(&self) -> &'static str {
        if self.is_dynamic { "dynamic" } else { "static" }
    }

    pub(super) fn wrong_scoping(&self) -> &'static str {
        if self.is_dynamic { "static" } else { "dynamic" }
    }

    /// The part of the form, such as "its left operand".
    pub(super) fn part(&self) -> String {
        let place = self.place;
        let item = |role| if role == Role::Element { "element" } else { "argument" };
        let words = match (place, place.role()) {
            (Place::Items(_, role, Items::First), _) => return format!("its first {}", item(role)),
            (Place::Items(_, role, Items::Later), _) => {
                return format!("each {} but the first", item(role));
            }
            (Place::Items(_, role, Items::Last), _) => return format!("its last {}", item(role)),
            (Place::Items(_, role, Items::Second), _) => {
                return format!("its second {}", item(role));
            }
            (Place::Items(_, role, Items::Third), _) => return format!("its third {}", item(role)),
            (_, None) => "each operand",
            (Place::Part(Form::Def, _), _) => "the expression after its group",
            (_, Some(Role::Left)) => "its left operand",
            (_, Some(Role::Right)) => "its right operand",
            (_, Some(Role::Operand)) => "its operand",
            (_, Some(Role::Condition)) => "its condition",
            (_, Some(Role::Then)) => "its first branch",
            (_, Some(Role::Else)) => "its second branch",
            (_, Some(Role::Element)) => "each element",
            (_, Some(Role::Initial)) => "its initial value",
            (_, Some(Role::Body)) => "its body",
            (_, Some(Role::Callee)) => "its callee",
            (_, Some(Role::Argument)) => "each argument",
            (_, Some(Role::Function)) => "the function's body",
            (_, Some(Role::Handler)) => "its handler expression",
            (_, Some(Role::HandlerCall)) => "the call of its handler",
            (_, Some(Role::Target)) => "its box operand",
            (_, Some(Role::Content)) => "its content",
        };
        words.into()
    }

    /// What fails `check`, such as "a divisor of 0".
    pub(super) fn offence(&self, check: Check, offender: Offender) -> String {
        let place = self.place;
        let what = if place.role().is_some() { self.part() } else { "an operand".into() };
        let of = |callee: Option<ValueKind>| {
            callee.map(|kind| format!(" for {}", noun(kind))).unwrap_or_default()
        };
        let wanted = match (check, offender) {
            (Check::IsBound, _) => return "a free identifier".into(),
            (Check::IsNotZero, _) => return "a divisor of 0".into(),
            (Check::Index, _) => return "an index that is out of range".into(),
            (Check::IsNotEmpty, _) => return "the empty list".into(),
            (Check::HasHandler, _) => return "an exception that no `try` catches".into(),
            (_, Offender::TooMany(callee)) => return format!("too many arguments{}", of(callee)),
            (_, Offender::TooFew(callee)) => return format!("too few arguments{}", of(callee)),
            (Check::Arity, Offender::One(callee)) => {
                return format!("the wrong number of arguments{}", of(Some(callee)));
            }
            (Check::Arity, _) => return "the wrong number of arguments".into(),
            (_, Offender::AnyPair) => {
                return "two operands of one sort that are not integers".into();
            }
            (_, Offender::Pair(kind)) => return format!("{} on both sides", noun(kind)),
            (_, Offender::One(kind)) => return format!("{} as {what}", noun(kind)),
            (Check::IsInteger, _) => "an integer",
            (Check::IsFunction, _) => "a function",
            (Check::IsBox, _) => "a box",
            (Check::IsBoolean, _) => "a boolean",
            (Check::IsTuple, _) => "a tuple",
            (Check::IsList, _) => "a list",
        };
        let operand = match place.role() {
            Some(Role::Left) => "a left operand",
            Some(Role::Right) => "a right operand",
            Some(Role::Condition) => "a condition",
            Some(Role::Callee) => "a callee",
            Some(Role::Handler) => "a handler",
            Some(Role::Initial) => "an initial value",
            _ => "an operand",
        };
        format!("{operand} that is not {wanted}")
    }

    /// The names that a `def` or a field should see.
    pub(super) fn names(&self, names: Names) -> &'static str {
        let is_def = self.form() == Some(Form::Def);
        match (names, is_def) {
            (Names::Outer, _) => "the outer names that are in scope where it is written",
            (Names::Own, _) => "its own name",
            (Names::Later, _) => "the later names of its group",
            (Names::Others, _) => "the other names of its group",
            (Names::Earlier, true) => "the earlier names of its group",
            (Names::Group, true) => "any name of its group, not even its own",
            (Names::Earlier, false) => "the fields to its left",
            (Names::Group, false) => "any field of its record",
        }
    }
}

pub(super) fn form_name(form: Form) -> String {
    let code = match form {
        Form::Add => "+",
        Form::Sub => "-",
        Form::Mul => "*",
        Form::Div => "/",
        Form::Mod => "%",
        Form::Eq => "==",
        Form::Ne => "!=",
        Form::Lt => "<",
        Form::Le => "<=",
        Form::Gt => ">",
        Form::Ge => ">=",
        Form::Not => "!",
        Form::And => "&&",
        Form::Or => "||",
        Form::If => "if",
        Form::Cons => "::",
        Form::IsEmpty => ".isEmpty",
        Form::NonEmpty => ".nonEmpty",
        Form::Head => ".head",
        Form::Tail => ".tail",
        Form::Val => "val",
        Form::Test => "isInstanceOf",
        Form::Vcc => "vcc",
        Form::Return => "return",
        Form::Throw => "throw",
        Form::Try => "try",
        Form::NewBox => "Box",
        Form::GetBox => ".get",
        Form::SetBox => ".set",
        Form::Seq => ";",
        Form::Operation(name) => name,
        Form::Def => return "a `def`".into(),
        Form::Neg => return "a negation".into(),
        Form::Literal => return "a literal".into(),
        Form::Name => return "the lookup of a name".into(),
        Form::Tuple => return "a tuple".into(),
        Form::Proj => return "a projection".into(),
        Form::Pattern => return "a pattern".into(),
        Form::Fun => return "a function".into(),
        Form::Call | Form::Beta => return "a call".into(),
        Form::Field => return "a field".into(),
        Form::Record => return "a record that is applied".into(),
    };
    format!("`{code}`")
}

pub(super) fn noun(kind: ValueKind) -> &'static str {
    match kind {
        ValueKind::Integer => "an integer",
        ValueKind::Negative => "a negative integer",
        ValueKind::Boolean => "a boolean",
        ValueKind::Tuple => "a tuple",
        ValueKind::Nil => "`Nil`",
        ValueKind::List => "a list with elements",
        ValueKind::Function => "a closure",
        ValueKind::Continuation => "a continuation",
        ValueKind::Box => "a box",
        ValueKind::EmptyRecord => "the empty record",
        ValueKind::Record => "a record with fields",
    }
}

pub(super) fn type_name(tested: ValueKind) -> &'static str {
    match tested {
        ValueKind::Integer => "Int",
        ValueKind::Boolean => "Boolean",
        ValueKind::Tuple => "Tuple",
        ValueKind::List => "List",
        _ => "Function",
    }
}
