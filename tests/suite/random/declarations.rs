//! A random program as data. The generator builds it, the model runs it, and `source` spells it.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use super::tree::{Argument, Initial, Place, Root, Statement, Step};
use super::types::{Packing, Type, Value};

/// The bytes that a program has to itself in each area of the process image.
pub const IMAGE_SIZE: usize = 512;
/// The programs of a batch have consecutive seeds, so each has its own part of the process image.
pub const BATCH_SIZE: u64 = 100;
/// The files over which the declarations are dealt.
pub const FILE_COUNT: usize = 3;

#[derive(Default)]
pub struct Program {
    pub seed: u64,
    /// `--checks all`
    pub checks_overflow: bool,
    /// Whether any statement may read an `ENO`.
    pub reads_eno: bool,
    pub types: Vec<Type>,
    pub operands: Vec<(Type, Value)>,
    pub globals: Vec<Variable>,
    /// The last is where the program starts: a function, or the body of the configured instance.
    pub routines: Vec<Routine>,
    pub settings: Vec<Setting>,
    pub omitted: Omitted,
}

/// The parts of a program that count as deleted: neither the model nor the source has them.
#[derive(Clone, Default)]
pub struct Omitted {
    pub statements: HashSet<u32>,
    pub names: HashSet<Rc<str>>,
    /// By the variable's name.
    pub initial_values: HashSet<Rc<str>>,
    /// By the setting's label.
    pub configured_values: HashSet<u32>,
}

/// A line of `VAR_CONFIG`.
pub struct Setting {
    pub label: u32,
    pub place: Place,
    pub address: Option<Address>,
    pub value: Option<Initial>,
}

pub struct Class {
    pub kind: ClassKind,
    pub is_final: bool,
    pub base: Option<Type>,
    pub interfaces: Vec<Type>,
    /// The inherited ones come first.
    pub members: Vec<Rc<Member>>,
    pub size: usize,
    /// The methods and properties, inherited or not.
    pub methods: Vec<Rc<Signature>>,
    pub body: Option<Rc<Signature>>,
    /// The class's own `FB_init`.
    pub fb_init: Option<Rc<Signature>>,
    /// The method with `call_after_init`, inherited or not.
    pub after_init: Option<Rc<Signature>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ClassKind {
    Block,
    Class,
    Program,
}

pub struct Interface {
    pub name: String,
    pub bases: Vec<Type>,
    /// The methods and properties, inherited or not.
    pub methods: Vec<Rc<Signature>>,
}

impl PartialEq for Interface {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// What a caller knows of a routine. An override shares its base's.
#[derive(Clone)]
pub struct Signature {
    pub name: Rc<str>,
    pub role: Role,
    /// For a body, the block's members that a call can name.
    pub parameters: Vec<Variable>,
    pub result: Option<Variable>,
    pub declares_en: bool,
    pub declares_eno: bool,
    /// The constraint on `T` in a generic function, which has a routine for each type that `T` stands for.
    pub constraint: Option<&'static str>,
    /// Routines mostly call those of a lower rank, so that few recurse.
    pub rank: u32,
    /// It changes nothing but its own instance and its arguments, so it may run during start-up.
    pub is_self_contained: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Function,
    Body,
    Method,
    Getter,
    Setter,
    FbInit,
    AfterInit,
}

pub struct Routine {
    pub signature: Rc<Signature>,
    pub owner: Option<Type>,
    pub locals: Vec<Variable>,
    pub body: Vec<Statement>,
}

pub struct Member {
    pub variable: Variable,
    pub packing: Packing,
    /// A class's members have no padding here, since no program can observe it.
    pub offset: usize,
    pub bit: Option<u32>,
}

#[derive(Clone)]
pub struct Variable {
    pub name: Rc<str>,
    pub ty: Type,
    pub section: Section,
    pub initial: Option<Rc<Initial>>,
    pub fb_init_arguments: Vec<(Variable, Argument)>,
    pub at: At,
    /// Its type, or its elements', is spelled `T`.
    pub is_generic: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Section {
    Global,
    /// The instance of a `PROGRAM` that is called by its own name.
    NamedProgram,
    /// The instance of a `PROGRAM` in the configuration.
    Configured,
    Local,
    /// A local variable that only its loops write.
    Counter,
    Temporary,
    Static,
    Input,
    /// `VAR_INPUT {ref}`
    InputByRef,
    Output,
    /// The `ENO` of an instance, which needs no declaration.
    Eno,
    InOut,
    InOutConstant,
    Result,
}

/// A variable's `AT` clause.
#[derive(Clone, Copy, PartialEq)]
pub enum At {
    Nowhere,
    Fixed(Address),
    /// `%Q*`, which `VAR_CONFIG` may place.
    Incomplete,
}

/// A place in the program's share of the process image.
#[derive(Clone, Copy, PartialEq)]
pub struct Address {
    pub area: Area,
    pub offset: usize,
    pub bit: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Area {
    Input,
    Output,
    Memory,
}

impl Program {
    pub fn main(&self) -> &Routine {
        self.routines.last().expect("a program has a main routine")
    }

    pub fn has(&self, name: &str) -> bool {
        !self.omitted.names.contains(name)
    }

    pub fn has_routine(&self, Routine { signature, owner, .. }: &Routine) -> bool {
        self.has(&signature.name) && owner.as_ref().is_none_or(|owner| self.has(&owner.to_string()))
    }

    pub fn has_statement(&self, statement: &Statement) -> bool {
        !self.omitted.statements.contains(&statement.label)
    }

    pub fn has_setting(&self, Setting { place, .. }: &Setting) -> bool {
        let has_step =
            |step: &Step| !matches!(step, Step::Member(member) if !self.has(&member.variable.name));
        matches!(&place.root, Root::Variable(name) if self.has(name)) && place.steps.iter().all(has_step)
    }

    pub fn initial_value<'v>(&self, variable: &'v Variable) -> Option<&'v Initial> {
        variable.initial.as_deref().filter(|_| !self.omitted.initial_values.contains(&variable.name))
    }

    pub fn configured_value<'s>(&self, setting: &'s Setting) -> Option<&'s Initial> {
        setting.value.as_ref().filter(|_| !self.omitted.configured_values.contains(&setting.label))
    }

    /// A number below `count`, which stays the same while the program is reduced.
    fn choice(&self, subject: impl Hash, count: usize) -> usize {
        let mut hasher = DefaultHasher::new();
        (self.seed, subject).hash(&mut hasher);
        hasher.finish() as usize % count
    }

    pub fn file_of(&self, declaration: &str) -> usize {
        self.choice(declaration, FILE_COUNT)
    }

    /// The file that ends with the batch's configuration.
    pub fn configuration_file(&self) -> usize {
        (self.seed / BATCH_SIZE) as usize % FILE_COUNT
    }

    /// Whether it is a function, or a method that stands outside its class.
    pub fn stands_alone(&self, Routine { signature, owner, .. }: &Routine) -> bool {
        let is_detached = |owner: &Type| self.choice((owner.to_string(), &signature.name), 5) == 0;
        owner.as_ref().is_none_or(|owner| signature.role == Role::Method && is_detached(owner))
    }

    /// The name of the declaration that holds the routine.
    pub fn home_of(&self, routine: &Routine) -> String {
        match &routine.owner {
            None => routine.signature.name.to_string(),
            Some(owner) if self.stands_alone(routine) => format!("{owner}.{}", routine.signature.name),
            Some(owner) => owner.to_string(),
        }
    }

    pub fn configured(&self) -> Option<&Variable> {
        self.globals.iter().find(|each| each.section == Section::Configured)
    }
}

impl Signature {
    pub fn new(name: &str, role: Role, rank: u32) -> Self {
        Self {
            name: name.into(),
            role,
            parameters: Vec::new(),
            result: None,
            declares_en: false,
            declares_eno: false,
            constraint: None,
            rank,
            is_self_contained: matches!(role, Role::FbInit | Role::AfterInit),
        }
    }

    /// Whether both are one method, or both are bodies, so that one may override the other.
    pub fn matches(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || (self.role == Role::Body && other.role == Role::Body)
    }
}

impl Member {
    /// The bytes in which the model notes what a lent member is connected to.
    pub const CONNECTION_SIZE: usize = 4;

    /// Whether it is a declared variable that can be named from outside its structure or instance.
    pub fn is_public(&self) -> bool {
        matches!(self.variable.section, Section::Input | Section::Output | Section::Local)
    }

    pub fn is_readable(&self) -> bool {
        self.is_public() || self.variable.section == Section::Eno
    }

    pub fn end(&self) -> usize {
        let Variable { section, ty, .. } = &self.variable;
        self.offset + if section.is_lent() { Self::CONNECTION_SIZE } else { ty.size() }
    }
}

impl Variable {
    pub fn new(name: &str, ty: &Type, section: Section) -> Self {
        Self {
            name: name.into(),
            ty: ty.clone(),
            section,
            initial: None,
            fb_init_arguments: Vec::new(),
            at: At::Nowhere,
            is_generic: false,
        }
    }
}

impl Section {
    /// Whether the variable stands for one of the caller's.
    pub fn is_lent(self) -> bool {
        matches!(self, Self::InOut | Self::InOutConstant | Self::InputByRef)
    }

    pub fn is_parameter(self) -> bool {
        self.is_lent() || matches!(self, Self::Input | Self::Output)
    }
}

impl Area {
    pub fn letter(self) -> char {
        match self {
            Self::Input => 'I',
            Self::Output => 'Q',
            Self::Memory => 'M',
        }
    }
}
