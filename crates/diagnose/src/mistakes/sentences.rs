//! Mistakes in words.

use super::place::{Form, Items, Place, Role};
use super::{Check, Mistake, Mutation, Names, Offender, ValueKind};

/// One sentence for the mistake that a program has `shown`, in an interpreter whose scoping should be
/// dynamic or static. It also lists the other forms of `cause` of which the same can be said.
pub(crate) fn sentence(shown: Mistake, cause: &[Mistake], is_dynamic: bool) -> String {
    let (subject, predicate) = clause(shown, is_dynamic);
    let mut others = Vec::new();
    for mistake in cause {
        let (other, other_predicate) = clause(*mistake, is_dynamic);
        if other_predicate == predicate && other != subject && !others.contains(&other) {
            others.push(other);
        }
    }
    let others = match &others[..] {
        [] => return format!("{subject} {predicate}"),
        [only] => only.clone(),
        [earlier @ .., last] => format!("{} and {last}", earlier.join(", ")),
    };
    format!("{subject} {predicate}, and the same goes for {others}")
}

/// A subject and its predicate.
fn clause(Mistake { mutation, place }: Mistake, is_dynamic: bool) -> (String, String) {
    let (form, part) = (place.form(), part(place));
    let [right, wrong] = if is_dynamic { ["dynamic", "static"] } else { ["static", "dynamic"] };
    let subject = match (mutation, form, place) {
        (Mutation::Misprints(sort), ..) => noun(sort).into(),
        (Mutation::Misjudges(tested, _), ..) => format!("`isInstanceOf[{}]`", type_name(tested)),
        (
            Mutation::OnlyEscapes
            | Mutation::JumpsOnce
            | Mutation::JumpReturns
            | Mutation::DoesNotJump,
            ..,
        )
        | (Mutation::JumpKeepsHandler | Mutation::JumpLosesHandler, ..) => "a continuation".into(),
        (Mutation::KeepsOuter, Some(Form::Call | Form::Beta), _) => "a parameter".into(),
        (Mutation::Unreadable, None, Place::Everywhere)
        | (Mutation::RefusesBlanksAroundArrow | Mutation::RefusesLargeLiterals, ..) => {
            "the parser".into()
        }
        (Mutation::CountsEarly(callee), ..) => format!("a call of {}", noun(callee)),
        (Mutation::CallsContinuationTwice, _, Place::Part(..)) => "a jump".into(),
        (Mutation::CatchesErrors, ..) => self::subject(Form::Try),
        (_, Some(form), _) => subject(form),
        (Mutation::Floors | Mutation::Euclidean | Mutation::Floats, ..) => {
            "the division of `/` and `%`".into()
        }
        (
            Mutation::Accepts(check, _) | Mutation::Crashes(check, _) | Mutation::Mislabels(check),
            ..,
        ) if let Some(forms) = checkers(check) => forms.into(),
        (.., Place::Operators(_)) => "each operator on integers".into(),
        _ => "the interpreter".into(),
    };
    let evaluates = match form {
        Some(Form::Field) => "is evaluated",
        Some(_) => "evaluates an argument",
        None => "evaluates an argument or a field",
    };
    let predicate = match mutation {
        Mutation::Missing | Mutation::Unfinished if place == Place::Everywhere => {
            "fails on most forms, as if it were unfinished or meant for another language".into()
        }
        Mutation::Unreadable if place == Place::Everywhere => {
            "refuses most forms, as if it were meant for another language".into()
        }
        Mutation::Missing | Mutation::Unfinished => "always fails, as if it had no case yet".into(),
        Mutation::Unreadable => "is not understood by the parser".into(),
        Mutation::RefusesBlanksAroundArrow => "refuses `->` with blanks around it".into(),
        Mutation::RefusesLargeLiterals => "refuses an integer that needs more than 32 bits".into(),
        Mutation::Misprints(_) => "does not print as the specification has it".into(),

        Mutation::ChecksEarly => match form {
            Some(Form::Call) => {
                "checks that its callee is a function before the arguments have run"
            }
            Some(Form::Throw) => "checks that there is a handler before its operand has run",
            _ if place.role() == Some(Role::Right) => {
                "checks its right operand before the left one has run"
            }
            _ => "checks its left operand before the right one has run",
        }
        .into(),
        Mutation::ChecksLate => format!("checks {part} only after the next operand has run"),
        Mutation::CountsEarly(_) => "checks the number of arguments before they have run".into(),
        Mutation::Accepts(check, offender) => {
            format!("lacks a check: it goes on with {}", offence(check, offender, place))
        }
        Mutation::Crashes(check, offender) => format!(
            "crashes on {}, where it should raise `PLError`",
            offence(check, offender, place)
        ),
        Mutation::PrintsCycle => {
            "crashes on an error that involves a `def`, as if the message printed its cyclic closure".into()
        }
        Mutation::Mislabels(check) => format!(
            "reports another kind of error than `{}` for {}",
            check.kind(),
            offence(check, Offender::Any, place)
        ),
        Mutation::Rejects(sort) if place.role().is_none() => format!("refuses {}", noun(sort)),
        Mutation::Rejects(sort) => format!("refuses {} as {part}", noun(sort)),
        Mutation::CatchesErrors => format!(
            "catches a run-time error{}, as if it were thrown",
            form.map(|form| format!(" of {}", self::subject(form))).unwrap_or_default()
        ),

        Mutation::Backwards => match form {
            Some(Form::Call) => "evaluates from the right: its arguments before its callee",
            Some(Form::Tuple) => "evaluates its elements from the right",
            Some(Form::SetBox) => "evaluates the new content before the box",
            None if place == Place::Everywhere => "evaluates operands from the right",
            _ => "evaluates its right operand before the left one",
        }
        .into(),
        Mutation::ArgumentsBackwards => "evaluates its arguments from the right".into(),
        Mutation::CalleeLast => "evaluates its arguments before its callee".into(),
        Mutation::Swaps => match form {
            Some(Form::Call) => "binds its arguments to the parameters in reverse",
            Some(Form::Tuple) => "has its elements in reverse",
            Some(Form::If | Form::Operation("cond")) => "takes the wrong branch",
            _ => "has its operands the wrong way round",
        }
        .into(),
        Mutation::RunsAll if matches!(form, Some(Form::And | Form::Or)) => {
            "evaluates its right operand also when the left one decides".into()
        }
        Mutation::RunsAll => "evaluates both branches".into(),
        Mutation::SkipsAfterZero => "skips its right operand when the left one is 0".into(),
        Mutation::Twice { .. } => format!("evaluates {part} twice, which can take exponential time"),
        Mutation::TwiceFor(sort) => {
            format!("evaluates {part} twice when it is {}, which can take exponential time", noun(sort))
        }
        Mutation::CallsContinuationTwice => {
            "calls its continuation twice, which can take exponential time".into()
        }
        Mutation::Delays if form == Some(Form::Seq) => "does not evaluate its left operand".into(),
        Mutation::Delays => format!("evaluates {part} only where the name is used, and each time"),
        Mutation::EvaluatesEagerly => format!("{evaluates} before it is needed"),
        Mutation::Forgets => format!("{evaluates} again at each use, which can take exponential time"),

        Mutation::Floors if form == Some(Form::Mod) => {
            "has the sign of the divisor, not of the dividend".into()
        }
        Mutation::Floors => "rounds a quotient down, not toward zero".into(),
        Mutation::Euclidean => "rounds so that a remainder is never negative".into(),
        Mutation::Wraps(bits) | Mutation::WrapsOperands(bits) => {
            format!("keeps only {bits} bits of an integer")
        }
        Mutation::Floats => "works in floating point, which is not exact for large integers".into(),
        Mutation::GivesFloat => "gives a floating-point number such as `1.0`, as Python's `/` does".into(),
        Mutation::ActsAs(other) => format!("does what {} does", self::subject(other)),
        Mutation::Misjudges(_, sort) => format!("gives the wrong answer for {}", noun(sort)),
        Mutation::Misreads(ValueKind::EmptyRecord) => "takes the empty record for true".into(),
        Mutation::Misreads(ValueKind::Integer) => "takes the wrong branch for an integer".into(),
        Mutation::Misreads(sort) => format!("takes {} for false", noun(sort)),
        Mutation::CountsFromZero => "counts the elements from 0, not from 1".into(),
        Mutation::MissesLast => "takes the index of the last element to be out of range".into(),
        Mutation::NeedsExactLength => "refuses a tuple that has more elements than it has names".into(),
        Mutation::NeedsBoolean => {
            "needs a boolean as its right operand, where any value will do".into()
        }

        Mutation::WrongScoping => format!("uses {wrong} scoping, where it should use {right} scoping"),
        Mutation::SeesCaller => {
            "lets the body see both the closure's names and, under them, the caller's".into()
        }
        Mutation::PrefersCaller => {
            "lets the body see both the caller's names and, under them, the closure's".into()
        }
        Mutation::SwitchesScoping => {
            format!("evaluates {part} with the {wrong}ally scoped interpreter")
        }
        Mutation::KeepsOuter => "does not hide an outer binding of the same name".into(),
        Mutation::Overwrites => {
            "changes an environment in place, so that its binding outlives its scope".into()
        }
        Mutation::SeesCallee => {
            "evaluates an argument in the closure's environment, not the caller's".into()
        }
        Mutation::SeesParameters => "evaluates an argument with the earlier parameters already bound".into(),
        Mutation::SeesItself => "lets its initial value see its own name".into(),
        Mutation::SeesUser => {
            format!("{evaluates} with the names of where it is used, not of where it was written")
        }
        Mutation::Hides(names) => format!("does not see {}", hidden(names, form == Some(Form::Def))),
        Mutation::SeesLater => "sees the fields to its right".into(),
        Mutation::HidesParameter => "has its own name hide a parameter of that name".into(),
        Mutation::LosesNames => format!("evaluates {part} in the empty environment"),
        Mutation::FirstFieldWins => "prefers the first of two fields of one name".into(),
        Mutation::ReachesOne => "shows its fields only to the first expression after it".into(),
        Mutation::ReachesPastBrackets => "shows its fields also past a closing bracket".into(),
        Mutation::OpensOnlyFields => {
            "hides all names of the place where it is applied, not only its fields".into()
        }
        Mutation::OpensItsScope => {
            "brings along the outer names of the place where it was written".into()
        }

        Mutation::LosesHandler => format!("loses the exception handler in {part}"),
        Mutation::KeepsHandler if place.role().is_none() => "catches what its own handler throws".into(),
        Mutation::KeepsHandler => format!("is still in force in {part}, and so catches its own throw"),
        Mutation::KeepsBirthHandler => {
            "uses the handler that was active when the function was defined, not the caller's".into()
        }
        Mutation::KeepsOuterHandler => "does not replace an outer handler".into(),
        Mutation::HandlerStays => "leaves its handler in force after its body has ended".into(),
        Mutation::JumpKeepsHandler | Mutation::JumpLosesHandler => {
            "keeps the handler of the jump, and does not bring back its own".into()
        }
        Mutation::HandlerFirst => {
            "evaluates its handler before its body, and not only on a throw".into()
        }
        Mutation::SeesThrower => "evaluates its handler in the environment of the `throw`".into(),
        Mutation::Resumes => "gives the handler's result to the `throw`, which then goes on".into(),
        Mutation::IgnoresContinuationAsHandler(_) => "ignores a handler that is a continuation".into(),
        Mutation::DropsContinuation => {
            format!("drops its continuation in {part}, whose value ends the program")
        }
        Mutation::RunsApart => format!(
            "evaluates {part} with an empty continuation, so that a jump from there comes back"
        ),
        Mutation::OnlyEscapes => "cannot be entered again after its `vcc` has ended".into(),
        Mutation::JumpsOnce => "works only once".into(),
        Mutation::JumpReturns => {
            "comes back to its caller, and does not drop the current continuation".into()
        }
        Mutation::DoesNotJump => "gives its argument to its caller, and does not jump".into(),

        Mutation::LosesWrites { .. } => format!("loses the store that {part} leaves, with its writes"),
        Mutation::DoesNotWrite { .. } => {
            "gives back the store that it started with, and so loses writes".into()
        }
        Mutation::WritesToCopy => "does not change the box".into(),
        Mutation::ReadsOld => "reads from the store as it was before its operand ran".into(),
        Mutation::GivesOld => "gives the old content, not the new one".into(),
        Mutation::GivesFirst if form == Some(Form::SetBox) => {
            "gives the box, not its new content".into()
        }
        Mutation::GivesFirst => "gives the value of its left operand".into(),
        Mutation::AddressEarly => {
            "chooses its address before its content has run, which may take it".into()
        }
        Mutation::ReusesAddress => "takes an address that is in use".into(),
    };
    (subject, predicate)
}

fn subject(form: Form) -> String {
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

fn part(place: Place) -> String {
    let item = |role| if role == Role::Element { "element" } else { "argument" };
    let words = match (place, place.role()) {
        (Place::Items(_, role, Items::First), _) => return format!("its first {}", item(role)),
        (Place::Items(_, role, Items::Later), _) => {
            return format!("each {} but the first", item(role));
        }
        (Place::Items(_, role, Items::Last), _) => return format!("its last {}", item(role)),
        (Place::Items(_, role, Items::Second), _) => return format!("its second {}", item(role)),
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

/// The forms that make `check`, if they are few.
fn checkers(check: Check) -> Option<&'static str> {
    match check {
        Check::IsNotZero => Some("each of `/` and `%`"),
        Check::IsNotEmpty => Some("each of `.head` and `.tail`"),
        Check::Arity | Check::IsFunction => Some("a call"),
        Check::IsBox => Some("each of `.get` and `.set`"),
        _ => None,
    }
}

/// What fails `check`.
fn offence(check: Check, offender: Offender, place: Place) -> String {
    let what = if place.role().is_some() { part(place) } else { "an operand".into() };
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
        (_, Offender::AnyPair) => return "two operands of one sort that are not integers".into(),
        (_, Offender::Pair(sort)) => return format!("{} on both sides", noun(sort)),
        (_, Offender::One(sort)) => return format!("{} as {what}", noun(sort)),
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

fn hidden(names: Names, is_def: bool) -> &'static str {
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

fn noun(sort: ValueKind) -> &'static str {
    match sort {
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

fn type_name(tested: ValueKind) -> &'static str {
    match tested {
        ValueKind::Integer => "Int",
        ValueKind::Boolean => "Boolean",
        ValueKind::Tuple => "Tuple",
        ValueKind::List => "List",
        _ => "Function",
    }
}
