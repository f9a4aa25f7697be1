//! X-FIBER's own forms as groups, for which its grammar, its machine and its generator are written.
//!
//! X-FIBER's two trees have the same forms under their own names, and so include the groups.

use plkit_syntax::{Includes, Level, Node, Print, Tree};
use plkit_values::Name;

use crate::{Control, CoreControl, CoreForm, Form};

/// The forms that X-FIBER adds to FIBER, for any extension of FIBER whose forms are `F`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree)]
#[tree(form = F)]
pub enum ControlForm<F: 'static> {
    /// `vcc x; e`
    Vcc(#[tree(binds)] Name, Node<F>),
    /// `return e`
    Return(Node<F>),
    /// `throw e`
    Throw(Node<F>),
    /// `try e₁ catch e₂`
    Try(Node<F>, Node<F>),
}

/// The forms that X-FIBER adds to FIBER's abstract syntax, for any core tree whose forms are `F`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree, Print)]
#[tree(form = F)]
pub enum CoreControlForm<F: 'static> {
    /// `vcc x in e`
    #[print("vcc {0}; {1}", level = Level::Open)]
    Vcc(#[tree(binds)] Name, Node<F>),
    /// `throw e`
    #[print(with = crate::printer::throw, level = Level::Open)]
    Throw(Node<F>),
    /// `try e₁ catch e₂`
    #[print(with = crate::printer::try_catch, level = Level::Open)]
    Try(Node<F>, Node<F>),
}

impl Includes<ControlForm<Form>> for Control {
    fn inject(form: ControlForm<Form>) -> Self {
        match form {
            ControlForm::Vcc(name, body) => Self::Vcc(name, body),
            ControlForm::Return(result) => Self::Return(result),
            ControlForm::Throw(exception) => Self::Throw(exception),
            ControlForm::Try(body, handler) => Self::Try(body, handler),
        }
    }

    fn project(&self) -> Option<ControlForm<Form>> {
        Some(match self.clone() {
            Self::Vcc(name, body) => ControlForm::Vcc(name, body),
            Self::Return(result) => ControlForm::Return(result),
            Self::Throw(exception) => ControlForm::Throw(exception),
            Self::Try(body, handler) => ControlForm::Try(body, handler),
        })
    }
}

impl Includes<CoreControlForm<CoreForm>> for CoreControl {
    fn inject(form: CoreControlForm<CoreForm>) -> Self {
        match form {
            CoreControlForm::Vcc(name, body) => Self::Vcc(name, body),
            CoreControlForm::Throw(exception) => Self::Throw(exception),
            CoreControlForm::Try(body, handler) => Self::Try(body, handler),
        }
    }

    #[inline]
    fn project(&self) -> Option<CoreControlForm<CoreForm>> {
        Some(match self.clone() {
            Self::Vcc(name, body) => CoreControlForm::Vcc(name, body),
            Self::Throw(exception) => CoreControlForm::Throw(exception),
            Self::Try(body, handler) => CoreControlForm::Try(body, handler),
        })
    }
}

/// The extension of a core tree that has X-FIBER's forms. Every type with those bounds has this trait.
pub trait WithControl:
    Tree<plkit_fiber::CoreForm<Self>> + Includes<CoreControlForm<plkit_fiber::CoreForm<Self>>>
{
}

impl<C> WithControl for C where
    C: Tree<plkit_fiber::CoreForm<C>> + Includes<CoreControlForm<plkit_fiber::CoreForm<C>>>
{
}
