//! What a name means at a place in the source. Nothing here reports, or makes IR.

mod scopes;
mod types;

use super::{Def, Rule};
use crate::check::body::standard;
use crate::check::definitions::{Accessor, DeclKind, Definitions, Env, Space, VarId};
use crate::source::Name;
use crate::syntax::ast::PouKind;
use crate::types::{TypeId, Types};

/// The kinds of thing that a bare name can mean. An earlier one hides a later one: this is the
/// language's one order of precedence. The standard functions come after them all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    /// A variable of the routine, or else of its block.
    Local,
    /// `THIS` and `SUPER`.
    Instance,
    Method,
    Property,
    Global,
    /// The instance that a configuration's `PROGRAM` line makes.
    Configured,
    /// A value of one or more types in sight, which must be resolved to say which.
    Enumerator,
    Function,
    BuiltInType,
    /// A declared type or block, or a program.
    Type,
    Namespace,
}

impl Layer {
    const ALL: [Self; 11] = [
        Self::Local,
        Self::Instance,
        Self::Method,
        Self::Property,
        Self::Global,
        Self::Configured,
        Self::Enumerator,
        Self::Function,
        Self::BuiltInType,
        Self::Type,
        Self::Namespace,
    ];

    /// Where in a namespace its names are, if they are top-level declarations.
    pub fn space(self) -> Option<Space> {
        match self {
            Self::Global | Self::Configured | Self::Function => Some(Space::Values),
            Self::Type => Some(Space::Types),
            Self::Namespace => Some(Space::Namespaces),
            _ => None,
        }
    }

    /// Whether its names are top-level declarations.
    pub fn is_declaration(self) -> bool {
        self.space().is_some()
    }
}

/// A view of the definitions from one place in the source.
#[derive(Clone, Copy)]
pub struct Resolver<'r, 'a> {
    defs: &'r Definitions<'a>,
    types: &'r Types,
    env: Env,
}

impl<'r, 'a> Resolver<'r, 'a> {
    pub fn new(defs: &'r Definitions<'a>, types: &'r Types, env: Env) -> Self {
        Self { defs, types, env }
    }

    /// The definitions that it looks through.
    pub fn defs(self) -> &'r Definitions<'a> {
        self.defs
    }

    /// The types that they refer to.
    pub fn types(self) -> &'r Types {
        self.types
    }

    /// Whether the dialect has the rule.
    pub fn has(self, rule: Rule) -> bool {
        self.defs.options().dialect.has(rule)
    }

    /// The first meaning of a bare name, among the layers that count for its use.
    pub fn resolve(self, name: Name, counts: impl Fn(Layer) -> bool) -> Option<(Layer, Def)> {
        Layer::ALL
            .into_iter()
            .filter(|&layer| counts(layer))
            .find_map(|layer| Some((layer, self.meaning_in(layer, name)?)))
    }

    fn meaning_in(self, layer: Layer, name: Name) -> Option<Def> {
        let method = |accessor| self.defs.find_method(self.env.block?, name, accessor).map(Def::Routine);
        match layer {
            Layer::Local => self.find_variable(name).map(Def::Variable),
            Layer::Instance => [("THIS", Def::This), ("SUPER", Def::Super)]
                .into_iter()
                .find(|(word, _)| *word == name.upper())
                .map(|(_, def)| def),
            Layer::Method => method(Accessor::Call),
            Layer::Property => method(Accessor::Get).or_else(|| method(Accessor::Set)),
            Layer::Enumerator => {
                let is_listed =
                    !self.variables_listing(name).is_empty() || !self.types_listing(name).is_empty();
                is_listed.then_some(Def::Enumerator(TypeId::ERROR))
            }
            Layer::BuiltInType => self.built_in_type(name).map(|ty| self.built_in_def(name, ty)),
            _ => {
                let (decl, _) = self.find(self.env.scope, layer.space()?, name)?;
                let own = match self.defs[decl].kind {
                    DeclKind::Global(_) => Layer::Global,
                    DeclKind::Instance(_) => Layer::Configured,
                    DeclKind::Pou(pou) if pou.kind == PouKind::Function => Layer::Function,
                    DeclKind::Pou(_) | DeclKind::Type(_) => Layer::Type,
                    DeclKind::Namespace(_) => Layer::Namespace,
                };
                (own == layer).then(|| self.defs.def_of(decl))
            }
        }
    }

    /// The variable of this name, local or global, whatever else has the name.
    pub fn variable_named(self, name: Name) -> Option<VarId> {
        match self.resolve(name, |layer| matches!(layer, Layer::Local | Layer::Global))? {
            (_, Def::Variable(id)) => Some(id),
            _ => None,
        }
    }

    /// Whether a user's declaration hides the standard function of this name.
    pub fn is_declared_callable(self, name: Name) -> bool {
        self.resolve(name, |layer| matches!(layer, Layer::Method | Layer::Configured | Layer::Function))
            .is_some()
    }

    /// Every name that could stand for a value here, in no order.
    pub fn value_names(self) -> Vec<Name> {
        let blocks = || self.env.block.into_iter().flat_map(|block| self.defs.lineage(block));
        let own = self.env.routine.into_iter().flat_map(|routine| &self.defs[routine].variables.in_order);
        let variables = own
            .chain(blocks().flat_map(|block| &block.variables.in_order))
            .map(|&id| self.defs[id].ident.name);
        let methods = blocks().flat_map(|block| block.methods.keys().map(|key| key.0));
        let namespaces =
            self.visible_namespaces(self.env.scope).map(|id| &self.defs.symbols().namespaces[id.0]);
        let enumerators = namespaces.flat_map(|namespace| namespace.enumerators.keys().copied());
        let standard = standard::names().chain(["TRUE", "FALSE", "NULL"]).map(Name::new);
        variables
            .chain(self.visible_names(self.env.scope, Space::Values))
            .chain(methods)
            .chain(enumerators)
            .chain(standard)
            .collect()
    }
}
