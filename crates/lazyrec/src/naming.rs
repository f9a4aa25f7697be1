//! The names of parameters in a result.
//!
//! While a result is put together, each parameter has a unique name such as `x#q7`, so nothing can
//! be captured. At the end each gets its written name back, unless that would capture something.

use std::collections::{HashMap, HashSet};

use plkit_syntax::Part;
use plkit_values::{Env, Name, recurse};

use crate::thunk::Thunk;
use crate::value::Whnf;
use crate::{Expr, Form};

const MARK: char = '#';

/// A supply of unique names. Supplies with different tags never give the same name.
pub(crate) struct Parameters {
    tag: char,
    count: usize,
}

impl Parameters {
    pub(crate) fn new(tag: char) -> Self {
        Self { tag, count: 0 }
    }

    /// A unique name for `param`, and `env` with `param` standing for that name.
    pub(crate) fn bind(&mut self, param: &Name, env: &Env<Thunk>) -> (Name, Env<Thunk>) {
        self.count += 1;
        let unique = Name::from(format!("{param}{MARK}{}{}", self.tag, self.count));
        (unique.clone(), env.bind(param, Thunk::done(Whnf::unknown(unique))))
    }
}

/// `term` with readable names in place of the unique ones.
pub(crate) fn readable(term: &Expr) -> Expr {
    let mut scopes = Scopes::default();
    scopes.scan(term);
    let mut taken = HashSet::from_iter(scopes.binders.into_keys());
    let mut counts = HashMap::<&str, usize>::new();
    let mut renamed = HashMap::new();
    for unique in &scopes.clashes {
        let count = counts.entry(written(unique)).or_default();
        while !renamed.contains_key(unique) {
            *count += 1;
            let candidate = Name::from(format!("{}{count}", written(unique)));
            if HashSet::<Name>::insert(&mut taken, candidate.clone()) {
                renamed.insert(unique.clone(), candidate);
            }
        }
    }
    rename(term, &renamed)
}

fn written(name: &str) -> &str {
    name.split_once(MARK).map_or(name, |(written, _)| written)
}

fn rename(term: &Expr, renamed: &HashMap<Name, Name>) -> Expr {
    recurse(|| {
        term.rewrite(|part| match part {
            Part::Child(child) => *child = rename(child, renamed),
            Part::Use(name) | Part::Bind(name) if name.contains(MARK) => {
                *name = renamed.get(name).cloned().unwrap_or_else(|| written(name).into());
            }
            _ => {}
        })
    })
}

#[derive(Default)]
struct Scopes {
    /// For each written name, the parameters and fields in scope that keep it, innermost last.
    binders: HashMap<Name, Vec<Name>>,
    /// The parameters that cannot keep their names, in the order they were found.
    clashes: Vec<Name>,
    gave_way: HashSet<Name>,
}

impl Scopes {
    fn scan(&mut self, term: &Expr) {
        let mut bound = Vec::new();
        recurse(|| match term.form() {
            Form::Int(_) => {}
            Form::Id(name) => self.reach(name),
            Form::Fun(param, body) => {
                self.bind(param, &mut bound);
                self.scan(body);
            }
            Form::Record(fields) => fields.iter().for_each(|field| {
                self.bind(&field.name, &mut bound);
                self.scan(&field.value);
            }),
            Form::App(head, arguments) => {
                let mut at_front = true;
                for part in [head].into_iter().chain(arguments.iter()) {
                    self.scan(part);
                    match part.form() {
                        Form::Record(fields) if at_front => {
                            fields.iter().for_each(|field| self.bind(&field.name, &mut bound));
                        }
                        _ => at_front = false,
                    }
                }
            }
        });
        for name in bound.iter().rev() {
            self.rivals(name).pop_if(|innermost| innermost == name);
        }
    }

    fn bind(&mut self, name: &Name, bound: &mut Vec<Name>) {
        self.rivals(name).push(name.clone());
        bound.push(name.clone());
    }

    /// Makes sure that nothing stands between a use of `name` and what it means.
    fn reach(&mut self, name: &Name) {
        while let Some(innermost) = self.rivals(name).last().cloned()
            && innermost != *name
            && !self.gave_way.contains(name)
        {
            // A field's name is part of the record, so then it is the used one that must change.
            let loser = if innermost.contains(MARK) { self.rivals(name).pop() } else { None };
            let loser = loser.unwrap_or_else(|| name.clone());
            self.gave_way.insert(loser.clone());
            self.clashes.push(loser);
        }
    }

    fn rivals(&mut self, name: &str) -> &mut Vec<Name> {
        self.binders.entry(written(name).into()).or_default()
    }
}
