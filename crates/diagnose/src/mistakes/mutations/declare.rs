//! The macro that declares the mutations.

/// Declares the enum `Mutation`, its method `words`, and the test of its examples.
///
/// `$at` is the name by which a subject or a predicate refers to the `Wording` of its place.
macro_rules! mutations {
    (|$at:ident| $(
        $(#[$doc:meta])*
        $name:ident $(($($detail:ident: $type:ty),+))? $({ $field:ident: bool })? => {
            $(subject: $subject:expr,)?
            predicate: $predicate:expr,
            example: $language:ident $example:literal,
        }
    )+) => {
        /// What goes wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Mutation {
            $($(#[$doc])* $name $(($($type),+))? $({ $field: bool })?,)+
        }

        impl Mutation {
            /// The subject, unless it is the usual one, and the predicate.
            pub(super) fn words(self, $at: &Wording) -> (Option<String>, String) {
                match self {
                    $(Self::$name $(($($detail),+))? $({ $field: _ })? => {
                        (None$(.or($subject))?, $predicate.into())
                    })+
                }
            }
        }

        #[test]
        fn each_example_exposes_its_mutation() {
            use self::examples::{Language, is_exposed};
            let mut unexposed = Vec::new();
            $(
                let is_it = |mutation| matches!(mutation, Mutation::$name { .. });
                if !is_exposed(is_it, Language::$language, $example) {
                    unexposed.push(stringify!($name));
                }
            )+
            assert_eq!(unexposed, [""; 0]);
        }
    };
}

pub(super) use mutations;
