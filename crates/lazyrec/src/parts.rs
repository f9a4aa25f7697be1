//! The parts of each form, for the tools that walk any tree.

use std::rc::Rc;

use plkit_syntax::{LimitChecker, Node, Occurrence, Part, Tree};

use crate::scope;
use crate::tree::{Expr, Form};

impl Tree for Form {
    fn label(&self) -> &'static str {
        match self {
            Self::Int(..) => "Int",
            Self::Id(..) => "Id",
            Self::Fun(..) => "Fun",
            Self::App(..) => "App",
            Self::Record(..) => "Record",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, List, Number, Use};
        match self {
            Self::Int(number) => visit(Number(number)),
            Self::Id(name) => visit(Use(name)),
            Self::Fun(param, body) => [Bind(param), Child(body)].into_iter().for_each(visit),
            Self::App(head, arguments) => {
                visit(Child(head));
                visit(List(arguments));
                Rc::make_mut(arguments).iter_mut().map(Child).for_each(visit);
            }
            Self::Record(fields) => {
                visit(List(fields));
                for node in Rc::make_mut(fields) {
                    let mut field = node.form().clone();
                    visit(Bind(&mut field.name));
                    visit(Child(&mut field.value));
                    *node = Node::new(field, node.span());
                }
            }
        }
    }

    fn occurrences(tree: &Expr, checker: &LimitChecker) -> Vec<Occurrence> {
        scope::occurrences(tree, checker)
    }
}
