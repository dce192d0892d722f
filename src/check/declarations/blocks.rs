//! Function blocks, classes, programs and interfaces: their members, and an instance's layout.

use rustc_hash::FxHashMap;

use super::Occasion;
use super::variables::VariableList;
use super::{DeclId, Env, RoutineId, Storage, VarId, attribute};
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Reported, Rule};
use crate::ir::{FunctionId, GlobalId, Linkage};
use crate::source::{Name, Origin};
use crate::syntax::ast::{self, Ident, Location, PouKind, Section};
use crate::types::{Kind, Member, RecordBuilder, RecordKind, Role, TypeId};

/// A property's two halves share its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::check) enum Accessor {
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

pub(in crate::check) struct Block<'a> {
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

impl<'a> Checker<'a> {
    pub(super) fn declare_block(&mut self, decl: DeclId, pou: &'a ast::Pou) -> TypeId {
        let name = Some(self.symbols[decl].name.clone());
        let ty = match pou.kind {
            PouKind::Interface => self.types.declare(name, Kind::Interface(self.blocks.len() as u32)),
            PouKind::Class => self.types.declare_record(name, RecordKind::Class),
            PouKind::Program => self.types.declare_record(name, RecordKind::Program),
            _ => self.types.declare_record(name, RecordKind::FunctionBlock),
        };
        self.symbols[decl].ty = Some(ty);
        let env = Env { scope: self.symbols[decl].scope, block: Some(ty), routine: None };
        let mut variables = VariableList::default();
        for block in &pou.blocks {
            self.check_section(block, pou.kind);
            if !matches!(block.section, Section::Temp | Section::Global) {
                self.declare_variables(block, env).into_iter().for_each(|id| self.enlist(&mut variables, id));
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
        self.blocks.insert(ty, block);
        let body = has_body.then(|| self.declare_routine(pou, env, None, Vec::new()));
        let detached = self.detached_members(decl);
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

    /// The methods and actions that stand outside the block, in an order that does not depend on the
    /// order of the files: its own file's, and then each other file's by the name of its first.
    fn detached_members(&self, decl: DeclId) -> Vec<&'a ast::Pou> {
        let members = self.symbols.detached.get(&decl).map_or(&[][..], Vec::as_slice);
        let mut files: Vec<_> = members.chunk_by(|a, b| a.name.span.file == b.name.span.file).collect();
        let home = self.symbols[decl].ident.span.file;
        files.sort_by_key(|group| {
            (group[0].name.span.file != home, group[0].name.name.upper(), Accessor::of(group[0]) as u8)
        });
        files.concat()
    }

    fn add_method(&mut self, ty: TypeId, method: RoutineId) {
        let pou = self.routines[method.0].pou;
        let (name, accessor) = (pou.name.name, Accessor::of(pou));
        let Some(block) = self.blocks.get(&ty) else { return };
        let clashes =
            |other: Accessor| other == accessor || other == Accessor::Call || accessor == Accessor::Call;
        let rival =
            [Accessor::Call, Accessor::Get, Accessor::Set].into_iter().filter(|&other| clashes(other));
        let rival = rival
            .filter_map(|other| block.methods.get(&(name, other)))
            .map(|other| self.routines[other.0].pou.name)
            .next();
        match rival.or(block.variables.by_name.get(&name).map(|variable| self.variables[variable.0].ident)) {
            Some(first) => self.report_duplicate(pou.name, first),
            None => self.update_block(ty, |block| {
                block.methods.insert((name, accessor), method);
                block.methods_in_order.push(method);
            }),
        }
    }

    pub(in crate::check) fn update_block(&mut self, ty: TypeId, change: impl FnOnce(&mut Block<'a>)) {
        self.blocks.get_mut(&self.types.canonical(ty)).map(change);
    }

    pub(in crate::check) fn block(&self, ty: TypeId) -> Option<&Block<'a>> {
        self.blocks.get(&self.types.canonical(ty))
    }

    /// The block, its base, and so on.
    pub(in crate::check) fn lineage(&self, ty: TypeId) -> impl Iterator<Item = &Block<'a>> {
        std::iter::successors(self.block(ty), |block| self.block(block.base?))
    }

    /// Whether it is a block or a class that can have no instance of its own.
    pub(in crate::check) fn is_abstract(&self, ty: TypeId) -> bool {
        self.block(ty).is_some_and(|block| block.pou.is_abstract && block.pou.kind != PouKind::Interface)
    }

    /// The library's symbols differ from those of a user's block of the same name.
    pub(in crate::check) fn block_symbol(&self, ty: TypeId) -> String {
        match self.block(ty) {
            Some(block) if self.origin(block.pou.name.span) == Origin::Library => {
                format!("ferrule.{}", block.pou.name.name)
            }
            Some(block) => self.symbols[block.decl].name.symbol(),
            None => String::new(),
        }
    }

    pub(in crate::check) fn block_variable(&self, ty: TypeId, name: Name) -> Option<VarId> {
        self.lineage(ty).find_map(|block| block.variables.by_name.get(&name).copied())
    }

    /// The variable that `instance.name` means.
    pub(in crate::check) fn member_variable(&self, ty: TypeId, ident: Ident) -> Option<VarId> {
        self.block_variable(ty, ident.name)
            .or_else(|| self.by_vendor_name(ty, ident).filter(|_| self.has(Rule::VendorParameterNames)))
    }

    fn by_vendor_name(&self, ty: TypeId, ident: Ident) -> Option<VarId> {
        let (_, standard) = VENDOR_NAMES.iter().find(|(vendor, _)| *vendor == ident.name.upper())?;
        let variable = self.block_variable(ty, Name::new(standard))?;
        (self.origin(self.variables[variable.0].ident.span) == Origin::Library).then_some(variable)
    }

    pub(in crate::check) fn has_vendor_name(&self, ty: TypeId, ident: Ident) -> bool {
        self.by_vendor_name(ty, ident).is_some()
    }

    pub(in crate::check) fn find_method(
        &self,
        ty: TypeId,
        name: Name,
        accessor: Accessor,
    ) -> Option<RoutineId> {
        let extended = self
            .block(ty)
            .filter(|block| block.pou.kind == PouKind::Interface)
            .map_or(&[][..], |block| &block.interfaces);
        let mut owners =
            self.lineage(ty).chain(extended.iter().filter_map(|&interface| self.block(interface)));
        owners.find_map(|block| block.methods.get(&(name, accessor)).copied())
    }

    pub(in crate::check) fn unknown_member(&mut self, ty: TypeId, ident: Ident) -> Reported {
        if self
            .lineage(ty)
            .any(|block| block.pou.damaged || (!block.has_ancestry && !block.pou.extends.is_empty()))
        {
            return Reported;
        }
        let similar = self.suggest(ident.name, |checker| {
            let names = checker.lineage(ty).flat_map(|block| {
                block.variables.by_name.keys().chain(block.methods.keys().map(|key| &key.0))
            });
            names.copied().collect()
        });
        let is_listed = |id: &&VarId| {
            self.variables[id.0].is_parameter() || self.variables[id.0].access == Some(ast::Access::Public)
        };
        let variables = self
            .lineage(ty)
            .flat_map(|block| &block.variables.in_order)
            .filter(is_listed)
            .map(|id| self.variables[id.0].ident.name);
        let methods = self
            .lineage(ty)
            .flat_map(|block| &block.methods_in_order)
            .map(|id| self.routines[id.0].pou.name.name);
        let problem = Problem::UnknownMember {
            ty: self.show(ty),
            name: ident.name,
            similar,
            names: variables.chain(methods).collect(),
        };
        if self.has_vendor_name(ty, ident) {
            return self
                .permit(Rule::VendorParameterNames, ident.span, |_| problem)
                .err()
                .unwrap_or(Reported);
        }
        self.report(ident.span, problem)
    }

    /// The variables that each instance has, but for inherited ones.
    pub(in crate::check) fn instance_variables(&self, ty: TypeId) -> Vec<VarId> {
        let Some(block) = self.block(ty) else { return Vec::new() };
        let of_methods =
            block.methods_in_order.iter().flat_map(|method| &self.routines[method.0].variables.in_order);
        let of_methods = of_methods.filter(|id| self.variables[id.0].section == Section::Instance);
        let is_member = |id: &&VarId| {
            let variable = &self.variables[id.0];
            !variable.is_fixed()
                && !matches!(variable.section, Section::External | Section::Static | Section::Global)
                && !matches!(variable.location, Some(Location::Alias(_)))
        };
        block.variables.in_order.iter().chain(of_methods).filter(is_member).copied().collect()
    }

    /// For each `AT %I*` variable of a block: the member that holds its address, and its own room.
    pub(in crate::check) fn movable_members(&self, ty: TypeId) -> Vec<(u32, u32)> {
        let variables = self.lineage(ty).flat_map(|block| &block.variables.in_order);
        let members = |id: &VarId| match self.variables[id.0].storage {
            Some(Storage::Movable { pointer, own }) => Some((pointer, own)),
            _ => None,
        };
        variables.filter_map(members).collect()
    }

    /// Whether an instance starts with the address of its class's table. Any block that can be
    /// extended needs one, or its layout would depend on other files.
    pub(in crate::check) fn has_class(&self, ty: TypeId) -> bool {
        self.block(ty).is_some_and(|block| {
            let stands_alone =
                block.pou.is_final && block.pou.extends.is_empty() && block.pou.implements.is_empty();
            matches!(block.pou.kind, PouKind::FunctionBlock | PouKind::Class) && !stands_alone
        })
    }

    pub(super) fn lay_out_block(&mut self, ty: TypeId) -> Checked<()> {
        // With a wrong base it is laid out without one, so that its own members can be checked.
        let _ = self.ancestry(ty);
        let block = self.block(ty).ok_or(Reported)?;
        let (ident, base, interfaces) = (block.pou.name, block.base, block.interfaces.clone());
        let mut builder = RecordBuilder::new(self.types.record(ty).ok_or(Reported)?.kind, u64::MAX);
        let mut interface_members = Vec::new();
        if let Some(base) = base {
            self.complete(base, ident.span)?;
            builder.extend(base, self.types.record(base).ok_or(Reported)?);
            interface_members.clone_from(&self.block(base).ok_or(Reported)?.interface_members);
        } else if self.has_class(ty) {
            self.add_hidden(&mut builder, "class", ident, TypeId::ADDRESS);
        }
        for &interface in &interfaces[interface_members.len()..] {
            let purpose = format!("table_{}", self.show(interface).replace('.', "__"));
            interface_members.push(self.add_hidden(&mut builder, &purpose, ident, TypeId::ADDRESS));
        }
        self.update_block(ty, |block| block.interface_members = interface_members);
        for id in self.instance_variables(ty) {
            if let Ok(storage) = self.add_member(&mut builder, id) {
                self.variables[id.0].storage = storage;
            } else {
                self.variables[id.0].ty = Some(TypeId::ERROR);
            }
        }
        // These come last, so that the declared variables lie as ordinary ones would.
        for id in self.instance_variables(ty) {
            let variable = &self.variables[id.0];
            if let (Some(Storage::Member(own)), Some(_)) = (&variable.storage, variable.location) {
                let (own, near) = (*own, variable.ident);
                let name = builder.members()[own as usize].name;
                let pointer = self.add_hidden(&mut builder, &format!("at_{name}"), near, TypeId::ADDRESS);
                self.add_hidden(&mut builder, &format!("bit_{name}"), near, TypeId::USINT);
                self.variables[id.0].storage = Some(Storage::Movable { pointer, own });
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
        let variable = self.variables[id.0].clone();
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
                let plain = format!("{}__{}", self.routines[method.0].member_name(), ident.name);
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
        let block = self.block(ty).ok_or(Reported)?;
        let (pou, variables) = (block.pou, block.variables.in_order.clone());
        let routines = self.own_routines(block);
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

    /// The block's body and methods that stand in these sources. Methods may stand in any file.
    fn own_routines(&self, block: &Block) -> Vec<RoutineId> {
        let routines = block.body.iter().chain(&block.methods_in_order).copied();
        routines.filter(|routine| self.is_ours(self.routines[routine.0].pou.name.span)).collect()
    }

    /// Checks the methods that these sources add to another object's block.
    pub(super) fn check_own_methods(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.block(ty).ok_or(Reported)?;
        let (span, routines) = (block.pou.name.span, self.own_routines(block));
        self.complete(ty, span)?;
        routines.into_iter().for_each(|routine| _ = self.check_routine(routine));
        self.ancestry(ty).map(|()| self.check_inheritance(ty))
    }

    /// `__init`, with which C makes an instance of its own. It has no variable to give to `FB_init`.
    fn define_initializer(&mut self, ty: TypeId) -> Checked<()> {
        let block = self.block(ty).ok_or(Reported)?;
        let (pou, span, mut frame) = (block.pou, block.pou.name.span, Frame::new(block.env));
        if self.needs_init_arguments(ty) {
            return self.default_of(ty, span).map(drop);
        }
        let (this, mut statements) = (frame.add_this(ty, span), Vec::new());
        let (result, frame) = self.in_frame(frame, |checker| {
            checker.bring_to_life(this, None, Occasion::Declaration, span, &mut statements)
        });
        result?;
        let linkage =
            if attribute(&pou.attributes, "EXTERNAL").is_some() { Linkage::Weak } else { Linkage::Exported };
        let function = self.synthesize(self.block_symbol(ty) + "__init", linkage, span, frame, statements);
        self.update_block(ty, |block| block.initializer = Some(function));
        Ok(())
    }
}
