//! The syntax tree. It records what was written and knows no dialect.
//!
//! An `Error` node stands where a mistake was already reported, so later stages stay silent there.
//! Elementary type names, `THIS` and `SUPER` are plain names here; the checker reserves them.

mod code;

use crate::source::{Name, Span};
pub use code::*;

/// A name, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

/// `a.b.c`; never empty.
pub type Path = Vec<Ident>;

/// The contents of a file or of a namespace.
#[derive(Debug, Default)]
pub struct Module {
    pub usings: Vec<Path>,
    pub items: Vec<Item>,
    /// Names in text that recovery skipped outside any unit. They may have been declarations.
    pub lost_names: Vec<Name>,
    /// Where a file says `FUNCTIONBLOCK`, as CoDeSys 2 may export it.
    pub old_spellings: Vec<Span>,
    /// The file says `.ENO` somewhere.
    pub reads_eno: bool,
    /// Every attribute of the file, wherever it stands.
    pub attributes: Vec<Attribute>,
}

/// A top-level declaration.
#[derive(Debug)]
pub enum Item {
    Namespace(Namespace),
    /// One declaration of a `TYPE … END_TYPE`.
    Type(TypeDecl),
    /// `VAR_GLOBAL`.
    Globals(VarBlock),
    Pou(Pou),
    /// An action or a method outside its unit: `ACTION Owner.Name`, or one of `ACTIONS Owner`.
    /// `ACTIONS` with no name belongs to the unit before it, whose name the parser fills in.
    Detached {
        owner: Ident,
        member: Pou,
    },
    Configuration(Configuration),
    /// An entry of a `VAR_CONFIG` outside any configuration.
    InstanceSetting(InstanceSetting),
}

/// `NAMESPACE … END_NAMESPACE`.
#[derive(Debug)]
pub struct Namespace {
    pub path: Path,
    pub internal: bool,
    pub module: Module,
}

/// A pragma that means something: `{external}` (also `@EXTERNAL`), `{ref}`, `{sized}`, or
/// `{attribute 'name'}` and `{attribute 'name' := 'value'}`. The lexer drops all others.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Name,
    pub value: Option<String>,
    pub span: Span,
}

/// One declaration in `TYPE … END_TYPE`.
#[derive(Debug)]
pub struct TypeDecl {
    pub name: Ident,
    pub internal: bool,
    /// Those before the `TYPE` keyword and those before this declaration.
    pub attributes: Vec<Attribute>,
    pub ty: TypeExpr,
    pub initial: Option<Initializer>,
}

/// A type as it is written.
#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub kind: TypeKind,
    pub span: Span,
}

/// The forms that a written type can take.
#[derive(Clone, Debug)]
pub enum TypeKind {
    /// Any type by name, also `INT`, `ANY_NUM` and a bare `STRING`.
    Named(Path),
    /// `STRING[n]`, `WSTRING[n]`, `STRING(n)`.
    String {
        wide: bool,
        length: Box<Expr>,
    },
    /// `INT(0..9)`.
    Subrange {
        base: Path,
        range: Box<Range>,
    },
    /// `(A, B := 2)` and `(A, B) INT`.
    Enumeration {
        values: Vec<(Ident, Option<Expr>)>,
        base: Option<Path>,
    },
    /// `Base(a := 1, b)`: named values if `Base` is elementary, else a block's `FB_init` arguments.
    Applied {
        base: Path,
        arguments: Vec<Argument>,
    },
    /// `Base[(a := 1), (a := 2)]` as an array's element: the `FB_init` arguments of each.
    AppliedEach {
        base: Path,
        lists: Vec<Vec<Argument>>,
    },
    Array {
        ranges: Vec<Range>,
        element: Box<TypeExpr>,
    },
    /// `ARRAY[*, *] OF T`.
    OpenArray {
        dimensions: u32,
        element: Box<TypeExpr>,
    },
    Struct(Struct),
    Reference {
        kind: ReferenceKind,
        target: Box<TypeExpr>,
    },
    /// `...` or `T...`; `sized` for `{sized} T...`.
    Variadic {
        element: Option<Box<TypeExpr>>,
        sized: bool,
    },
    Error,
}

/// `low..high`.
#[derive(Clone, Debug)]
pub struct Range {
    pub low: Expr,
    pub high: Expr,
}

/// A `STRUCT` or a `UNION`.
#[derive(Clone, Debug)]
pub struct Struct {
    /// `STRUCT OVERLAP`.
    pub overlap: bool,
    /// `UNION`.
    pub union: bool,
    /// The second word of `STRUCT PERSISTENT`.
    pub qualifier: Option<Span>,
    /// `TYPE B EXTENDS A : STRUCT`.
    pub base: Option<Path>,
    pub members: Vec<VarDecl>,
    /// Recovery may have lost a member.
    pub damaged: bool,
}

/// The keyword of a reference type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::enum_variant_names, reason = "they are the keywords")]
pub enum ReferenceKind {
    RefTo,
    PointerTo,
    ReferenceTo,
}

/// What follows `:=` in a declaration.
#[derive(Clone, Debug)]
pub enum Initializer {
    Expr(Expr),
    /// `[1, 2, 3(0)]`; also the bracketless `1, 2, 3` and `(1, 2, 3)` of older code.
    Array {
        items: Vec<ArrayItem>,
        span: Span,
    },
    /// `(a := 1, b := 2)`; also `STRUCT(a := 1)` and `()`.
    Struct {
        members: Vec<(Ident, Initializer)>,
        span: Span,
    },
}

impl Initializer {
    pub fn span(&self) -> Span {
        match self {
            Self::Expr(expr) => expr.span,
            Self::Array { span, .. } | Self::Struct { span, .. } => *span,
        }
    }
}

/// One item in the brackets of an array's value.
#[derive(Clone, Debug)]
pub enum ArrayItem {
    One(Initializer),
    /// `3(1, 2)`, `3()`, `50(PT := T#1s)` (one `Struct` item), `(N)(0)`. A bare name before the
    /// parenthesis, `N(0)`, parses as a call in `One`: only the checker can tell.
    Repeat {
        count: Expr,
        items: Vec<ArrayItem>,
    },
}

/// Which `VAR` keyword opens a block of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Var,
    Input,
    Output,
    InOut,
    Temp,
    Global,
    External,
    /// `VAR_STAT`.
    Static,
    /// `VAR_INST`.
    Instance,
}

/// Who may use a member or a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Public,
    Protected,
    Private,
    Internal,
}

/// `VAR … END_VAR`, of any section.
#[derive(Debug)]
pub struct VarBlock {
    pub section: Section,
    /// The opening keyword.
    pub span: Span,
    pub constant: bool,
    /// `Some(true)` for `RETAIN` or `PERSISTENT`, `Some(false)` for `NON_RETAIN`.
    pub retain: Option<bool>,
    pub access: Option<Access>,
    /// Those before the keyword, and `{ref}` after it.
    pub attributes: Vec<Attribute>,
    pub declarations: Vec<VarDecl>,
}

/// One line of a block of variables, which may declare several.
#[derive(Clone, Debug)]
pub struct VarDecl {
    /// Empty for `AT %IX0.0 : BOOL`.
    pub names: Vec<Ident>,
    pub location: Option<Location>,
    pub ty: TypeExpr,
    pub edge: Option<Edge>,
    /// After `:=` or `REF=`.
    pub initial: Option<Initializer>,
    pub attributes: Box<[Attribute]>,
}

/// What follows `AT`.
#[derive(Clone, Debug)]
pub enum Location {
    Address(Address),
    /// `alias AT other : INT`.
    Alias(Expr),
}

/// `R_EDGE` or `F_EDGE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Rising,
    Falling,
}

/// `%QX0.2`, `%IW3`, `%I*`, or with no area a structure member's `%B2` and `%X3.0`.
#[derive(Clone, Debug)]
pub struct Address {
    pub area: Option<Area>,
    pub width: Option<Width>,
    /// Empty for `*`.
    pub numbers: Vec<u64>,
    pub span: Span,
}

/// The `I`, `Q` or `M` of a direct address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Input,
    Output,
    Memory,
}

/// The `X`, `B`, `W`, `D` or `L` of a direct address or a partial access.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Bit,
    Byte,
    Word,
    Double,
    Long,
}

/// The keyword that opens a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PouKind {
    Function,
    FunctionBlock,
    Program,
    Class,
    Interface,
    Method,
    Action,
    /// A property's `GET`: named as the property, with its type as the result.
    Getter,
    /// A property's `SET`: named as the property, with its type as the result.
    Setter,
    /// `TEST 'title'`: the name is the title.
    Test,
}

/// A program organisation unit, or a method, action, property accessor or test.
#[derive(Debug)]
pub struct Pou {
    pub kind: PouKind,
    pub name: Ident,
    pub attributes: Vec<Attribute>,
    pub access: Option<Access>,
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_override: bool,
    /// `<T : ANY_INT>`.
    pub generics: Vec<(Ident, Ident)>,
    pub result: Option<TypeExpr>,
    pub extends: Vec<Path>,
    pub implements: Vec<Path>,
    pub usings: Vec<Path>,
    /// A property's own blocks go to the accessor in which they stand.
    pub blocks: Vec<VarBlock>,
    /// Methods, actions and property accessors. A `PROPERTY` in an interface that lists no
    /// accessor has both.
    pub members: Vec<Pou>,
    pub body: Vec<Stmt>,
    /// The body uses `ENO` as a variable: not after `.` and not before `=>`.
    pub uses_eno: bool,
    /// Recovery may have lost part of the heading, a variable or a member.
    pub damaged: bool,
    /// The closing keyword.
    pub end: Span,
}

/// `CONFIGURATION … END_CONFIGURATION`.
#[derive(Debug)]
pub struct Configuration {
    pub name: Ident,
    pub globals: Vec<VarBlock>,
    /// Tasks and programs outside any `RESOURCE` form one with no name.
    pub resources: Vec<Resource>,
    pub settings: Vec<InstanceSetting>,
    pub damaged: bool,
}

/// The tasks and program instances of one `RESOURCE`.
#[derive(Debug)]
pub struct Resource {
    pub name: Option<Ident>,
    pub globals: Vec<VarBlock>,
    pub tasks: Vec<Task>,
    pub programs: Vec<ProgramInstance>,
}

/// A `TASK` line.
#[derive(Debug)]
pub struct Task {
    pub name: Ident,
    pub arguments: Vec<Argument>,
}

/// `PROGRAM RETAIN name WITH task : Type(connections)`.
#[derive(Debug)]
pub struct ProgramInstance {
    pub name: Ident,
    pub retain: Option<bool>,
    pub task: Option<Ident>,
    pub ty: Path,
    pub arguments: Vec<Argument>,
}

/// An entry of `VAR_CONFIG`: `cpu.first.lamp AT %QX0.1 : BOOL := TRUE`.
#[derive(Debug)]
pub struct InstanceSetting {
    /// Names, members and subscripts.
    pub path: Expr,
    pub address: Option<Address>,
    pub ty: TypeExpr,
    pub initial: Option<Initializer>,
}
