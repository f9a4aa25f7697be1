//! BFAE's own forms as a group, for which its grammar, its rules and its generator are written.
//!
//! BFAE's two trees have the same forms under their own names, and so include the group.

use plkit_syntax::{Includes, Node, Print, Tree};

use crate::{CoreForm, Effect, Form};

/// The forms that BFAE adds to FVAE, for any language whose forms are `F`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Tree, Print)]
#[tree(form = F)]
pub enum BoxForm<F: 'static> {
    /// `Box(e)`
    #[print("Box({0})")]
    NewBox(Node<F>),
    /// `e.get`
    #[print("{0}.get")]
    GetBox(Node<F>),
    /// `e₁.set(e₂)`
    #[print("{0}.set({1})")]
    SetBox(Node<F>, Node<F>),
    /// `e₁; e₂`
    #[tree(definition)]
    #[print("{0}; {1}")]
    Seq(Node<F>, Node<F>),
}

impl Includes<BoxForm<Form>> for Effect {
    fn inject(form: BoxForm<Form>) -> Self {
        match form {
            BoxForm::NewBox(content) => Self::NewBox(content),
            BoxForm::GetBox(target) => Self::GetBox(target),
            BoxForm::SetBox(target, content) => Self::SetBox(target, content),
            BoxForm::Seq(first, second) => Self::Seq(first, second),
        }
    }

    fn project(&self) -> Option<BoxForm<Form>> {
        Some(match self.clone() {
            Self::NewBox(content) => BoxForm::NewBox(content),
            Self::GetBox(target) => BoxForm::GetBox(target),
            Self::SetBox(target, content) => BoxForm::SetBox(target, content),
            Self::Seq(first, second) => BoxForm::Seq(first, second),
        })
    }
}

impl Includes<BoxForm<Self>> for CoreForm {
    fn inject(form: BoxForm<Self>) -> Self {
        match form {
            BoxForm::NewBox(content) => Self::NewBox(content),
            BoxForm::GetBox(target) => Self::GetBox(target),
            BoxForm::SetBox(target, content) => Self::SetBox(target, content),
            BoxForm::Seq(first, second) => Self::Seq(first, second),
        }
    }

    #[inline]
    fn project(&self) -> Option<BoxForm<Self>> {
        Some(match self {
            Self::NewBox(content) => BoxForm::NewBox(content.clone()),
            Self::GetBox(target) => BoxForm::GetBox(target.clone()),
            Self::SetBox(target, content) => BoxForm::SetBox(target.clone(), content.clone()),
            Self::Seq(first, second) => BoxForm::Seq(first.clone(), second.clone()),
            _ => return None,
        })
    }
}
