//! Finding a standard function by name: in the table, or by parsing a conversion's.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{FUNCTIONS, Input, Op, Standard, TextOp};
use crate::check::Context;
use crate::check::body::{Body, is_comparison};
use crate::check::definitions::{DeclKind, Generic, Space};
use crate::source::Name;
use crate::syntax::ast::{Argument, ArgumentKind};
use crate::types::{Kind, TypeId};

#[derive(Clone, Copy)]
pub enum Found {
    /// With the one type that a name such as `ADD_INT` allows.
    Listed(&'static Standard, Option<TypeId>),
    Conversion(Conversion),
}

#[derive(Clone, Copy)]
pub struct Conversion {
    pub kind: ConversionKind,
    /// `None` where the name leaves it to the argument.
    pub from: Option<TypeId>,
    /// `None` where the name leaves it to the context.
    pub to: Option<TypeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConversionKind {
    Plain,
    Truncate,
    FromBcd,
    ToBcd,
}

static BY_NAME: LazyLock<FxHashMap<&str, &Standard>> =
    LazyLock::new(|| FUNCTIONS.iter().map(|function| (function.name, function)).collect());

/// The name of every function in the table.
pub fn names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|function| function.name).chain(["TRUNC"])
}

/// The inputs of a function in the table, or of a conversion between elementary types.
pub fn input_names(name: Name) -> Option<Vec<&'static str>> {
    match BY_NAME.get(name.upper()) {
        Some(function) => Some(function.inputs.iter().map(|(name, _)| *name).collect()),
        None => is_listed(name).then(|| vec!["IN"]),
    }
}

/// Whether it names a function in the table, or a conversion between elementary types.
pub fn is_listed(name: Name) -> bool {
    let is_conversion = |(from, to)| TypeId::elementary(from).is_some() && TypeId::elementary(to).is_some();
    names().any(|listed| listed == name.upper()) || name.upper().split_once("_TO_").is_some_and(is_conversion)
}

/// The arguments whose type is the result's, for a function that has no type of its own.
pub fn typing_arguments(name: Name, arguments: &[Argument]) -> Option<&[Argument]> {
    if name.upper() == "TRUNC" {
        return Some(&[]);
    }
    let function = BY_NAME.get(name.upper())?;
    let is_positional = arguments.iter().all(|argument| matches!(argument.kind, ArgumentKind::Positional));
    match function.op {
        Op::Text(TextOp::Len | TextOp::Find) | Op::SizeOf | Op::Bound(_) | Op::DayOfWeek => Some(&[]),
        Op::Shift(_) if is_positional => arguments.get(..1),
        Op::Select | Op::Multiplex if is_positional => arguments.get(1..),
        Op::Operator(op) if is_comparison(op) => None,
        Op::Operator(_)
        | Op::Not
        | Op::Move
        | Op::Abs
        | Op::Math(_)
        | Op::Atan2
        | Op::Extreme(_)
        | Op::Limit => {
            function.inputs.iter().all(|(_, input)| !matches!(input, Input::Fixed(_))).then_some(arguments)
        }
        _ => None,
    }
}

impl Body<'_, '_> {
    pub fn find_standard(&mut self, name: Name) -> Option<Found> {
        let name = name.upper();
        if let Some(function) = BY_NAME.get(name) {
            return Some(Found::Listed(function, None));
        }
        // CODESYS has `WLEN`, `WCONCAT` and the others for wide strings.
        let narrow = name.strip_prefix('W').and_then(|name| BY_NAME.get(name));
        if let Some(function) = narrow.filter(|function| matches!(function.op, Op::Text(_))) {
            return Some(Found::Listed(function, None));
        }
        self.parse_conversion(name).map(Found::Conversion).or_else(|| {
            let (general, ty) = name.split_once('_')?;
            let function = BY_NAME.get(general)?;
            let is_overloaded =
                function.inputs.iter().any(|(_, input)| matches!(input, Input::Shared(_) | Input::Operand));
            is_overloaded.then_some(Found::Listed(function, Some(TypeId::elementary(ty)?)))
        })
    }

    /// `A_TO_B`, `A_TRUNC_B`, `A_BCD_TO_B` and `A_TO_BCD_B`, each also without `A_`.
    fn parse_conversion(&mut self, name: &str) -> Option<Conversion> {
        const INFIXES: [(&str, ConversionKind); 4] = [
            ("_BCD_TO_", ConversionKind::FromBcd),
            ("_TO_BCD_", ConversionKind::ToBcd),
            ("_TRUNC_", ConversionKind::Truncate),
            ("_TO_", ConversionKind::Plain),
        ];
        let padded = format!("_{name}_");
        INFIXES.into_iter().find_map(|(infix, kind)| {
            padded.match_indices(infix).find_map(|(at, _)| {
                let (from, to) = (
                    padded.get(1..at).unwrap_or(""),
                    padded.get(at + infix.len()..padded.len() - 1).unwrap_or(""),
                );
                let from = if from.is_empty() || Generic::named(Name::new(from)).is_some() {
                    None
                } else {
                    Some(self.convertible_type(from)?)
                };
                let is_open =
                    to.is_empty() && matches!(kind, ConversionKind::Truncate | ConversionKind::ToBcd);
                Some(Conversion {
                    kind,
                    from,
                    to: if is_open { None } else { Some(self.convertible_type(to)?) },
                })
            })
        })
    }

    fn convertible_type(&mut self, name: &str) -> Option<TypeId> {
        let name = Name::new(name);
        let ty = match self.resolver().find(self.env.scope, Space::Types, name) {
            Some((decl, None)) if matches!(self.defs[decl].kind, DeclKind::Type(_)) => {
                self.decls().declared_type(decl).ok()?
            }
            _ => self.resolver().built_in_type(name).or(self.resolver().vendor_type(name))?,
        };
        (!matches!(self.types.kind(ty), Kind::Array { .. } | Kind::Record(_) | Kind::Void)).then_some(ty)
    }
}
