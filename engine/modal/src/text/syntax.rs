//! Declarations as they are written.

use std::rc::Rc;

use rulesmith_logic::Span;

#[derive(Clone, Debug)]
pub struct Word {
    pub text: Rc<str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logic {
    /// `box`, in the logic K.
    Necessity,
    /// `B`, in KD45.
    Belief,
    /// `K`, in S5.
    Knowledge,
}

/// `Agent` is a word in syntax, and a number in terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prefix<Agent> {
    Modal(Logic, Agent),
    Dia(Agent),
    Last(u32),
    Always,
    Sometime,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Iff,
    Implies,
    ImpliedBy,
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    Plus,
    Minus,
    Times,
    Compose,
}

/// Each operator, with how tightly it binds.
const OPERATORS: [(Op, &str, u8); 16] = [
    (Op::Iff, "<=>", 1),
    (Op::Implies, "==>", 2),
    (Op::ImpliedBy, "<==", 2),
    (Op::Or, "||", 3),
    (Op::And, "&&", 4),
    (Op::Equal, "==", 5),
    (Op::Unequal, "/=", 5),
    (Op::Less, "<", 5),
    (Op::AtMost, "<=", 5),
    (Op::Greater, ">", 5),
    (Op::AtLeast, ">=", 5),
    (Op::In, "in", 5),
    (Op::Plus, "+", 6),
    (Op::Minus, "-", 6),
    (Op::Times, "*", 7),
    (Op::Compose, ">>>", 8),
];

impl Op {
    pub fn spelt(text: &str) -> Option<Self> {
        OPERATORS.iter().find(|it| it.1 == text).map(|it| it.0)
    }

    pub fn spelling(self) -> &'static str {
        OPERATORS[self as usize].1
    }

    pub fn level(self) -> u8 {
        OPERATORS[self as usize].2
    }

    pub fn is_comparison(self) -> bool {
        self.level() == Self::Equal.level()
    }

    /// Whether one operand can settle a chain of this operator.
    pub fn is_lazy(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Implies | Self::ImpliedBy)
    }

    /// A chain of implications is a disjunction. Whether its operand at `place` is negated there.
    pub fn negates(self, place: usize, count: usize) -> bool {
        self == Self::Implies && place + 1 < count || self == Self::ImpliedBy && place > 0
    }
}

/// Chains of operators, arguments and `else if` are flat, so a tree is only as deep as its nesting.
#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub parts: Vec<Expr>,
    pub span: Span,
    pub depth: u32,
}

#[derive(Clone, Debug)]
pub enum Form {
    Name(Rc<str>),
    Constructor(Rc<str>),
    Int(i64),
    Text(Rc<str>),
    Hole,
    /// A function and its arguments.
    Apply,
    Tuple,
    Set,
    /// A pattern and a body.
    Lambda,
    Quantifier {
        all: bool,
        variable: Word,
        domain: Option<Rc<TypeExpr>>,
    },
    /// Tests and values in turn, then the default.
    If,
    /// The operators between the parts, all of one level.
    Chain(Vec<Op>),
    Section(Op),
    Prefix(Prefix<Rc<str>>),
}

#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub form: TypeForm,
    pub parts: Vec<TypeExpr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeForm {
    Named(Word),
    Parameter(Rc<str>),
    Function,
    Tuple,
    Set,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub says: Says,
    pub span: Span,
    /// All but its first word.
    pub rest: Span,
}

#[derive(Clone, Debug)]
pub enum Says {
    Data {
        name: Word,
        parameters: Vec<Word>,
        constructors: Vec<(Word, Vec<TypeExpr>)>,
    },
    Synonym {
        name: Word,
        meaning: TypeExpr,
    },
    Signature {
        is_rigid: bool,
        names: Vec<Word>,
        signature: TypeExpr,
    },
    Equation {
        name: Word,
        patterns: Vec<Expr>,
        body: Expr,
    },
    Formula {
        is_global: bool,
        formula: Expr,
    },
    Equality {
        is_global: bool,
        prefixes: Vec<Prefix<Rc<str>>>,
        left: Expr,
        right: Expr,
    },
    Viewpoint(Vec<Prefix<Rc<str>>>),
    Rewrite(Rewrite),
    /// `None` is `constants`.
    Label(Option<Expr>),
    Bound(u32),
    Example {
        target: Word,
        individual: Expr,
        value: Expr,
    },
    Learn(Word),
    Query(Expr),
    Step,
    Eval(Expr),
    Prove(Expr),
    Count {
        is_regular: bool,
        bound: u32,
        of: TypeExpr,
    },
    Path {
        predicates: Vec<Expr>,
        of: TypeExpr,
    },
}

#[derive(Clone, Debug)]
pub struct Rewrite {
    pub head: Expr,
    pub body: Expr,
    pub only: Option<TypeExpr>,
}
