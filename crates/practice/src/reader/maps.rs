//! Reading an environment or a store, such as `s1[x -> 2, y -> 3]`.

use std::collections::BTreeMap;

use plkit::semantics::{Formula, Label};

use super::{Reader, depth_after};
use crate::legend::is_map;

/// What a typed map binds a key to.
enum Bound<'t> {
    /// It has that from the map that it extends.
    Inherited(Formula),
    Typed(&'t str),
}

impl Reader {
    /// How `text` differs from the map of `expected`, or else from the empty map.
    pub(super) fn map_difference(&self, expected: Option<&Label>, text: &str) -> Option<String> {
        let expected = expected.map(|label| self.names.map(label)).unwrap_or_default();
        let Some(typed) = self.read_map(text) else {
            return Some(
                "Write a name of the legend, a list such as [x -> 1], or both: s1[x -> 1].".into(),
            );
        };
        // An address may be typed as `a_1`.
        let usual = |key: String| {
            let plain = key.replace('_', "");
            if expected.contains_key(&plain) && !expected.contains_key(&key) { plain } else { key }
        };
        let typed = BTreeMap::from_iter(typed.into_iter().map(|(key, bound)| (usual(key), bound)));
        if let Some(key) = expected.keys().find(|key| !typed.contains_key(*key)) {
            return Some(format!("It has no binding of `{key}`, and needs one."));
        }
        typed.iter().find_map(|(key, bound)| {
            let is_right = match (expected.get(key), bound) {
                (None, _) => return Some(format!("It should have no binding of `{key}`.")),
                (Some(value), Bound::Inherited(inherited)) => value.digest() == inherited.digest(),
                (Some(value), Bound::Typed(text)) => self.means(value, text),
            };
            (!is_right).then(|| format!("It binds `{key}` to a wrong value."))
        })
    }

    fn read_map<'t>(&self, text: &'t str) -> Option<BTreeMap<String, Bound<'t>>> {
        let (base, mut rest) = text.split_at(text.find(['[', '{']).unwrap_or(text.len()));
        let mut map = BTreeMap::new();
        let is_empty = base.trim() == "empty" || base.trim().is_empty() && !rest.is_empty();
        if !is_empty {
            let inherited = self.names.map(self.names.label(base).filter(|label| is_map(label))?);
            map.extend(inherited.into_iter().map(|(key, value)| (key, Bound::Inherited(value))));
        }
        while !rest.trim().is_empty() {
            let (list, after) = split_list(rest.trim_start())?;
            for binding in bindings(list) {
                let (key, value) = split_binding(binding)?;
                map.insert(key.into(), Bound::Typed(value));
            }
            rest = after;
        }
        Some(map)
    }
}

/// What is inside the brackets that `text` starts with, and what follows them.
fn split_list(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['[', '{'])?;
    let mut depth = 0;
    for (index, character) in inside.char_indices() {
        match depth_after(depth, character) {
            Some(deeper) => depth = deeper,
            None => return Some((&inside[..index], &inside[index + 1..])),
        }
    }
    None
}

/// The bindings of a list. A closure has a comma too, so only one before a key separates them.
fn bindings(list: &str) -> Vec<&str> {
    let mut bindings = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, character) in list.char_indices() {
        depth = depth_after(depth, character).unwrap_or(0);
        if character == ',' && depth == 0 && split_binding(&list[index + 1..]).is_some() {
            bindings.push(&list[start..index]);
            start = index + 1;
        }
    }
    bindings.extend(Some(&list[start..]).filter(|last| !last.trim().is_empty()));
    bindings
}

/// The key and the rest of `x -> v`. `x = v` and `x: v` are taken too.
fn split_binding(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let key_length =
        text.find(|character: char| !character.is_alphanumeric() && character != '_')?;
    let (key, rest) = text.split_at(key_length);
    let value =
        ["->", "=>", "=", ":"].iter().find_map(|arrow| rest.trim_start().strip_prefix(arrow))?;
    (!key.is_empty() && !value.starts_with(':')).then_some((key, value))
}
