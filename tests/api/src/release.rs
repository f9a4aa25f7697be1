//! The libraries of a release, and the paths by which a user can name their items.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use rustdoc_types::{Attribute, Crate, Id, Item, ItemEnum, Visibility};

/// The path at which an item is defined, such as `plkit_values::name::Name`. It may go through
/// private modules. Unlike an [`Id`], it is the same in the JSON of every library.
type Definition = Vec<String>;

/// Items of other crates that [`foreign_path`] cannot guess: each one's name and its public path.
const FOREIGN_PATHS: [(&str, &str); 2] =
    [("AtomicBool", "std::sync::atomic::AtomicBool"), ("BigInt", "num_bigint::BigInt")];

pub(crate) struct Release {
    libraries: Vec<Crate>,
    exports: Exports,
}

#[derive(Default)]
struct Exports {
    all_paths: Vec<String>,
    /// One public path for each item that has any.
    path_of: BTreeMap<Definition, String>,
}

impl Release {
    pub(crate) fn read(folder: &Path) -> Result<Self, Box<dyn Error>> {
        let mut libraries = Vec::<Crate>::new();
        for entry in fs::read_dir(folder)? {
            libraries.push(serde_json::from_slice(&fs::read(entry?.path())?)?);
        }
        libraries.sort_by(|one, other| name_of(one).cmp(name_of(other)));

        let mut exports = Exports::default();
        for library in &libraries {
            exports.add(&libraries, library, library.root, name_of(library));
        }
        Ok(Self { libraries, exports })
    }

    pub(crate) fn libraries(&self) -> &[Crate] {
        &self.libraries
    }

    pub(crate) fn public_paths(&self) -> &[String] {
        &self.exports.all_paths
    }

    /// How a user names the item `id` of `library`'s JSON. It is `None` for a private item.
    pub(crate) fn public_path(&self, library: &Crate, id: Id) -> Option<String> {
        let definition = &library.paths.get(&id)?.path;
        if self.libraries.iter().any(|own| name_of(own) == definition[0]) {
            self.exports.path_of.get(definition).cloned()
        } else {
            Some(foreign_path(definition))
        }
    }
}

impl Exports {
    /// Notes that `path` names the item `id`. For a module, it adds the members too.
    fn add(&mut self, libraries: &[Crate], library: &Crate, id: Id, path: &str) {
        self.all_paths.push(path.into());
        if let Some(summary) = library.paths.get(&id) {
            self.path_of.entry(summary.path.clone()).or_insert(path.into());
        }
        self.add_members(libraries, library, id, path);
    }

    fn add_members(&mut self, libraries: &[Crate], library: &Crate, module: Id, path: &str) {
        let Some((library, item)) = find_definition(libraries, library, module) else { return };
        let ItemEnum::Module(module) = &item.inner else { return };
        let members = module.items.iter().map(|id| &library.index[id]);
        for member in members.filter(|member| member.visibility == Visibility::Public) {
            if is_internal(member) {
                continue;
            }
            if let ItemEnum::Use(import) = &member.inner {
                let Some(target) = import.id else { continue };
                if import.is_glob {
                    self.add_members(libraries, library, target, path);
                } else {
                    self.add(libraries, library, target, &format!("{path}::{}", import.name));
                }
            } else if let Some(name) = &member.name {
                self.add(libraries, library, member.id, &format!("{path}::{name}"));
            }
        }
    }
}

/// Whether `item` is public only for plkit's own crates. An old name that is kept for users is
/// hidden too, but it is also deprecated.
pub(crate) fn is_internal(item: &Item) -> bool {
    let hidden = Attribute::Other("#[doc(hidden)]".into());
    item.attrs.contains(&hidden) && item.deprecation.is_none()
}

/// The item that `id` stands for in `library`, and the library that defines it.
fn find_definition<'r>(
    libraries: &'r [Crate],
    library: &Crate,
    id: Id,
) -> Option<(&'r Crate, &'r Item)> {
    let wanted = library.paths.get(&id)?;
    let home = libraries.iter().find(|home| name_of(home) == wanted.path[0])?;
    let mut summaries = home.paths.iter();
    let (id, _) = summaries.find(|(_, own)| own.path == wanted.path && own.kind == wanted.kind)?;
    Some((home, home.index.get(id)?))
}

fn name_of(library: &Crate) -> &str {
    &library.paths[&library.root].path[0]
}

/// The public path of an item of another crate. A wrong guess makes the program fail to compile.
fn foreign_path(definition: &[String]) -> String {
    let name = definition.last().map_or("", String::as_str);
    if let Some((_, path)) = FOREIGN_PATHS.iter().find(|(known, _)| *known == name) {
        return path.to_string();
    }
    let library = match definition[0].as_str() {
        "core" | "alloc" => "std",
        "serde_core" => "serde",
        other => other,
    };
    match definition {
        // Crates offer most items in their outermost modules.
        [_, module, .., _] => format!("{library}::{module}::{name}"),
        _ => format!("{library}::{name}"),
    }
}
