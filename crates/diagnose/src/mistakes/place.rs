//! Where in an interpreter a mistake sits.

/// A case of an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Form {
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
    Neg,
    Not,
    And,
    Or,
    Literal,
    Name,
    If,
    Tuple,
    Proj,
    Cons,
    IsEmpty,
    NonEmpty,
    Head,
    Tail,
    Val,
    Pattern,
    Fun,
    Def,
    Call,
    Test,
    Vcc,
    Return,
    Throw,
    Try,
    NewBox,
    GetBox,
    SetBox,
    Seq,
    /// One of LazyRec's operations.
    Operation(&'static str),
    Beta,
    Field,
    Record,
}

/// What a part is to its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Left,
    Right,
    Operand,
    Condition,
    Then,
    Else,
    Element,
    Initial,
    Body,
    Callee,
    Argument,
    /// The body of a function that is called or defined.
    Function,
    Handler,
    HandlerCall,
    Target,
    Content,
}

/// Some items of a list of elements or arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Items {
    First,
    Later,
    Last,
    Second,
    Third,
}

/// A point that a run has reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub(super) form: Form,
    role: Option<Role>,
    /// In a list, the items before it and whether it is the last.
    item: Option<(usize, bool)>,
}

/// A set of sites, from the narrowest that is likely to the broadest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    Part(Form, Role),
    Form(Form),
    Items(Form, Role, Items),
    Operators(Option<Role>),
    Everywhere,
}

impl Form {
    pub(super) const OPERATORS: [Self; 11] = {
        use Form::{Add, Div, Eq, Ge, Gt, Le, Lt, Mod, Mul, Ne, Sub};
        [Add, Sub, Mul, Div, Mod, Eq, Ne, Lt, Le, Gt, Ge]
    };

    /// The form of the expression that the courses' templates call `constructor`.
    pub(crate) fn of_constructor(constructor: &str) -> Option<Self> {
        Some(match constructor {
            "Num" | "IntE" | "BooleanE" | "NilE" => Self::Literal,
            "Id" => Self::Name,
            "Add" => Self::Add,
            "Mul" => Self::Mul,
            "Div" => Self::Div,
            "Mod" => Self::Mod,
            "Eq" => Self::Eq,
            "Lt" => Self::Lt,
            "If" => Self::If,
            "TupleE" => Self::Tuple,
            "Proj" => Self::Proj,
            "ConsE" => Self::Cons,
            "Empty" => Self::IsEmpty,
            "Head" => Self::Head,
            "Tail" => Self::Tail,
            "Val" => Self::Val,
            "Fun" => Self::Fun,
            "RecFuns" => Self::Def,
            "App" => Self::Call,
            "Test" => Self::Test,
            "Vcc" => Self::Vcc,
            "Throw" => Self::Throw,
            "Try" => Self::Try,
            "NewBox" => Self::NewBox,
            "GetBox" => Self::GetBox,
            "SetBox" => Self::SetBox,
            "Seq" => Self::Seq,
            _ => return None,
        })
    }

    pub(super) fn is_operator(self) -> bool {
        Self::OPERATORS.contains(&self) || matches!(self, Self::Operation(name) if name != "cond")
    }

    pub(super) fn at(self, role: Role) -> Site {
        Site { form: self, role: Some(role), item: None }
    }

    /// The site of the part at `index`, of `count` in all.
    pub(super) fn part(self, index: usize, count: usize) -> Site {
        let item = |role, first: usize| Site {
            item: Some((index - first, index + 1 == count)),
            ..self.at(role)
        };
        self.at(match (self, index) {
            (Self::Tuple, _) => return item(Role::Element, 0),
            (Self::Call, 0) => Role::Callee,
            (Self::Call, _) => return item(Role::Argument, 1),
            (Self::If | Self::Operation("cond"), _) => {
                [Role::Condition, Role::Then, Role::Else][index]
            }
            (Self::Val | Self::Pattern, 0) => Role::Initial,
            (Self::Try, 1) => Role::Handler,
            (Self::Val | Self::Pattern | Self::Def | Self::Vcc | Self::Try, _) => Role::Body,
            (Self::GetBox | Self::SetBox, 0) => Role::Target,
            (Self::NewBox | Self::SetBox, _) => Role::Content,
            _ if count == 1 => Role::Operand,
            (_, 0) => Role::Left,
            _ => Role::Right,
        })
    }

    /// The rule, as derivations and traces name it. Sugar has the rule that it comes down to.
    pub(super) fn rule(self) -> Option<&'static str> {
        Some(match self {
            Self::Add | Self::Sub => "Add",
            Self::Mul | Self::Neg => "Mul",
            Self::Div => "Div",
            Self::Mod => "Mod",
            Self::Eq | Self::Ne => "Eq",
            Self::Lt | Self::Le | Self::Gt | Self::Ge => "Lt",
            Self::If | Self::Not | Self::And | Self::Or => "If",
            Self::Literal => return None,
            Self::Name => "Id",
            Self::Tuple => "Tuple",
            Self::Proj | Self::Pattern => "Proj",
            Self::Cons => "Cons",
            Self::IsEmpty | Self::NonEmpty => "IsEmpty",
            Self::Head => "Head",
            Self::Tail => "Tail",
            Self::Val => "Val",
            Self::Fun => "Fun",
            Self::Def => "Rec",
            Self::Call | Self::Return => "App",
            Self::Test => "Test",
            Self::Vcc => "Vcc",
            Self::Throw => "Throw",
            Self::Try => "Try",
            Self::NewBox => "NewBox",
            Self::GetBox => "GetBox",
            Self::SetBox => "SetBox",
            Self::Seq => "Seq",
            Self::Operation(name) => name,
            Self::Beta => "Beta",
            Self::Field => "Field",
            Self::Record => "Record",
        })
    }
}

impl From<Form> for Site {
    fn from(form: Form) -> Self {
        Self { form, role: None, item: None }
    }
}

impl Site {
    /// Every place that covers it.
    pub(super) fn places(self) -> impl Iterator<Item = Place> {
        let items = move |role| {
            [Items::First, Items::Later, Items::Last, Items::Second, Items::Third]
                .map(|items| Place::Items(self.form, role, items))
        };
        let of_role = self.role.into_iter().flat_map(move |role| {
            [Place::Part(self.form, role), Place::Operators(Some(role))]
                .into_iter()
                .chain(items(role))
        });
        let wider = [Place::Form(self.form), Place::Operators(None), Place::Everywhere];
        of_role.chain(wider).filter(move |place| place.covers(self))
    }
}

impl Place {
    pub(super) fn covers(self, site: Site) -> bool {
        let is_item = |(before, is_last): (usize, bool)| match self {
            Self::Items(.., Items::First) => before == 0,
            Self::Items(.., Items::Second) => before == 1,
            Self::Items(.., Items::Third) => before == 2,
            Self::Items(.., Items::Later) => before > 0,
            _ => is_last,
        };
        self.form().is_none_or(|form| form == site.form)
            && self.role().is_none_or(|role| Some(role) == site.role)
            && match self {
                Self::Items(..) => site.item.is_some_and(is_item),
                Self::Operators(_) => site.form.is_operator(),
                _ => true,
            }
    }

    pub(super) fn form(self) -> Option<Form> {
        match self {
            Self::Part(form, _) | Self::Form(form) | Self::Items(form, ..) => Some(form),
            Self::Operators(_) | Self::Everywhere => None,
        }
    }

    pub(super) fn role(self) -> Option<Role> {
        match self {
            Self::Part(_, role) | Self::Items(_, role, _) => Some(role),
            Self::Operators(role) => role,
            Self::Form(_) | Self::Everywhere => None,
        }
    }

    /// Whether the two are likely to share code.
    pub(super) fn is_near(self, other: Self) -> bool {
        let is_operator = |place: Self| place.form().is_none_or(Form::is_operator);
        self.form() == other.form() || (is_operator(self) && is_operator(other))
    }
}
