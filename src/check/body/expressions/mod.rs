//! Expressions: from what is written to a typed value or a place.

mod advice;
mod arithmetic;
mod coercion;
mod comparison;
mod enumerators;
mod literals;
mod logic;
mod members;
mod names;
mod operands;
mod places;
mod references;
mod subscripts;
mod time;

use super::{Body, Receiver};
use crate::check::definitions::{DeclId, NamespaceId, RoutineId};
use crate::check::index::Fact;
use crate::check::{Checked, Context, Problem, Reported, Rule};
use crate::diagnostics::Advice;
use crate::ir::{Expr, Place, build};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, ExprKind, Ident};
use crate::types::{Kind, TypeId};
pub use operands::is_comparison;
pub use places::{Lvalue, ReadOnlyReason, is_same_place};
pub use time::DAY;

/// A checked value.
#[derive(Clone)]
pub struct Operand {
    /// After arithmetic on a narrow type this is a `DINT`, which is cut when it is stored.
    pub expr: Expr,
    /// The type that the language gives it.
    pub ty: TypeId,
    /// A constant made of untyped literals: it takes another type if it fits.
    pub untyped: bool,
    pub span: Span,
}

impl Operand {
    pub fn new(expr: Expr, span: Span) -> Self {
        Self { ty: expr.ty, expr, untyped: false, span }
    }
}

/// What the context says of a value's type. It settles literals and enumerators, and demands nothing.
#[derive(Clone, Copy, Default)]
pub enum Hint {
    #[default]
    None,
    /// The value is stored or passed as this type.
    Stored(TypeId),
    /// The value is an operand, beside one of this type or on the way to it.
    Beside(TypeId),
}

impl Hint {
    /// After a mistake: whatever would need a hint keeps quiet.
    pub const LOST: Self = Self::Beside(TypeId::ERROR);

    pub fn ty(self) -> Option<TypeId> {
        match self {
            Self::None => None,
            Self::Stored(ty) | Self::Beside(ty) => Some(ty),
        }
    }

    pub fn inner(self) -> Self {
        self.ty().map_or(Self::None, Self::Beside)
    }
}

/// Whatever a name, or a path of members and subscripts, can stand for.
#[derive(Clone)]
pub enum Entity {
    Place(Lvalue),
    Value(Operand),
    /// `s[i]`, which has no fixed place in UTF-8.
    Character {
        text: Lvalue,
        position: Operand,
    },
    Property(Receiver, Ident),
    Method(Receiver, RoutineId),
    Function(DeclId),
    /// The instance as its base sees it.
    Super(Place),
    Type(TypeId),
    Namespace(NamespaceId),
}

impl<'a> Body<'_, 'a> {
    pub fn entity(&mut self, source: &'a ast::Expr, hint: Hint) -> Checked<Entity> {
        let span = source.span;
        if let Some((_, known)) = self.evaluated.iter().find(|(written, _)| *written == span) {
            return Ok(known.clone());
        }
        let entity = match &source.kind {
            ExprKind::Error => return Err(Reported),
            ExprKind::Name(name) => self.name(Ident { name: *name, span }, hint)?,
            ExprKind::GlobalName(name) => self.global_name(Ident { name: *name, span }, hint)?,
            ExprKind::Address(address) => Entity::Place(self.direct_address(address)?.into()),
            ExprKind::Member { base, member } => self.member_access(base, *member)?,
            ExprKind::Part { base, width, index } => self.partial_access(base, *width, index, span)?,
            ExprKind::Index { base, subscripts } => self.subscript(base, subscripts, span)?,
            ExprKind::Deref(pointer) => self.dereference(pointer, span)?,
            ExprKind::Type(ty) => Entity::Type(self.decls().resolve_type(ty)?),
            ExprKind::Paren(inner) => self.entity(inner, hint)?,
            ExprKind::Literal(literal) => Entity::Value(self.literal(literal, hint, span)?),
            ExprKind::Typed { ty, value } => Entity::Value(self.typed_literal(ty, value, span)?),
            ExprKind::Unary { op, operand } => Entity::Value(self.unary_operator(*op, operand, hint, span)?),
            ExprKind::Chain { first, rest } => Entity::Value(self.chain(first, rest, hint)?),
            ExprKind::Call { callee, arguments } => Entity::Value(self.call(callee, arguments, hint, span)?),
            ExprKind::Assign { target, value } => {
                Entity::Value(self.assignment_as_value(target, value, span)?)
            }
            ExprKind::Aggregate(value) => match hint {
                Hint::Stored(ty) => {
                    Entity::Value(Operand::new(build::read(self.aggregate(ty, value)?), span))
                }
                _ if hint.ty() == Some(TypeId::ERROR) => return Err(Reported),
                _ => return self.error(span, Problem::UntypedAggregate),
            },
        };
        let ty = match &entity {
            Entity::Place(Lvalue { place: Place { ty: TypeId::ERROR, .. }, .. }) => return Err(Reported),
            Entity::Place(Lvalue { place, .. }) | Entity::Super(place) => place.ty,
            Entity::Value(value) => value.ty,
            Entity::Character { text, .. } => {
                TypeId::character(matches!(self.types.as_string(text.place.ty), Some((true, _))))
            }
            // A property's type is recorded with the call of its accessor.
            _ => return Ok(entity),
        };
        self.index.record(span, ty);
        Ok(entity)
    }

    /// Checks an expression that must give a value.
    pub fn value(&mut self, source: &'a ast::Expr, hint: Hint) -> Checked<Operand> {
        let entity = self.entity(source, hint)?;
        // In CODESYS `THIS` and `SUPER` are pointers.
        if let (
            ExprKind::Name(name),
            Entity::Place(Lvalue { place, .. }) | Entity::Super(place),
            Some(wanted),
        ) = (&source.kind, &entity, hint.ty())
            && matches!(name.upper(), "THIS" | "SUPER")
            && matches!(self.types.kind(wanted), Kind::Reference { .. })
        {
            return Ok(Operand::new(self.address(place.clone()), source.span));
        }
        let value = self.value_of(entity, source.span)?;
        if let Some(number) = value.expr.as_int() {
            self.index.record(source.span, Fact::Constant(number));
        }
        Ok(value)
    }

    pub fn value_of(&mut self, entity: Entity, span: Span) -> Checked<Operand> {
        let what = match self.autoderef(entity, span)? {
            Entity::Place(lvalue) => return Ok(Operand::new(self.load(lvalue.place), span)),
            Entity::Super(place) => return Ok(Operand::new(build::read(place), span)),
            Entity::Value(value) if value.ty == TypeId::VOID => {
                let what = self.quote(span);
                let callee = what.split('(').next().unwrap_or_default().trim().to_owned();
                let name = Name::new(&callee);
                let variable =
                    self.resolver().variable_named(name).and_then(|variable| self.defs[variable].ty);
                let is_instance = variable.is_some_and(|ty| self.types.is_block(ty));
                return self.error(
                    span,
                    if is_instance {
                        Problem::InstanceResult { instance: callee }
                    } else {
                        Problem::NoResult { what }
                    },
                );
            }
            Entity::Value(value) => return Ok(Operand { span, ..value }),
            Entity::Character { text, position } => return self.read_character(text.place, position, span),
            Entity::Function(_) | Entity::Method(..) | Entity::Property(..) => {
                return self.error(span, Problem::NotCalled { what: self.quote(span) });
            }
            Entity::Type(_) => "a type",
            Entity::Namespace(_) => "a namespace",
        };
        self.error(span, Problem::NotAValue { name: self.quote(span), what })
    }

    /// Checks something whose context is already wrong, for the mistakes of its own.
    pub fn check_alone(&mut self, source: &'a ast::Expr) {
        let _ = self.entity(source, Hint::LOST);
    }

    /// The value, converted for a store in a variable of type `ty`.
    pub fn value_for(&mut self, ty: TypeId, source: &'a ast::Expr) -> Checked<Expr> {
        self.value_stored_at(ty, source, source.span)
    }

    /// Likewise; a value out of range is a fault at `site`.
    pub fn value_stored_at(&mut self, ty: TypeId, source: &'a ast::Expr, site: Span) -> Checked<Expr> {
        if self.types.auto_target(ty).is_some() {
            return self.binding_for(ty, source);
        }
        if self.defs.is_any_type(ty) {
            return self.description_of(ty, source);
        }
        let value = self.value(source, Hint::Stored(ty))?;
        self.coerce(value, ty, site)
    }

    /// Checks an expression that must be a `BOOL`.
    pub fn condition(&mut self, source: &'a ast::Expr) -> Checked<Expr> {
        let value = self.value(source, Hint::Stored(TypeId::BOOL))?;
        let problem = |cx: &Self| Problem::NotACondition {
            ty: cx.show(value.ty),
            is_number: cx.types.is_number(value.ty),
            advice: if cx.types.is_block(value.ty) {
                cx.advice_for(&value, TypeId::BOOL)
            } else {
                Advice::None
            },
        };
        if self.types.is_integral(value.ty) {
            self.permit(Rule::LooseConversions, source.span, problem)?;
        } else if self.types.base(value.ty) != TypeId::BOOL {
            return self.error(source.span, problem(self));
        }
        self.coerce(value, TypeId::BOOL, source.span)
    }

    /// Checks an expression that must be a constant of this type.
    pub fn constant_of(&mut self, source: &'a ast::Expr, ty: TypeId) -> Checked<Expr> {
        let value = self.value_for(ty, source)?;
        self.require_constant(value, source.span)
    }

    pub fn require_constant(&mut self, value: Expr, span: Span) -> Checked<Expr> {
        match value.as_const() {
            Some(_) => Ok(value),
            None => self.error(span, Problem::NotConstant { what: self.quote(span) }),
        }
    }

    /// Checks an expression that must be a constant integer, such as a bound.
    pub fn constant_integer(&mut self, source: &'a ast::Expr) -> Checked<i128> {
        let value = self.integer(source, Hint::Beside(TypeId::LINT))?;
        self.require_constant(value.expr, source.span)?.as_int().ok_or(Reported)
    }

    /// A value of any integer type, as a subscript or a count is.
    pub fn integer(&mut self, source: &'a ast::Expr, hint: Hint) -> Checked<Operand> {
        let value = self.value(source, hint)?;
        self.require_integer(value)
    }

    pub fn require_integer(&mut self, value: Operand) -> Checked<Operand> {
        if self.types.same(value.ty, TypeId::ADDRESS) && self.has(Rule::RawPointers) {
            // TwinCAT's `PVOID` is an unsigned integer.
            return Ok(Operand::new(self.ir().cast(value.expr, self.types.word(false)), value.span));
        }
        let problem = |cx: &Self| Problem::NotAnInteger { ty: cx.show(value.ty) };
        match self.types.base_kind(value.ty) {
            Kind::Int { .. } => {}
            Kind::Bits { .. } | Kind::Enum(_) => self.permit(Rule::LooseConversions, value.span, problem)?,
            _ => return self.error(value.span, problem(self)),
        }
        Ok(value)
    }
}
