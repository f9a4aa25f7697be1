//! Every mutation, with the sentence that a student reads and a program that exposes it.
//!
//! A sentence is a subject and a predicate. The subject is usually the form in which the mistake is
//! made, so that `RoundsDown` reads "`/` rounds a quotient down, not toward zero". `at` describes
//! where the mistake is made: `at.form()` is the form, and `at.part()` is words such as "its left operand".
//! A test checks that each example gives another outcome with its mutation.
//!
//! Of two mutations that explain the same answers, the earlier one is reported.

mod declare;
#[cfg(test)]
mod examples;

use self::declare::mutations;
use super::details::{Check, Instead, Names, Offender, ValueKind};
use super::place::{Form, Place, Role};
use super::wording::{Wording, form_name, noun, type_name};

mutations! { |at|
    // Parsing, printing and missing cases

    /// It fails as soon as it meets the form.
    LacksCase => {
        predicate: at.missing_case(),
        example: Bfae "1 + 2",
    }
    /// It evaluates the operands of the form, and then fails.
    FailsAfterOperands => {
        predicate: at.missing_case(),
        example: Bfae "1 + 2",
    }
    RefusesBlanksAroundArrow => {
        subject: Some("the parser".into()),
        predicate: "refuses `->` with blanks around it",
        example: LazyRec "(x -> x) 1",
    }
    RefusesLargeLiterals => {
        subject: Some("the parser".into()),
        predicate: "refuses an integer that needs more than 32 bits",
        example: LazyRec "2147483648",
    }
    LacksSyntax => {
        subject: (at.place == Place::Everywhere).then(|| "the parser".into()),
        predicate: match at.place {
            Place::Everywhere => "refuses most forms, as if it were meant for another language",
            _ => "is not understood by the parser",
        },
        example: Bfae "Box(1)",
    }
    Misprints(kind: ValueKind) => {
        subject: Some(noun(kind).into()),
        predicate: "does not print as the specification has it",
        example: XFiber "1 :: Nil",
    }

    // Checks and errors

    ChecksEarly => {
        predicate: match (at.form(), at.place.role()) {
            (Some(Form::Call), _) => {
                "checks that its callee is a function before the arguments have run"
            }
            (Some(Form::Throw), _) => "checks that there is a handler before its operand has run",
            (_, Some(Role::Right)) => "checks its right operand before the left one has run",
            _ => "checks its left operand before the right one has run",
        },
        example: XFiber "vcc k; true + k(1)",
    }
    ChecksLate => {
        predicate: format!("checks {} only after the next operand has run", at.part()),
        example: Bfae "1(missing)",
    }
    ChecksArityEarly(callee: ValueKind) => {
        subject: Some(format!("a call of {}", noun(callee))),
        predicate: "checks the number of arguments before they have run",
        example: XFiber "vcc k; (x => x)(k(1), 2)",
    }
    LacksCheck(check: Check, offender: Offender) => {
        subject: at.forms_that_make(check),
        predicate: format!("lacks a check: it goes on with {}", at.offence(check, offender)),
        example: XFiber "1 :: 2",
    }
    CrashesInCheck(check: Check, offender: Offender) => {
        subject: at.forms_that_make(check),
        predicate: format!(
            "crashes on {}, where it should raise `PLError`",
            at.offence(check, offender)
        ),
        example: XFiber "1 / 0",
    }
    PrintsCyclicClosure => {
        predicate:
            "crashes on an error that involves a `def`, as if the message printed its cyclic closure",
        example: XFiber "def f() = 1; f + 1",
    }
    ReportsWrongKind(check: Check) => {
        subject: at.forms_that_make(check),
        predicate: format!(
            "reports another kind of error than `{}` for {}",
            check.kind(),
            at.offence(check, Offender::Any)
        ),
        example: Bfae "1(2)",
    }
    RefusesValue(kind: ValueKind) => {
        predicate: match at.place.role() {
            Some(_) => format!("refuses {} as {}", noun(kind), at.part()),
            None => format!("refuses {}", noun(kind)),
        },
        example: XFiber "1 :: Nil",
    }
    CatchesErrors => {
        subject: Some(form_name(Form::Try)),
        predicate: match at.form() {
            Some(form) => {
                format!("catches a run-time error of {}, as if it were thrown", form_name(form))
            }
            None => "catches a run-time error, as if it were thrown".into(),
        },
        example: XFiber "try 1 / 0 catch x => 2",
    }

    // The order and the number of evaluations

    EvaluatesFromRight => {
        predicate: match at.form() {
            Some(Form::Call) => "evaluates from the right: its arguments before its callee",
            Some(Form::Tuple) => "evaluates its elements from the right",
            Some(Form::SetBox) => "evaluates the new content before the box",
            None if at.place == Place::Everywhere => "evaluates operands from the right",
            _ => "evaluates its right operand before the left one",
        },
        example: XFiber "vcc k; k(1) + k(2)",
    }
    EvaluatesArgumentsFromRight => {
        predicate: "evaluates its arguments from the right",
        example: XFiber "vcc k; ((x, y) => x)(k(1), k(2))",
    }
    EvaluatesCalleeLast => {
        predicate: "evaluates its arguments before its callee",
        example: XFiber "vcc k; k(1)(k(2))",
    }
    SwapsOperands => {
        predicate: match at.form() {
            Some(Form::Call) => "binds its arguments to the parameters in reverse",
            Some(Form::Tuple) => "has its elements in reverse",
            Some(Form::If | Form::Operation("cond")) => "takes the wrong branch",
            _ => "has its operands the wrong way round",
        },
        example: XFiber "1 < 2",
    }
    EvaluatesAllBranches => {
        predicate: match at.form() {
            Some(Form::And | Form::Or) => {
                "evaluates its right operand also when the left one decides"
            }
            _ => "evaluates both branches",
        },
        example: XFiber "if (true) 1 else missing",
    }
    SkipsAfterZero => {
        predicate: "skips its right operand when the left one is 0",
        example: Bfae "0 * missing",
    }
    /// With `keeps_writes`, the second evaluation starts from the store that the first one left.
    EvaluatesTwice { keeps_writes: bool } => {
        predicate: format!("evaluates {} twice, which can take exponential time", at.part()),
        example: Bfae "val b = Box(0); b.set(b.get + 1) + 0",
    }
    EvaluatesTwiceFor(kind: ValueKind) => {
        predicate: format!(
            "evaluates {} twice when it is {}, which can take exponential time",
            at.part(),
            noun(kind)
        ),
        example: XFiber "def f(n) = if (n < 1) Nil else n :: f(n - 1); f(40).head",
    }
    CallsContinuationTwice => {
        subject: matches!(at.place, Place::Part(..)).then(|| "a jump".into()),
        predicate: "calls its continuation twice, which can take exponential time",
        example: XFiber "def f(n) = if (n < 1) 0 else f(n - 1); f(40)",
    }
    CallsByName => {
        predicate: match at.form() {
            Some(Form::Seq) => "does not evaluate its left operand".into(),
            _ => format!("evaluates {} only where the name is used, and each time", at.part()),
        },
        example: Bfae "(x => 1)(missing)",
    }
    EvaluatesEagerly => {
        predicate: format!("{} before it is needed", at.evaluates_thunk()),
        example: LazyRec "(x -> 1) (div 1 0)",
    }
    LacksSharing => {
        predicate: format!(
            "{} again at each use, which can take exponential time",
            at.evaluates_thunk()
        ),
        example: LazyRec "{f = n -> cond n ((x -> plus x x) (f (minus n 1))) 1} f 30",
    }

    // Primitive operations

    RoundsDown => {
        subject: at.both_divisions(),
        predicate: match at.form() {
            Some(Form::Mod) => "has the sign of the divisor, not of the dividend",
            _ => "rounds a quotient down, not toward zero",
        },
        example: XFiber "-7 / 2",
    }
    DividesEuclidean => {
        subject: at.both_divisions(),
        predicate: "rounds so that a remainder is never negative",
        example: XFiber "-7 % -2",
    }
    WrapsResult(bits: u8) => {
        predicate: format!("keeps only {bits} bits of an integer"),
        example: Bfae "2147483647 + 1",
    }
    WrapsOperands(bits: u8) => {
        predicate: format!("keeps only {bits} bits of an integer"),
        example: XFiber "4294967296 == 0",
    }
    DividesInFloatingPoint => {
        subject: at.both_divisions(),
        predicate: "works in floating point, which is not exact for large integers",
        example: XFiber "9007199254740993 / 1",
    }
    GivesFloat => {
        predicate: "gives a floating-point number such as `1.0`, as Python's `/` does",
        example: LazyRec "div 2 2",
    }
    ActsAs(other: Form) => {
        predicate: format!("does what {} does", form_name(other)),
        example: Bfae "2 * 3",
    }
    MisjudgesType(tested: ValueKind, kind: ValueKind) => {
        subject: Some(format!("`isInstanceOf[{}]`", type_name(tested))),
        predicate: format!("gives the wrong answer for {}", noun(kind)),
        example: XFiber "Nil.isInstanceOf[List]",
    }
    MisreadsCondition(kind: ValueKind) => {
        predicate: match kind {
            ValueKind::EmptyRecord => "takes the empty record for true".into(),
            ValueKind::Integer => "takes the wrong branch for an integer".into(),
            _ => format!("takes {} for false", noun(kind)),
        },
        example: LazyRec "cond {} 1 2",
    }
    CountsFromZero => {
        predicate: "counts the elements from 0, not from 1",
        example: XFiber "(1, 2)._1",
    }
    RefusesLastIndex => {
        predicate: "takes the index of the last element to be out of range",
        example: XFiber "(1, 2)._2",
    }
    NeedsExactLength => {
        predicate: "refuses a tuple that has more elements than it has names",
        example: XFiber "val (x, y) = (1, 2, 3); x",
    }
    NeedsBoolean => {
        predicate: "needs a boolean as its right operand, where any value will do",
        example: XFiber "true && 1",
    }

    // Names and scopes

    WrongScoping => {
        predicate: format!(
            "uses {} scoping, where it should use {} scoping",
            at.wrong_scoping(),
            at.right_scoping()
        ),
        example: Bfae "val n = 1; val f = x => n; val n = 2; f(0)",
    }
    AlsoSeesCallerNames => {
        predicate: "looks for a name in the closure's environment, and then also in the caller's",
        example: Bfae "val f = x => n; val n = 2; f(0)",
    }
    PrefersCallerNames => {
        predicate: "looks for a name in the caller's environment first, and only then in the closure's",
        example: Bfae "val n = 1; val f = x => n; val n = 2; f(0)",
    }
    SwitchesScoping => {
        predicate: format!(
            "evaluates {} with the {}ally scoped interpreter",
            at.part(),
            at.wrong_scoping()
        ),
        example: Bfae "val f = x => n; val n = 2; f(0) + 1",
    }
    DoesNotShadow => {
        subject: matches!(at.form(), Some(Form::Call | Form::Beta)).then(|| "a parameter".into()),
        predicate: "does not hide an outer binding of the same name",
        example: Bfae "val x = 1; (x => x)(2)",
    }
    MutatesEnvironment => {
        predicate: "changes an environment in place, so that its binding outlives its scope",
        example: XFiber "val x = 1; (val x = 2; x) + x",
    }
    EvaluatesArgumentInClosure => {
        predicate: "evaluates an argument in the closure's environment, not the caller's",
        example: Bfae "val f = x => x; val n = 1; f(n)",
    }
    BindsParametersEarly => {
        predicate: "evaluates an argument with the earlier parameters already bound",
        example: XFiber "val x = 1; ((x, y) => y)(2, x)",
    }
    MakesValRecursive => {
        predicate: "lets its initial value see its own name",
        example: XFiber "val f = x => f; f(1)",
    }
    EvaluatesWhereUsed => {
        predicate: format!(
            "{} with the names of where it is used, not of where it was written",
            at.evaluates_thunk()
        ),
        example: LazyRec "{n = 1} (x -> {n = 2} x) n",
    }
    LacksNames(names: Names) => {
        predicate: format!("does not see {}", at.names(names)),
        example: XFiber "def f() = g(); def g() = 1; f()",
    }
    SeesLaterFields => {
        predicate: "sees the fields to its right",
        example: LazyRec "{b = 1} {a = b, b = 2} a",
    }
    HidesParameter => {
        predicate: "has its own name hide a parameter of that name",
        example: XFiber "def f(f) = f; f(1)",
    }
    LosesEnvironment => {
        predicate: format!("evaluates {} in the empty environment", at.part()),
        example: Bfae "val x = 1; x + 2",
    }
    FirstFieldWins => {
        predicate: "prefers the first of two fields of one name",
        example: LazyRec "{a = 1, a = 2} a",
    }
    ReachesOneExpression => {
        predicate: "shows its fields only to the first expression after it",
        example: LazyRec "{a = 1} plus a a",
    }
    ReachesPastBrackets => {
        predicate: "shows its fields also past a closing bracket",
        example: LazyRec "{a = 1} (({a = 2} (x -> x)) a)",
    }
    OpensOnlyFields => {
        predicate: "takes all names of the place where it is applied out of scope, not only those of its fields",
        example: LazyRec "{r = {}, a = 1} r a",
    }
    OpensItsScope => {
        predicate: "brings into scope not only its fields, but also the names around the place where it was written",
        example: LazyRec "{a = 1, r = {}} {a = 2} r a",
    }

    // Exceptions and continuations

    LosesHandler => {
        predicate: format!("loses the exception handler in {}", at.part()),
        example: XFiber "try 1 + (throw 2) catch x => x",
    }
    KeepsOwnHandler => {
        predicate: match at.place.role() {
            Some(_) => format!("is still in force in {}, and so catches its own throw", at.part()),
            None => "catches what its own handler throws".into(),
        },
        example: XFiber "try throw 1 catch x => if (x == 1) throw 2 else x",
    }
    UsesHandlerOfDefinition => {
        predicate: "uses the handler that was active when the function was defined, not the caller's",
        example: XFiber "val f = x => throw x; try f(1) catch x => x",
    }
    KeepsOuterHandler => {
        predicate: "does not replace an outer handler",
        example: XFiber "try (try throw 0 catch x => 1) catch x => 2",
    }
    KeepsHandlerAfterBody => {
        predicate: "leaves its handler in force after its body has ended",
        example: XFiber "if (try true catch x => false) throw 1 else 2",
    }
    /// The jump is from inside a `try`.
    JumpKeepsHandler => {
        subject: Some("a continuation".into()),
        predicate: "keeps the handler that is active where it is called, and does not restore the one of its `vcc`",
        example: XFiber "if (vcc k; try k(true) catch x => false) throw 1 else 2",
    }
    /// The jump is from outside any `try`.
    JumpLosesHandler => {
        subject: Some("a continuation".into()),
        predicate: "keeps the handler that is active where it is called, and does not restore the one of its `vcc`",
        example: XFiber "(try (val f = (vcc k; k); if (f.isInstanceOf[Int]) throw 1 else f) catch x => y => y)(2)",
    }
    EvaluatesHandlerFirst => {
        predicate: "evaluates its handler before its body, and not only on a throw",
        example: XFiber "try 1 catch missing",
    }
    EvaluatesHandlerAtThrow => {
        predicate: "evaluates its handler in the environment of the `throw`",
        example: XFiber "val n = 1; try (val n = 2; throw 0) catch x => n",
    }
    ResumesAfterThrow => {
        predicate: "gives the handler's result to the `throw`, which then goes on",
        example: XFiber "try 1 + (throw 2) catch x => x",
    }
    IgnoresContinuationAsHandler(_instead: Instead) => {
        predicate: "ignores a handler that is a continuation",
        example: XFiber "vcc k; 1 + (try throw 2 catch k)",
    }
    DropsContinuation => {
        predicate: format!("drops its continuation in {}, whose value ends the program", at.part()),
        example: XFiber "1 + 2",
    }
    UsesEmptyContinuation => {
        predicate: format!(
            "evaluates {} with an empty continuation, so that a jump from there comes back",
            at.part()
        ),
        example: XFiber "vcc k; 1 + k(2)",
    }
    OnlyEscapes => {
        subject: Some("a continuation".into()),
        predicate: "cannot be entered again after its `vcc` has ended",
        example: XFiber "(vcc k; k)(x => 1)",
    }
    JumpsOnce => {
        subject: Some("a continuation".into()),
        predicate: "works only once",
        example: XFiber "(vcc k; k(k))(x => 1)",
    }
    JumpReturns => {
        subject: Some("a continuation".into()),
        predicate: "comes back to its caller, and does not drop the current continuation",
        example: XFiber "vcc k; 1 + k(2)",
    }
    DoesNotJump => {
        subject: Some("a continuation".into()),
        predicate: "gives its argument to its caller, and does not jump",
        example: XFiber "vcc k; 1 + k(2)",
    }

    // The store

    /// With `keeps_boxes`, new boxes still have their addresses, as in a store that is an array.
    /// Without it they are gone, as in a store that is an immutable map.
    LosesWrites { keeps_boxes: bool } => {
        predicate: format!("loses the store that {} leaves, with its writes", at.part()),
        example: Bfae "val b = Box(1); b.set(2) + b.get",
    }
    DoesNotWrite { keeps_boxes: bool } => {
        predicate: "gives back the store that it started with, and so loses writes",
        example: Bfae "val b = Box(1); b.set(2); b.get",
    }
    WritesToCopy => {
        predicate: "does not change the box",
        example: Bfae "val b = Box(1); b.set(2); b.get",
    }
    ReadsOldStore => {
        predicate: "reads from the store as it was before its operand ran",
        example: Bfae "val b = Box(1); (b.set(2); b).get",
    }
    GivesOldContent => {
        predicate: "gives the old content, not the new one",
        example: Bfae "Box(1).set(2)",
    }
    GivesFirstOperand => {
        predicate: match at.form() {
            Some(Form::SetBox) => "gives the box, not its new content",
            _ => "gives the value of its left operand",
        },
        example: Bfae "1; 2",
    }
    AllocatesEarly => {
        predicate: "chooses its address before its content has run, so a box inside it can get the same address",
        example: Bfae "Box(Box(1)).get.get",
    }
    ReusesAddress => {
        predicate: "takes an address that is in use",
        example: Bfae "val a = Box(1); val b = Box(2); a.get",
    }
}
