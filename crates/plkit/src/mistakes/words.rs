//! Mistakes in words.

use super::place::{Form, Items, Place, Role};
use super::{Check, Mistake, Names, Offender, Slip, Sort};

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
fn clause(Mistake { slip, place }: Mistake, is_dynamic: bool) -> (String, String) {
    let (form, part) = (place.form(), part(place));
    let [right, wrong] = if is_dynamic { ["dynamic", "static"] } else { ["static", "dynamic"] };
    let subject = match (slip, form, place) {
        (Slip::Misprints(sort), ..) => noun(sort).into(),
        (Slip::Misjudges(tested, _), ..) => format!("`isInstanceOf[{}]`", type_name(tested)),
        (Slip::OnlyEscapes | Slip::JumpsOnce | Slip::JumpReturns | Slip::DoesNotJump, ..)
        | (Slip::JumpKeepsHandler | Slip::JumpLosesHandler, ..) => "a continuation".into(),
        (Slip::KeepsOuter, Some(Form::Call | Form::Beta), _) => "a parameter".into(),
        (Slip::Unreadable, None, Place::Everywhere)
        | (Slip::RefusesBlanksAroundArrow | Slip::RefusesLargeLiterals, ..) => "the parser".into(),
        (Slip::CountsEarly(callee), ..) => format!("a call of {}", noun(callee)),
        (Slip::CallsContinuationTwice, _, Place::Part(..)) => "a jump".into(),
        (Slip::CatchesErrors, ..) => self::subject(Form::Try),
        (_, Some(form), _) => subject(form),
        (Slip::Floors | Slip::Euclidean | Slip::Floats, ..) => "the division of `/` and `%`".into(),
        (Slip::Accepts(check, _) | Slip::Crashes(check, _) | Slip::Mislabels(check), ..)
            if let Some(forms) = checkers(check) =>
        {
            forms.into()
        }
        (.., Place::Operators(_)) => "each operator on integers".into(),
        _ => "the interpreter".into(),
    };
    let evaluates = match form {
        Some(Form::Field) => "is evaluated",
        Some(_) => "evaluates an argument",
        None => "evaluates an argument or a field",
    };
    let predicate = match slip {
        Slip::Missing | Slip::Unfinished if place == Place::Everywhere => {
            "fails on most forms, as if it were unfinished or meant for another language".into()
        }
        Slip::Unreadable if place == Place::Everywhere => {
            "refuses most forms, as if it were meant for another language".into()
        }
        Slip::Missing | Slip::Unfinished => "always fails, as if it had no case yet".into(),
        Slip::Unreadable => "is not understood by the parser".into(),
        Slip::RefusesBlanksAroundArrow => "refuses `->` with blanks around it".into(),
        Slip::RefusesLargeLiterals => "refuses an integer that needs more than 32 bits".into(),
        Slip::Misprints(_) => "does not print as the specification has it".into(),

        Slip::ChecksEarly => match form {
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
        Slip::ChecksLate => format!("checks {part} only after the next operand has run"),
        Slip::CountsEarly(_) => "checks the number of arguments before they have run".into(),
        Slip::Accepts(check, offender) => {
            format!("lacks a check: it goes on with {}", offence(check, offender, place))
        }
        Slip::Crashes(check, offender) => format!(
            "crashes on {}, where it should raise `PLError`",
            offence(check, offender, place)
        ),
        Slip::PrintsCycle => {
            "crashes on an error that involves a `def`, as if the message printed its cyclic closure".into()
        }
        Slip::Mislabels(check) => format!(
            "reports another kind of error than `{}` for {}",
            check.kind(),
            offence(check, Offender::Any, place)
        ),
        Slip::Rejects(sort) if place.role().is_none() => format!("refuses {}", noun(sort)),
        Slip::Rejects(sort) => format!("refuses {} as {part}", noun(sort)),
        Slip::CatchesErrors => format!(
            "catches a run-time error{}, as if it were thrown",
            form.map(|it| format!(" of {}", self::subject(it))).unwrap_or_default()
        ),

        Slip::Backwards => match form {
            Some(Form::Call) => "evaluates from the right: its arguments before its callee",
            Some(Form::Tuple) => "evaluates its elements from the right",
            Some(Form::SetBox) => "evaluates the new content before the box",
            None if place == Place::Everywhere => "evaluates operands from the right",
            _ => "evaluates its right operand before the left one",
        }
        .into(),
        Slip::ArgumentsBackwards => "evaluates its arguments from the right".into(),
        Slip::CalleeLast => "evaluates its arguments before its callee".into(),
        Slip::Swaps => match form {
            Some(Form::Call) => "binds its arguments to the parameters in reverse",
            Some(Form::Tuple) => "has its elements in reverse",
            Some(Form::If | Form::Operation("cond")) => "takes the wrong branch",
            _ => "has its operands the wrong way round",
        }
        .into(),
        Slip::RunsAll if matches!(form, Some(Form::And | Form::Or)) => {
            "evaluates its right operand also when the left one decides".into()
        }
        Slip::RunsAll => "evaluates both branches".into(),
        Slip::SkipsAfterZero => "skips its right operand when the left one is 0".into(),
        Slip::Twice { .. } => format!("evaluates {part} twice, which can take exponential time"),
        Slip::TwiceFor(sort) => {
            format!("evaluates {part} twice when it is {}, which can take exponential time", noun(sort))
        }
        Slip::CallsContinuationTwice => {
            "calls its continuation twice, which can take exponential time".into()
        }
        Slip::Delays if form == Some(Form::Seq) => "does not evaluate its left operand".into(),
        Slip::Delays => format!("evaluates {part} only where the name is used, and each time"),
        Slip::Hurries => format!("{evaluates} before it is needed"),
        Slip::Forgets => format!("{evaluates} again at each use, which can take exponential time"),

        Slip::Floors if form == Some(Form::Mod) => {
            "has the sign of the divisor, not of the dividend".into()
        }
        Slip::Floors => "rounds a quotient down, not toward zero".into(),
        Slip::Euclidean => "rounds so that a remainder is never negative".into(),
        Slip::Wraps(bits) | Slip::WrapsOperands(bits) => {
            format!("keeps only {bits} bits of an integer")
        }
        Slip::Floats => "works in floating point, which is not exact for large integers".into(),
        Slip::GivesFloat => "gives a floating-point number such as `1.0`, as Python's `/` does".into(),
        Slip::ActsAs(other) => format!("does what {} does", self::subject(other)),
        Slip::Misjudges(_, sort) => format!("gives the wrong answer for {}", noun(sort)),
        Slip::Misreads(Sort::EmptyRecord) => "takes the empty record for true".into(),
        Slip::Misreads(Sort::Integer) => "takes the wrong branch for an integer".into(),
        Slip::Misreads(sort) => format!("takes {} for false", noun(sort)),
        Slip::CountsFromZero => "counts the elements from 0, not from 1".into(),
        Slip::MissesLast => "takes the index of the last element to be out of range".into(),
        Slip::NeedsExactLength => "refuses a tuple that has more elements than it has names".into(),
        Slip::NeedsBoolean => {
            "needs a boolean as its right operand, where any value will do".into()
        }

        Slip::WrongScoping => format!("uses {wrong} scoping, where it should use {right} scoping"),
        Slip::SeesCaller => {
            "lets the body see both the closure's names and, under them, the caller's".into()
        }
        Slip::PrefersCaller => {
            "lets the body see both the caller's names and, under them, the closure's".into()
        }
        Slip::SwitchesScoping => {
            format!("evaluates {part} with the {wrong}ally scoped interpreter")
        }
        Slip::KeepsOuter => "does not hide an outer binding of the same name".into(),
        Slip::Overwrites => {
            "changes an environment in place, so that its binding outlives its scope".into()
        }
        Slip::SeesCallee => {
            "evaluates an argument in the closure's environment, not the caller's".into()
        }
        Slip::SeesParameters => "evaluates an argument with the earlier parameters already bound".into(),
        Slip::SeesItself => "lets its initial value see its own name".into(),
        Slip::SeesUser => {
            format!("{evaluates} with the names of where it is used, not of where it was written")
        }
        Slip::Hides(names) => format!("does not see {}", hidden(names, form == Some(Form::Def))),
        Slip::SeesLater => "sees the fields to its right".into(),
        Slip::HidesParameter => "has its own name hide a parameter of that name".into(),
        Slip::LosesNames => format!("evaluates {part} in the empty environment"),
        Slip::FirstFieldWins => "prefers the first of two fields of one name".into(),
        Slip::ReachesOne => "shows its fields only to the first expression after it".into(),
        Slip::ReachesPastBrackets => "shows its fields also past a closing bracket".into(),
        Slip::OpensOnlyFields => {
            "hides all names of the place where it is applied, not only its fields".into()
        }
        Slip::OpensItsScope => {
            "brings along the outer names of the place where it was written".into()
        }

        Slip::LosesHandler => format!("loses the exception handler in {part}"),
        Slip::KeepsHandler if place.role().is_none() => "catches what its own handler throws".into(),
        Slip::KeepsHandler => format!("is still in force in {part}, and so catches its own throw"),
        Slip::KeepsBirthHandler => {
            "uses the handler that was active when the function was defined, not the caller's".into()
        }
        Slip::KeepsOuterHandler => "does not replace an outer handler".into(),
        Slip::HandlerStays => "leaves its handler in force after its body has ended".into(),
        Slip::JumpKeepsHandler | Slip::JumpLosesHandler => {
            "keeps the handler of the jump, and does not bring back its own".into()
        }
        Slip::HandlerFirst => {
            "evaluates its handler before its body, and not only on a throw".into()
        }
        Slip::SeesThrower => "evaluates its handler in the environment of the `throw`".into(),
        Slip::Resumes => "gives the handler's result to the `throw`, which then goes on".into(),
        Slip::IgnoresContinuationAsHandler(_) => "ignores a handler that is a continuation".into(),
        Slip::DropsContinuation => {
            format!("drops its continuation in {part}, whose value ends the program")
        }
        Slip::RunsApart => format!(
            "evaluates {part} with an empty continuation, so that a jump from there comes back"
        ),
        Slip::OnlyEscapes => "cannot be entered again after its `vcc` has ended".into(),
        Slip::JumpsOnce => "works only once".into(),
        Slip::JumpReturns => {
            "comes back to its caller, and does not drop the current continuation".into()
        }
        Slip::DoesNotJump => "gives its argument to its caller, and does not jump".into(),

        Slip::LosesWrites { .. } => format!("loses the store that {part} leaves, with its writes"),
        Slip::DoesNotWrite { .. } => {
            "gives back the store that it started with, and so loses writes".into()
        }
        Slip::WritesToCopy => "does not change the box".into(),
        Slip::ReadsOld => "reads from the store as it was before its operand ran".into(),
        Slip::GivesOld => "gives the old content, not the new one".into(),
        Slip::GivesFirst if form == Some(Form::SetBox) => {
            "gives the box, not its new content".into()
        }
        Slip::GivesFirst => "gives the value of its left operand".into(),
        Slip::AddressEarly => {
            "chooses its address before its content has run, which may take it".into()
        }
        Slip::ReusesAddress => "takes an address that is in use".into(),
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
    let of =
        |callee: Option<Sort>| callee.map(|it| format!(" for {}", noun(it))).unwrap_or_default();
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

fn noun(sort: Sort) -> &'static str {
    match sort {
        Sort::Integer => "an integer",
        Sort::Negative => "a negative integer",
        Sort::Boolean => "a boolean",
        Sort::Tuple => "a tuple",
        Sort::Nil => "`Nil`",
        Sort::List => "a list with elements",
        Sort::Function => "a closure",
        Sort::Continuation => "a continuation",
        Sort::Box => "a box",
        Sort::EmptyRecord => "the empty record",
        Sort::Record => "a record with fields",
    }
}

fn type_name(tested: Sort) -> &'static str {
    match tested {
        Sort::Integer => "Int",
        Sort::Boolean => "Boolean",
        Sort::Tuple => "Tuple",
        Sort::List => "List",
        _ => "Function",
    }
}
