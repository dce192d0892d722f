//! How messages name the parts of the language.

use super::ast::{BinaryOp, PouKind, UnaryOp, Width};

impl PouKind {
    /// As a message names it.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Function => "a function",
            Self::FunctionBlock => "a function block",
            Self::Program => "a program",
            Self::Class => "a class",
            Self::Interface => "an interface",
            Self::Method => "a method",
            Self::Action => "an action",
            Self::Getter => "a property's `GET`",
            Self::Setter => "a property's `SET`",
            Self::Test => "a test",
        }
    }
}

impl BinaryOp {
    /// As it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "MOD",
            Self::Power => "**",
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::And => "AND",
            Self::AndThen => "AND_THEN",
            Self::Or => "OR",
            Self::OrElse => "OR_ELSE",
            Self::Xor => "XOR",
        }
    }
}

impl UnaryOp {
    /// As it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Minus => "-",
            Self::Plus => "+",
            Self::Not => "NOT",
        }
    }
}

impl Width {
    /// As a message names it.
    pub fn describe(self) -> &'static str {
        ["bit", "byte", "word", "double word", "long word"][self as usize]
    }
}
