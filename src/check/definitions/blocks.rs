//! Function blocks, classes, programs and interfaces: their members, and an instance's layout.

use rustc_hash::FxHashMap;

use super::{DeclId, Definitions, Env, RoutineId, Storage, VarId, VariableList, attribute};
use crate::check::body::ValuePosition;
use crate::check::{Checked, Context, Declarations, Problem, Reported, Rule};
use crate::ir::{FunctionId, GlobalId, Linkage};
use crate::source::{Name, Origin};
use crate::syntax::ast::{self, Ident, Location, PouKind, Section};
use crate::types::{Kind, Member, QualifiedName, RecordBuilder, RecordKind, Role, TypeId, Types};

/// A property's two halves share its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accessor {
    Call,
    Get,
    Set,
}

impl Accessor {
    pub fn of(pou: &ast::Pou) -> Self {
        match pou.kind {
            PouKind::Getter => Self::Get,
            PouKind::Setter => Self::Set,
            _ => Self::Call,
        }
    }
}

/// A function block, a class, an interface or a program, with its variables and methods.
pub struct Block<'a> {
    pub pou: &'a ast::Pou,
    pub decl: DeclId,
    pub ty: TypeId,
    pub env: Env,
    /// All but `VAR_TEMP`, which belongs to the body.
    pub variables: VariableList,
    pub methods: FxHashMap<(Name, Accessor), RoutineId>,
    pub methods_in_order: Vec<RoutineId>,
    pub body: Option<RoutineId>,
    /// `__init`, for a block of these sources.
    pub initializer: Option<FunctionId>,

    /// What follows is known once the ancestry is.
    pub has_ancestry: bool,
    pub base: Option<TypeId>,
    /// Every interface that it implements or extends, the inherited ones first.
    pub interfaces: Vec<TypeId>,
    /// What a dispatch table holds, in order.
    pub slots: Vec<RoutineId>,

    /// The member that points to each of `interfaces`' tables, once it is laid out.
    pub interface_members: Vec<u32>,
    /// A class's table, or an interface's identity.
    pub table: Option<GlobalId>,
}

/// The standard blocks' parameters under CODESYS's names.
const VENDOR_NAMES: [(&str, &str); 6] =
    [("RESET", "R"), ("RESET1", "R1"), ("SET", "S"), ("SET0", "S"), ("SET1", "S1"), ("LOAD", "LD")];

impl<'a> Definitions<'a> {
    /// The methods and actions that stand outside the block, in an order that does not depend on the
    /// order of the files: its own file's, and then each other file's by the name of its first.
    fn detached_members(&self, decl: DeclId) -> Vec<&'a ast::Pou> {
        let members = self.symbols.detached.get(&decl).map_or(&[][..], Vec::as_slice);
        let mut files: Vec<_> = members.chunk_by(|a, b| a.name.span.file == b.name.span.file).collect();
        let home = self[decl].ident.span.file;
        files.sort_by_key(|group| {
            (group[0].name.span.file != home, group[0].name.name.upper(), Accessor::of(group[0]) as u8)
        });
        files.concat()
    }

    /// The function block, class, program or interface that the type is, or is an alias of.
    pub fn block(&self, ty: TypeId) -> Option<&Block<'a>> {
        self.block_indexes.get(&ty).map(|&index| &self.blocks[index])
    }

    /// Whether the block or a base did not parse or resolve whole, so that members may be missing.
    pub fn is_damaged(&self, ty: TypeId) -> bool {
        self.lineage(ty)
            .any(|block| block.pou.damaged || (!block.has_ancestry && !block.pou.extends.is_empty()))
    }

    /// The block, its base, and so on.
    pub fn lineage(&self, ty: TypeId) -> impl Iterator<Item = &Block<'a>> {
        std::iter::successors(self.block(ty), |block| self.block(block.base?))
    }

    /// Whether it is a block or a class that can have no instance of its own.
    pub fn is_abstract(&self, ty: TypeId) -> bool {
        self.block(ty).is_some_and(|block| block.pou.is_abstract && block.pou.kind != PouKind::Interface)
    }

    /// The library's symbols differ from those of a user's block of the same name.
    pub(super) fn block_symbol(&self, ty: TypeId) -> String {
        match self.block(ty) {
            Some(block) if self.origin(block.pou.name.span) == Origin::Library => {
                let is_vendors = block.pou.kind != PouKind::Interface
                    && self.sources.file(block.pou.name.span.file).is_vendor_library;
                format!("ferrule.{}{}", if is_vendors { "vendor." } else { "" }, block.pou.name.name)
            }
            Some(block) => self[block.decl].name.symbol(),
            None => String::new(),
        }
    }

    /// The variable of this name in the block or in a base.
    pub fn block_variable(&self, ty: TypeId, name: Name) -> Option<VarId> {
        self.lineage(ty).find_map(|block| block.variables.by_name.get(&name).copied())
    }

    /// The variable that `instance.name` means.
    pub fn member_variable(&self, ty: TypeId, ident: Ident) -> Option<VarId> {
        self.block_variable(ty, ident.name).or_else(|| {
            self.by_vendor_name(ty, ident).filter(|_| self.options.dialect.has(Rule::VendorParameterNames))
        })
    }

    fn by_vendor_name(&self, ty: TypeId, ident: Ident) -> Option<VarId> {
        let (_, standard) = VENDOR_NAMES.iter().find(|(vendor, _)| *vendor == ident.name.upper())?;
        let variable = self.block_variable(ty, Name::new(standard))?;
        (self.origin(self[variable].ident.span) == Origin::Library).then_some(variable)
    }

    /// Whether a standard block has a variable that CODESYS calls by this name.
    pub fn has_vendor_name(&self, ty: TypeId, ident: Ident) -> bool {
        self.by_vendor_name(ty, ident).is_some()
    }

    /// The method or accessor of this name in the block, or else in the nearest base.
    pub fn find_method(&self, ty: TypeId, name: Name, accessor: Accessor) -> Option<RoutineId> {
        let extended = self
            .block(ty)
            .filter(|block| block.pou.kind == PouKind::Interface)
            .map_or(&[][..], |block| &block.interfaces);
        let mut owners =
            self.lineage(ty).chain(extended.iter().filter_map(|&interface| self.block(interface)));
        owners.find_map(|block| block.methods.get(&(name, accessor)).copied())
    }

    /// The variables that each instance has, but for inherited ones.
    pub fn instance_variables(&self, ty: TypeId) -> Vec<VarId> {
        let Some(block) = self.block(ty) else { return Vec::new() };
        let of_methods = block.methods_in_order.iter().flat_map(|method| &self[*method].variables.in_order);
        let of_methods = of_methods.filter(|&&id| self[id].section == Section::Instance);
        let is_member = |id: &&VarId| {
            let variable = &self[**id];
            !variable.is_fixed()
                && !matches!(variable.section, Section::External | Section::Static | Section::Global)
                && !matches!(variable.location, Some(Location::Alias(_)))
        };
        block.variables.in_order.iter().chain(of_methods).filter(is_member).copied().collect()
    }

    /// For each `AT %I*` variable of a block: the member that holds its address, and its own room.
    pub fn movable_members(&self, ty: TypeId) -> Vec<(u32, u32)> {
        let variables = self.lineage(ty).flat_map(|block| &block.variables.in_order);
        let members = |id: &VarId| match self[*id].storage {
            Some(Storage::Movable { pointer, own }) => Some((pointer, own)),
            _ => None,
        };
        variables.filter_map(members).collect()
    }

    /// Whether an instance starts with the address of its class's table. Any block that can be
    /// extended needs one, or its layout would depend on other files.
    pub fn has_class(&self, ty: TypeId) -> bool {
        self.block(ty).is_some_and(|block| {
            let stands_alone =
                block.pou.is_final && block.pou.extends.is_empty() && block.pou.implements.is_empty();
            matches!(block.pou.kind, PouKind::FunctionBlock | PouKind::Class) && !stands_alone
        })
    }

    /// The block's body and methods that stand in these sources. Methods may stand in any file.
    fn own_routines(&self, block: &Block) -> Vec<RoutineId> {
        let routines = block.body.iter().chain(&block.methods_in_order).copied();
        routines.filter(|routine| self.is_ours(self[*routine].pou.name.span)).collect()
    }

    /// The inherited ones first.
    pub fn instance_parameters(&self, ty: TypeId) -> Vec<VarId> {
        let blocks: Vec<_> = self.lineage(ty).collect();
        let variables = blocks.into_iter().rev().flat_map(|block| &block.variables.in_order);
        variables.copied().filter(|id| self[*id].is_parameter()).collect()
    }

    /// The block's `ENO` variable, if it has one that the language gives its meaning.
    pub fn eno_variable(&self, types: &Types, ty: TypeId) -> Option<VarId> {
        self.block_variable(ty, Name::new("ENO")).filter(|&id| self.is_enable_output(types, id))
    }

    /// Whether a variable called `ENO` is the language's, and not an ordinary one.
    pub fn is_enable_output(&self, types: &Types, id: VarId) -> bool {
        let variable = &self[id];
        let is_bool = variable.ty.is_some_and(|ty| types.base(ty) == TypeId::BOOL);
        variable.section == Section::Output
            && (variable.written.is_none() || (is_bool && !self.options.dialect.has(Rule::PlainEnable)))
    }

    /// The index of the member that holds the block's `ENO`.
    pub fn eno_member(&self, types: &Types, ty: TypeId) -> Option<u32> {
        match self[self.eno_variable(types, ty)?].storage {
            Some(Storage::Member(index)) => Some(index),
            _ => None,
        }
    }

    /// The block's method of this name and each ancestor's, the youngest first.
    pub fn methods_named(&self, ty: TypeId, name: &str) -> Vec<RoutineId> {
        let key = (Name::new(name), Accessor::Call);
        self.lineage(ty).filter_map(|block| block.methods.get(&key).copied()).collect()
    }

    /// Whether every declaration of an instance must give `FB_init` a variable.
    pub fn needs_init_arguments(&self, ty: TypeId) -> bool {
        let mut parameters = self
            .methods_named(ty, "FB_init")
            .into_iter()
            .flat_map(|method| self.parameter_variables(method).0);
        parameters.any(|id| self[id].must_be_given())
    }

    /// A block's `call_after_init` methods: a base's first, and each once.
    pub fn after_init_methods(&self, ty: TypeId) -> Vec<RoutineId> {
        self.methods_with(ty, |pou| attribute(&pou.attributes, "CALL_AFTER_INIT").is_some())
    }
}

impl<'a> Declarations<'_, 'a> {
    pub(super) fn declare_block(&mut self, decl: DeclId, pou: &'a ast::Pou) -> TypeId {
        let name = Some(self.defs[decl].name.clone());
        let ty = match pou.kind {
            PouKind::Interface => self.types.declare(name, Kind::Interface(self.defs.blocks.len() as u32)),
            PouKind::Class => self.types.declare_record(name, RecordKind::Class),
            PouKind::Program => self.types.declare_record(name, RecordKind::Program),
            _ => self.types.declare_record(name, RecordKind::FunctionBlock),
        };
        self.defs.symbols[decl].ty = Some(ty);
        let env = Env { scope: self.defs[decl].scope, block: Some(ty), routine: None };
        let mut variables = VariableList::default();
        for block in &pou.blocks {
            self.check_section(block, pou.kind);
            if !matches!(block.section, Section::Temp | Section::Global) {
                self.declare_variables(block, env)
                    .into_iter()
                    .for_each(|id| self.add_to_list(&mut variables, id));
            }
        }
        let has_body = matches!(pou.kind, PouKind::FunctionBlock | PouKind::Program);
        if has_body && pou.uses_eno {
            self.declare_implicit_eno(&mut variables, pou, env);
        }
        let block = Block {
            pou,
            decl,
            ty,
            env,
            variables,
            methods: FxHashMap::default(),
            methods_in_order: Vec::new(),
            body: None,
            initializer: None,
            has_ancestry: false,
            base: None,
            interfaces: Vec::new(),
            slots: Vec::new(),
            interface_members: Vec::new(),
            table: None,
        };
        self.defs.block_indexes.insert(ty, self.defs.blocks.len());
        self.defs.blocks.push(block);
        let body = has_body.then(|| self.declare_routine(pou, env, None, Vec::new()));
        let detached = self.defs.detached_members(decl);
        let methods: Vec<_> = pou
            .members
            .iter()
            .chain(detached)
            .map(|member| self.declare_routine(member, env, None, Vec::new()))
            .collect();
        self.update_block(ty, |block| block.body = body);
        methods.into_iter().for_each(|method| self.add_method(ty, method));
        ty
    }

    fn add_method(&mut self, ty: TypeId, method: RoutineId) {
        let pou = self.defs[method].pou;
        let (name, accessor) = (pou.name.name, Accessor::of(pou));
        let Some(block) = self.defs.block(ty) else { return };
        let clashes =
            |other: Accessor| other == accessor || other == Accessor::Call || accessor == Accessor::Call;
        let rival =
            [Accessor::Call, Accessor::Get, Accessor::Set].into_iter().filter(|&other| clashes(other));
        let rival = rival
            .filter_map(|other| block.methods.get(&(name, other)))
            .map(|other| self.defs[*other].pou.name)
            .next();
        match rival.or(block.variables.by_name.get(&name).map(|variable| self.defs[*variable].ident)) {
            Some(first) => self.report_duplicate(pou.name, first),
            None => self.update_block(ty, |block| {
                block.methods.insert((name, accessor), method);
                block.methods_in_order.push(method);
            }),
        }
    }

    pub(super) fn update_block(&mut self, ty: TypeId, change: impl FnOnce(&mut Block<'a>)) {
        if let Some(&index) = self.defs.block_indexes.get(&ty) {
            change(&mut self.defs.blocks[index]);
        }
    }

    /// Another id for `base`, which can carry a name and a default value of its own.
    pub(super) fn declare_alias(&mut self, name: Option<QualifiedName>, base: TypeId) -> TypeId {
        let (alias, block) = (self.types.alias(name, base), self.defs.block_indexes.get(&base).copied());
        self.defs.block_indexes.extend(block.map(|index| (alias, index)));
        alias
    }

    /// Reports that the type has no such member, and suggests one.
    pub fn unknown_member(&mut self, ty: TypeId, ident: Ident) -> Reported {
        if self.defs.is_damaged(ty) {
            return Reported;
        }
        let similar = self.suggest(ident.name, |cx| {
            let names = cx.defs.lineage(ty).flat_map(|block| {
                block.variables.by_name.keys().chain(block.methods.keys().map(|key| &key.0))
            });
            names.copied().collect()
        });
        let is_listed = |id: &&VarId| {
            self.defs[**id].is_parameter() || self.defs[**id].access == Some(ast::Access::Public)
        };
        let variables = self
            .defs
            .lineage(ty)
            .flat_map(|block| &block.variables.in_order)
            .filter(is_listed)
            .map(|id| self.defs[*id].ident.name);
        let methods = self
            .defs
            .lineage(ty)
            .flat_map(|block| &block.methods_in_order)
            .map(|id| self.defs[*id].pou.name.name);
        let problem = Problem::UnknownMember {
            ty: self.show(ty),
            name: ident.name,
            similar,
            names: variables.chain(methods).collect(),
        };
        if self.defs.has_vendor_name(ty, ident) {
            return self
                .permit(Rule::VendorParameterNames, ident.span, |_| problem)
                .err()
                .unwrap_or(Reported);
        }
        self.report(ident.span, problem)
    }

    pub(super) fn lay_out_block(&mut self, ty: TypeId) -> Checked<()> {
        // With a wrong base it is laid out without one, so that its own members can be checked.
        let _ = self.ancestry(ty);
        let block = self.defs.block(ty).ok_or(Reported)?;
        let (ident, base, interfaces) = (block.pou.name, block.base, block.interfaces.clone());
        let mut builder = RecordBuilder::new(self.types.record(ty).ok_or(Reported)?.kind, u64::MAX);
        let mut interface_members = Vec::new();
        if let Some(base) = base {
            self.complete(base, ident.span)?;
            builder.extend(base, self.types.record(base).ok_or(Reported)?);
            interface_members.clone_from(&self.defs.block(base).ok_or(Reported)?.interface_members);
        } else if self.defs.has_class(ty) {
            self.add_hidden(&mut builder, "class", ident, TypeId::ADDRESS);
        }
        for &interface in &interfaces[interface_members.len()..] {
            let purpose = format!("table_{}", self.show(interface).replace('.', "__"));
            interface_members.push(self.add_hidden(&mut builder, &purpose, ident, TypeId::ADDRESS));
        }
        self.update_block(ty, |block| block.interface_members = interface_members);
        for id in self.defs.instance_variables(ty) {
            if let Ok(storage) = self.add_member(&mut builder, id) {
                self.defs.variables[id.0].storage = storage;
            } else {
                self.defs.variables[id.0].ty = Some(TypeId::ERROR);
            }
        }
        // These come last, so that the declared variables lie as ordinary ones would.
        for id in self.defs.instance_variables(ty) {
            let variable = &self.defs[id];
            if let (Some(Storage::Member(own)), Some(_)) = (&variable.storage, variable.location) {
                let (own, near) = (*own, variable.ident);
                let name = builder.members()[own as usize].name;
                let pointer = self.add_hidden(&mut builder, &format!("at_{name}"), near, TypeId::ADDRESS);
                self.add_hidden(&mut builder, &format!("bit_{name}"), near, TypeId::USINT);
                self.defs.variables[id.0].storage = Some(Storage::Movable { pointer, own });
            }
        }
        self.finish_record(ty, builder, ident)
    }

    fn add_hidden(&mut self, builder: &mut RecordBuilder, purpose: &str, near: Ident, ty: TypeId) -> u32 {
        let name = Name::new(&format!("__{purpose}"));
        let member =
            Member { name, span: near.span, ty, offset: 0, bit: None, role: Role::Hidden, retain: None };
        builder.add(member, self.types.layout(ty), None)
    }

    fn add_member(&mut self, builder: &mut RecordBuilder, id: VarId) -> Checked<Option<Storage>> {
        let variable = self.defs[id].clone();
        let ident = variable.ident;
        if matches!(variable.location, Some(Location::Address(address)) if !address.numbers.is_empty()) {
            return self.static_storage(id);
        }
        let is_borrowed = variable.section == Section::InOut || variable.by_address;
        let ty = if is_borrowed {
            self.variable_type(id).map(|ty| self.borrowed_type(ty))
        } else {
            self.stored_type(id)
        }?;
        let role = match variable.section {
            _ if is_borrowed => Role::InOut,
            Section::Input => Role::Input,
            Section::Output => Role::Output,
            _ => Role::Variable,
        };
        let name = match variable.env.routine {
            Some(method) => {
                // The method that this one overrides may have a VAR_INST of the same name.
                let plain = format!("{}__{}", self.defs[method].member_name(), ident.name);
                let mut names = (1..)
                    .map(|n| if n == 1 { Name::new(&plain) } else { Name::new(&format!("{plain}__{n}")) });
                names
                    .find(|&name| builder.members().iter().all(|member| member.name != name))
                    .ok_or(Reported)?
            }
            None => ident.name,
        };
        let member =
            Member { name, span: ident.span, ty, offset: 0, bit: None, role, retain: variable.retain };
        let index = builder.add(member, self.types.layout(ty), None);
        let mut hidden =
            |purpose: &str, ty| self.add_hidden(builder, &format!("{purpose}_{name}"), ident, ty);
        Ok(Some(if variable.location.is_some() {
            Storage::Member(index)
        } else if variable.edge.is_some() && !is_borrowed {
            Storage::Edge {
                input: index,
                last: hidden("last", TypeId::BOOL),
                pulse: hidden("edge", TypeId::BOOL),
            }
        } else if is_borrowed && self.types.as_open_array(ty).is_none() {
            Storage::Indirect(index)
        } else {
            Storage::Member(index)
        }))
    }

    pub(super) fn check_block(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        let (pou, variables) = (block.pou, block.variables.in_order.clone());
        let routines = self.defs.own_routines(block);
        let ancestry = self.ancestry(ty);
        if let Some((generic, _)) = pou.generics.first() {
            self.report(generic.span, Problem::MisplacedGeneric { name: generic.name });
        }
        self.complete(ty, pou.name.span)?;
        // Each of these reports for itself, and none depends on another.
        variables.into_iter().for_each(|id| _ = self.check_variable(id));
        routines.into_iter().for_each(|routine| _ = self.check_routine(routine));
        if ancestry.is_ok() {
            self.check_inheritance(ty);
        }
        if pou.kind == PouKind::Interface || pou.is_abstract {
            return self.default_of(ty, pou.name.span).map(drop);
        }
        self.define_initializer(ty)
    }

    /// Checks the methods that these sources add to another object's block.
    pub(super) fn check_own_methods(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        let (span, routines) = (block.pou.name.span, self.defs.own_routines(block));
        self.complete(ty, span)?;
        routines.into_iter().for_each(|routine| _ = self.check_routine(routine));
        self.ancestry(ty).map(|()| self.check_inheritance(ty))
    }

    /// `__init`, with which C makes an instance of its own. It has no variable to give to `FB_init`.
    fn define_initializer(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.defs.block(ty).ok_or(Reported)?;
        let (pou, span, env) = (block.pou, block.pou.name.span, block.env);
        if self.defs.needs_init_arguments(ty) {
            return self.default_of(ty, span).map(drop);
        }
        let linkage =
            if attribute(&pou.attributes, "EXTERNAL").is_some() { Linkage::Weak } else { Linkage::Exported };
        let (symbol, mut body) = (self.defs.block_symbol(ty) + "__init", self.body_in(env));
        let (this, mut statements) = (body.add_this(ty, span), Vec::new());
        body.bring_to_life(this, None, ValuePosition::Declaration, span, &mut statements)?;
        let function = body.into_function(symbol, linkage, span, statements);
        self.update_block(ty, |block| block.initializer = Some(function));
        Ok(())
    }
}
