//! The `val`s that a program starts with. There may be very many, so each is turned into a core tree
//! only when its turn comes, and a function that gets too many registers hands over to another.

use plkit_fiber::{Core, CoreForm};
use plkit_syntax::Node;
use plkit_values::{Name, recurse};

use super::assembler::MOST_REGISTERS;
use super::scope::{Known, SymbolTable};
use super::{Compiler, Done, Goal, Unsuited};
use crate::code::Site;
use crate::extension::Extension;

/// The registers after which it does so. The rest are for what the next one captures.
const CROWDED: usize = MOST_REGISTERS / 6 * 5;

/// A language's own tree, as far as the compiler has to know it.
pub(crate) trait Surface: Sized + 'static {
    /// The parts of `val name = init; body`, if it is that.
    fn as_val(&self) -> Option<(&Name, &Node<Self>, &Node<Self>)>;
}

impl<X: Extension> Compiler<'_, X> {
    pub(super) fn program<S: Surface>(
        &mut self,
        mut rest: &Node<S>,
        lower: &dyn Fn(&Node<S>) -> Core<X>,
        mut scope: SymbolTable,
    ) -> Done {
        while let Some((name, init, body)) = rest.as_val() {
            if usize::from(self.body.top) > CROWDED {
                let entry = self.assembler.label();
                let known = Known { entry, arity: 0, closure: None };
                let closure = self.enclose(Some(known), |this| {
                    this.body.place(entry);
                    recurse(|| this.program(rest, lower, scope.clone()))
                })?;
                let site = Site::Call(Core::from(CoreForm::Nil), rest.span());
                return self.tail_jump(Known { closure, ..known }, &[], &scope, site);
            }
            let init = lower(init);
            self.checker.verdict().or(Err(Unsuited))?;
            let binding = self.binding(&init, &scope)?;
            scope.define(name, binding);
            rest = body;
        }
        self.expr(&lower(rest), &scope, Goal::Return)
    }
}

impl<X> Surface for plkit_fiber::Form<X> {
    fn as_val(&self) -> Option<(&Name, &Node<Self>, &Node<Self>)> {
        if let Self::Val(name, init, body) = self { Some((name, init, body)) } else { None }
    }
}

impl<X> Surface for plkit_fvae::Form<X> {
    fn as_val(&self) -> Option<(&Name, &Node<Self>, &Node<Self>)> {
        if let Self::Val(name, init, body) = self { Some((name, init, body)) } else { None }
    }
}
