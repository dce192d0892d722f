//! What each name in the source means, and what type each expression has.

use crate::check::definitions::{DeclId, RoutineId, VarId};
use crate::source::Span;
use crate::types::TypeId;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Def {
    Variable(VarId),
    /// A method, an action, a test, or an accessor of a property.
    Routine(RoutineId),
    /// A namespace, a type, a function, a block or a program instance.
    Declaration(DeclId),
    /// A structure's member, by where it is declared.
    Member(Span),
    /// The value of that name in this type.
    Enumerator(TypeId),
    /// A generic function's `T`, by where it is declared.
    TypeParameter(Span),
    /// A configuration, a resource or a task, by where it is declared.
    ConfigurationPart(Span),
    /// Where a `JMP` goes, by where it stands.
    Label(Span),
    BuiltInType(TypeId),
    This,
    Super,
    /// A standard function, one of its inputs, or another name that the language gives its meaning.
    Standard,
}

/// One thing that is known of a piece of source.
pub enum Fact {
    Meaning(Def),
    Type(TypeId),
    /// The value of a constant integer expression.
    Constant(i128),
}

impl From<Def> for Fact {
    fn from(def: Def) -> Self {
        Self::Meaning(def)
    }
}

impl From<TypeId> for Fact {
    fn from(ty: TypeId) -> Self {
        Self::Type(ty)
    }
}

/// The facts, in the order in which they were found. A declaration's own name counts as a use of it.
/// A generic function's body has an entry for the function as written and for each instance.
#[derive(Default)]
pub struct Index {
    meanings: Vec<(Span, Def)>,
    types: Vec<(Span, TypeId)>,
    constants: Vec<(Span, i128)>,
}

impl Index {
    /// Notes what the name at `span` means, or the type of the expression there.
    pub fn record(&mut self, span: Span, fact: impl Into<Fact>) {
        match fact.into() {
            Fact::Meaning(def) => self.meanings.push((span, def)),
            Fact::Type(ty) => self.types.push((span, ty)),
            Fact::Constant(value) => self.constants.push((span, value)),
        }
    }

    /// Every constant integer expression, with its value.
    pub fn constants(&self) -> &[(Span, i128)] {
        &self.constants
    }

    /// Every name, with what it means.
    pub fn meanings(&self) -> &[(Span, Def)] {
        &self.meanings
    }

    /// Every expression that has a type, with that type.
    pub fn types(&self) -> &[(Span, TypeId)] {
        &self.types
    }
}
