use plkit_syntax::Operator;

/// A prefix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    /// `-`
    Neg,
    /// `!`
    Not,
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    /// `*`
    Mul,
    /// `/`
    Div,
    /// `%`
    Mod,
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
    /// `&&`
    And,
    /// `||`
    Or,
    /// `::`
    Cons,
}

/// A member of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ListOp {
    /// `.isEmpty`
    IsEmpty,
    /// `.nonEmpty`
    NonEmpty,
    /// `.head`
    Head,
    /// `.tail`
    Tail,
}

/// What `isInstanceOf` can test for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// An integer.
    Int,
    /// A boolean.
    Boolean,
    /// A tuple of any length.
    Tuple,
    /// A list, empty or not.
    List,
    /// A closure or a continuation.
    Function,
}

impl UnaryOp {
    pub(crate) const ALL: [Self; 2] = [Self::Neg, Self::Not];

    /// How the operator is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Neg => "-",
            Self::Not => "!",
        }
    }
}

impl BinaryOp {
    pub(crate) const ALL: [Self; 14] = {
        use BinaryOp::*;
        [Mul, Div, Mod, Add, Sub, Eq, Ne, Lt, Le, Gt, Ge, And, Or, Cons]
    };

    /// How the operator is written.
    pub fn symbol(self) -> &'static str {
        self.operator().symbol()
    }

    pub(crate) fn operator(self) -> Operator {
        match self {
            Self::Mul => Operator::left("*", 6),
            Self::Div => Operator::left("/", 6),
            Self::Mod => Operator::left("%", 6),
            Self::Add => Operator::left("+", 5),
            Self::Sub => Operator::left("-", 5),
            Self::Eq => Operator::left("==", 4),
            Self::Ne => Operator::left("!=", 4),
            Self::Lt => Operator::left("<", 4),
            Self::Le => Operator::left("<=", 4),
            Self::Gt => Operator::left(">", 4),
            Self::Ge => Operator::left(">=", 4),
            Self::And => Operator::left("&&", 3),
            Self::Or => Operator::left("||", 2),
            Self::Cons => Operator::right("::", 1),
        }
    }
}

impl ListOp {
    pub(crate) const ALL: [Self; 4] = [Self::IsEmpty, Self::NonEmpty, Self::Head, Self::Tail];

    /// The word after the dot.
    pub fn name(self) -> &'static str {
        match self {
            Self::IsEmpty => "isEmpty",
            Self::NonEmpty => "nonEmpty",
            Self::Head => "head",
            Self::Tail => "tail",
        }
    }
}

impl Type {
    pub(crate) const ALL: [Self; 5] =
        [Self::Int, Self::Boolean, Self::Tuple, Self::List, Self::Function];

    /// The word in the square brackets.
    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "Int",
            Self::Boolean => "Boolean",
            Self::Tuple => "Tuple",
            Self::List => "List",
            Self::Function => "Function",
        }
    }
}
