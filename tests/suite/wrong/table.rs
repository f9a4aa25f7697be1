//! Each wrong interpreter, with words that the name of its mistake must have.

use plkit::ErrorKind::{
    DivisionByZero, EmptyList, FreeIdentifier, IndexOutOfRange, InvalidOperation, NotABoolean,
    NotABox, NotAFunction, NotAList, UncaughtException,
};

use super::{boxes, fibers, lazy};

pub(super) const FVAE: &[(boxes::Mistake, &str)] = {
    use boxes::Mistake::*;
    &[
        (DynamicScope, "dynamic scoping"),
        (ClosureSeesCallerToo, "and then also in the caller's"),
        (ValDoesNotShadow, "`val` does not hide"),
        (ParameterDoesNotShadow, "parameter does not hide"),
        (ArgumentInClosureEnv, "closure's environment"),
        (WrapsAt32Bits, "32 bits"),
        (ZeroSkipsRightFactor, "`*` skips"),
        (Crashes(FreeIdentifier), "on a free identifier"),
        (Crashes(NotAFunction), "not a function"),
        (Twice("Add", 0), "`+` evaluates its left operand twice"),
        (Twice("App", 0), "callee twice"),
    ]
};

pub(super) const DYNAMIC_FVAE: &[(boxes::Mistake, &str)] = {
    use boxes::Mistake::*;
    &[
        (StaticIn("Add", 1), "`+` evaluates its right operand with the statically"),
        (StaticIn("Mul", 0), "`*` evaluates its left operand with the statically"),
        (StaticIn("Val", 0), "initial value with the statically"),
        (StaticIn("Val", 1), "its body with the statically"),
        (StaticIn("App", 0), "callee with the statically"),
        (StaticIn("App", 1), "argument with the statically"),
        (StaticIn("App", 2), "function's body with the statically"),
    ]
};

pub(super) const BFAE: &[(boxes::Mistake, &str)] = {
    use boxes::Mistake::*;
    &[
        (AddsRightFirst, "`+` evaluates its right operand before"),
        (ArgumentBeforeCallee, "before its callee"),
        (LosesStore("Seq", 0), "`;` loses the store that its left"),
        (LosesStore("Mul", 0), "`*` loses the store that its left"),
        (LosesStore("App", 1), "argument leaves"),
        (LosesMap("App", 1), "argument leaves"),
        (LosesMap("Seq", 0), "`;` loses the store that its left"),
        (LosesMap("GetBox", 0), "`.get` loses the store"),
        (LosesMap("Add", 0), "`+` loses the store that its left"),
        (LosesStore("SetBox", 1), "`.set` loses the store that its content"),
        (SetGivesOldValue, "old content"),
        (AddressChosenTooEarly, "chooses its address before"),
        (Crashes(NotABox), "not a box"),
        (Twice("GetBox", 0), "`.get` evaluates its box operand twice"),
    ]
};

pub(super) const FIBER: &[(fibers::Mistake, &str)] = {
    use fibers::Mistake::*;
    &[
        (DivisionRoundsDown, "`/` rounds a quotient down"),
        (RemainderIsNeverNegative, "never negative"),
        (WrapsAt64Bits, "64 bits"),
        (LessMeansAtMost, "`<` does what `<=` does"),
        (BooleansCompareEqual, "a boolean on both sides"),
        (ConsTakesAnyTail, "`::` lacks a check"),
        (NonListIsNotEmpty, "`.isEmpty` lacks a check"),
        (TailOfNilIsNil, "`.tail` lacks a check"),
        (AnyConditionIsTrue, "`if` lacks a check"),
        (ExtraArgumentsAreIgnored, "too many arguments"),
        (ArityIsNotChecked, "the wrong number of arguments"),
        (BindsInReverse, "in reverse"),
        (NilIsNoList, "wrong answer for `Nil`"),
        (BothBranchesRun, "both branches"),
        (FunctionHidesItsParameter, "hide a parameter"),
        (DefsSeeOnlyEarlierDefs, "later names"),
        (DefDoesNotSeeItself, "its own name"),
        (DefsSeeNoOuterName, "outer names"),
        (OuterNameHidesDef, "`def` does not hide"),
        (Crashes(DivisionByZero), "on a divisor of 0"),
        (Crashes(IndexOutOfRange), "out of range"),
        (Crashes(EmptyList), "on the empty list"),
        (Crashes(NotABoolean), "not a boolean"),
        (PrintsCycle(InvalidOperation), "cyclic"),
        (PrintsCycle(NotAList), "cyclic"),
        (PrintsCycle(FreeIdentifier), "cyclic"),
        (Twice("Cons", 1), "`::` evaluates its right operand twice"),
        (LongTailRunsTwice, "right operand twice when it is a list with elements"),
        (Twice("Div", 1), "`/` evaluates its right operand twice"),
        (Twice("Proj", 0), "projection evaluates its operand twice"),
        (Twice("If", 0), "condition twice"),
    ]
};

pub(super) const XFIBER: &[(fibers::Mistake, &str)] = {
    use fibers::Mistake::*;
    &[
        (FromTheRight("Div"), "`/` evaluates its right operand before"),
        (FromTheRight("Cons"), "`::` evaluates its right operand before"),
        (FromTheRight("Tuple"), "elements from the right"),
        (FromTheRight("App"), "from the right"),
        (ArgumentsBeforeCallee, "arguments before its callee"),
        (ChecksEarly("Add"), "`+` checks its left operand before"),
        (ChecksEarly("Mod"), "`%` checks its left operand before"),
        (ChecksEarly("Lt"), "`<` checks its left operand before the right one has run"),
        (ChecksEarly("App"), "callee is a function before"),
        (ChecksEarly("Throw"), "there is a handler before"),
        (ArityCheckedEarly, "a closure checks the number of arguments before"),
        (ContinuationArityCheckedEarly, "a continuation checks the number of arguments before"),
        (LosesHandler("App", 0), "handler in its callee"),
        (LosesHandler("App", 2), "handler in its second argument"),
        (LosesHandler("Eq", 1), "`==` loses the exception handler in its right"),
        (LosesHandler("If", 2), "handler in its second branch"),
        (LosesHandler("Val", 0), "handler in its initial value"),
        (LosesHandler("Rec", 0), "after its group"),
        (LosesHandler("Throw", 0), "`throw` loses the exception handler"),
        (ContinuationIsNoFunction, "wrong answer for a continuation"),
        (ContinuationTakesAnyArguments, "too many arguments for a continuation"),
        (ContinuationWorksOnlyOnce, "a continuation"),
        (JumpKeepsCurrentHandler, "keeps the handler that is active where it is called"),
        (ClosureKeepsItsHandler, "when the function was defined"),
        (HandlerEvaluatedEarly, "handler before its body"),
        (HandlerInThrowersEnv, "environment of the `throw`"),
        (HandlerCatchesItself, "its own handler throws"),
        (HandlerResumesAtThrow, "which then goes on"),
        (HandlerMustBeAClosure, "refuses a continuation"),
        (ContinuationAsHandlerIsIgnored, "ignores a handler that is a continuation"),
        (ErrorsAreCaught, "catches a run-time error"),
        (Crashes(UncaughtException), "an exception that no `try` catches"),
        (PrintsCycle(UncaughtException), "cyclic"),
        (Twice("Tuple", 2), "last element twice"),
        (CallsContinuationTwice("Tuple"), "a tuple calls its continuation twice"),
        (CallsContinuationTwice("Cons"), "`::` calls its continuation twice"),
        (Twice("Test", 0), "`isInstanceOf` evaluates its operand twice"),
    ]
};

pub(super) const LAZYREC: &[(lazy::Mistake, &str)] = {
    use lazy::Mistake::*;
    &[
        (EagerArguments, "an argument before it is needed"),
        (EagerFields, "field is evaluated before"),
        (EagerCond, "both branches"),
        (NothingIsShared, "again at each use"),
        (EmptyRecordIsTrue, "empty record for true"),
        (ArgumentInCalleesScope, "closure's environment"),
        (FieldsSeeLaterFields, "fields to its right"),
        (OuterNameHidesField, "does not hide"),
        (RecordTakesOneArgument, "only to the first"),
    ]
};
