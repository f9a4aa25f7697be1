//! Each form of BFAE's two trees prints as it does in FVAE, or else as in [`BoxForm`].

use std::fmt;

use plkit_fvae::extension::{Forms, Inherited};
use plkit_syntax::{Includes, Level, Print, Printer};

use crate::box_form::BoxForm;
use crate::{CoreForm, Effect};

impl Print for Effect {
    fn level(&self) -> Level {
        self.project().as_ref().map_or(Level::Atom, BoxForm::level)
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        self.project().map_or(Ok(()), |form| form.print(out))
    }
}

impl Print for CoreForm {
    fn level(&self) -> Level {
        match self.project() {
            Some(form) => form.level(),
            None => self.inherited().map_or(Level::Atom, Inherited::level),
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self.project() {
            Some(form) => form.print(out),
            None => self.inherited().map_or(Ok(()), |form| form.print(out)),
        }
    }
}
