//! The typed intermediate representation: a checked program with nothing left to decide.
//!
//! Methods, interfaces, properties, tasks and initial values are already plain functions, data
//! and statements here.

pub mod build;
mod builder;
mod checks;
mod code;
mod data;
pub mod fold;
mod query;
mod walk;

pub use builder::Builder;
pub use checks::{Check, Checks};
pub use code::*;
pub use data::*;
pub use walk::{Node, walk};

use rustc_hash::FxHashSet;

use crate::source::{FileId, Name, Span};
use crate::types::{QualifiedName, TypeId, Types};

/// Indexes `Program::functions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// Indexes `Program::globals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);

/// Indexes `Body::locals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub u32);

/// All that one object is made from: types, data and functions.
pub struct Program {
    pub types: Types,
    pub globals: Vec<Global>,
    pub functions: Vec<Function>,
    /// Run from `.init_array`, in this order.
    pub constructors: Vec<FunctionId>,
    /// What the sources declare, and what they use from included files, in source order.
    pub declarations: Vec<Declaration>,
    pub agreements: Vec<Agreement>,
    /// The files that hold something which the object relies on.
    pub used_files: FxHashSet<FileId>,
    pub located: Vec<Located>,
    /// What a reference or a pointer leads to is always of its type.
    pub has_typed_references: bool,
    pub entry: Entry,
    /// The tests, if they were asked for. The executable runs the one whose index it is given.
    pub tests: Vec<Test>,
    /// The tasks of `ferrule_configuration`, in its order: the most urgent first.
    pub tasks: Vec<Task>,
}

impl Program {
    /// The function with this id.
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }

    /// The global with this id.
    pub fn global(&self, id: GlobalId) -> &Global {
        &self.globals[id.0 as usize]
    }
}

/// What an executable made from these sources alone would run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Main,
    /// A `CONFIGURATION`, or the only `PROGRAM`.
    Scan,
    Tests,
    /// There is no `main` and no configuration, and these programs: none, or more than one.
    None {
        programs: Vec<QualifiedName>,
    },
}

/// A variable in the process image, for a debugger.
pub struct Located {
    pub name: Name,
    pub span: Span,
    /// The block that declares it; `None` for a global.
    pub owner: Option<TypeId>,
    pub ty: TypeId,
    pub area: GlobalId,
    pub offset: u64,
    pub bit: Option<u8>,
}

/// A task of the configuration, or the one that scans a lone `PROGRAM`.
pub struct Task {
    pub name: Name,
    pub span: Span,
    /// 0 for the highest priority, 1 for the next, and so on. Only a lower rank interrupts a task.
    pub rank: u32,
    pub run: FunctionId,
}

/// A `TEST` block.
pub struct Test {
    pub title: String,
    pub span: Span,
}

/// A declaration that other objects and C can see.
pub struct Declaration {
    pub name: QualifiedName,
    pub span: Span,
    pub kind: DeclarationKind,
    /// A hash of all that an object built against it relies on.
    pub fingerprint: u64,
}

impl Declaration {
    pub fn file(&self) -> FileId {
        self.span.file
    }
}

/// Something besides a declaration on which the objects of a program must agree.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    /// The object reads the `ENO` of an instance in the variable with this symbol, or else calls one
    /// without noting the outcome.
    Eno { variable: String, is_read: bool },
    /// Objects from the first release cannot handle this block: it has `AT %I*` variables, which they
    /// laid out otherwise, or a flag in its vtable pointer.
    NotFirstRelease(String),
}

/// What a declaration stands for in the IR.
pub enum DeclarationKind {
    /// A `TYPE` or an `INTERFACE`.
    Type(TypeId),
    /// A function block, class or program: `__init`, `__call` and its methods, and a program's
    /// own instance.
    Block {
        ty: TypeId,
        functions: Vec<FunctionId>,
        instance: Option<GlobalId>,
    },
    Function(FunctionId),
    /// A generic function, which has no symbol.
    Generic,
    Global(GlobalId),
    /// A global that lies in the process image, and has no symbol.
    Located {
        ty: TypeId,
        image: GlobalId,
        offset: u64,
        bit: Option<u8>,
    },
}

/// Which objects define and see a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// Defined here, for all to use.
    Exported,
    /// Defined here, and gives way to another object's definition.
    Weak,
    /// Defined by every object that uses it; the linker keeps one.
    Shared,
    /// Defined here, for this object alone. Left out if nothing uses it.
    Private,
    /// Zero bytes, of the largest size that any object asks for.
    Common,
    /// Defined elsewhere.
    Imported,
}

/// Data that lives as long as the program.
pub struct Global {
    pub symbol: String,
    /// The name in the source; `None` for the compiler's own data.
    pub name: Option<(Name, Span)>,
    pub ty: TypeId,
    pub initial: Init,
    pub constant: bool,
    pub linkage: Linkage,
}

/// A function with the C ABI. It has no body if another object defines it.
pub struct Function {
    pub symbol: String,
    /// The name in the source, such as `Motor.Start`.
    pub name: String,
    pub span: Span,
    /// False for one that the compiler made.
    pub is_written: bool,
    pub parameters: Vec<Parameter>,
    /// Always a scalar: any other result is a parameter.
    pub result: Option<TypeId>,
    pub variadic: bool,
    pub linkage: Linkage,
    /// `None` if it is imported or abstract.
    pub body: Option<Body>,
}

/// A parameter of a function, as C sees it.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    /// For all but `Passing::Value`, the type at the address.
    pub ty: TypeId,
    pub passing: Passing,
}

/// Whether an argument is a value or an address, and what the function may do through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Value,
    /// The address of an input that the function leaves unchanged.
    Input,
    /// The address of a `VAR_IN_OUT` or a `{ref}` input.
    InOut,
    Output,
    /// The address for a string, array or structure result. It comes first.
    Result,
    /// The instance of a block or a method. It comes first, or after the result.
    This,
}

/// A function's variables and code.
#[derive(Default)]
pub struct Body {
    /// The first locals are the parameters, in order.
    pub locals: Vec<Local>,
    /// Holds the scalar result.
    pub result: Option<LocalId>,
    /// Whether `Passing::Input` parameters must be copied on entry, because the body might
    /// change them or the caller's variable. A string always is: C may pass one of any length.
    pub copies_inputs: bool,
    /// The `ARRAY[*]` inputs whose elements must be copied too.
    pub copied_arrays: Vec<LocalId>,
    pub statements: Vec<Stmt>,
    /// The closing keyword.
    pub end: Span,
}

/// A variable in a function's frame. A temporary has no name.
pub struct Local {
    /// The name in the source; `None` for a temporary.
    pub name: Option<(Name, Span)>,
    pub ty: TypeId,
}
