//! How variables come to life, in the steps of docs/instances.md.

use std::rc::Rc;

use super::{Frame, Location, Machine, Outcome, Owner, Scope, Slot};
use crate::random::declarations::{At, Role, Section, Setting, Variable};
use crate::random::tree::{Initial, Root};
use crate::random::types::{Packing, Shape, Type, Value};

impl<'p> Machine<'p> {
    pub(super) fn start_up(&mut self) -> Outcome<()> {
        let (program, variables) = (self.program, self.allocate_lasting_variables());
        let settings: Vec<_> = program.settings.iter().filter(|each| program.has_setting(each)).collect();
        for (place, address) in settings.iter().filter_map(|each| Some((&each.place, each.address?))) {
            let member = self.locate(place)?;
            self.memory.place(member, address);
        }
        for (variable, slot) in &variables {
            self.lay_out(slot, program.initial_value(variable))?;
        }
        let has_value = |setting: &&Setting| program.configured_value(setting).is_some();
        let configured: Vec<_> = settings.into_iter().filter(has_value).collect();
        let waits = |variable: &Variable| {
            configured.iter().any(|setting| setting.place.root == Root::Variable(variable.name.clone()))
        };
        for (variable, slot) in &variables {
            self.start(slot, variable, waits(variable))?;
        }
        configured.iter().try_for_each(|setting| self.configure(setting))?;
        let mut waiting: Vec<_> = variables.iter().filter(|(variable, _)| waits(variable)).collect();
        waiting.sort_by_key(|(variable, _)| match variable.section {
            Section::Configured => program.configuration_file(),
            _ => program.file_of(&variable.name),
        });
        waiting.iter().try_for_each(|(_, slot)| self.call_after_init(slot, true))
    }

    /// Gives them in the order in which they start.
    fn allocate_lasting_variables(&mut self) -> Vec<(&'p Variable, Slot)> {
        let (program, mut variables) = (self.program, Vec::new());
        for variable in program.globals.iter().filter(|each| program.has(&each.name)) {
            let slot = self.allocate(variable, Owner::Program);
            self.globals.insert(variable.name.clone(), slot.clone());
            let step = if variable.section == Section::Global { 2 } else { 4 };
            variables.push(((step, program.file_of(&variable.name), true), variable, slot));
        }
        for routine in &program.routines {
            // A file has its types first, and then what stands alone.
            let (step, declaration) =
                (if routine.signature.role == Role::Body { 2 } else { 3 }, program.home_of(routine));
            let order = (step, program.file_of(&declaration), program.stands_alone(routine));
            let mut statics = Scope::new();
            for variable in routine.locals.iter().filter(|each| each.section == Section::Static) {
                if program.has_routine(routine) && program.has(&variable.name) {
                    let slot = self.allocate(variable, Owner::Program);
                    statics.insert(variable.name.clone(), slot.clone());
                    variables.push((order, variable, slot));
                }
            }
            self.statics.push(statics);
        }
        variables.sort_by_key(|(order, ..)| *order);
        variables.into_iter().map(|(_, variable, slot)| (variable, slot)).collect()
    }

    fn configure(&mut self, setting: &Setting) -> Outcome<()> {
        let (slot, value) = (self.locate(&setting.place)?, self.program.configured_value(setting));
        if !slot.ty.has_instances() {
            let default = self.create_value(&slot.ty, None)?;
            self.memory.write(&slot, &self.memory.read(&default));
        }
        self.overlay(&slot, value)
    }

    fn allocate(&mut self, variable: &Variable, owner: Owner) -> Slot {
        match variable.at {
            At::Fixed(address) => Slot { at: Location::in_image(address), ty: variable.ty.clone() },
            _ => self.memory.allocate(&variable.ty, owner),
        }
    }

    /// A variable of the running call.
    pub(super) fn create(&mut self, variable: &Variable) -> Outcome<Slot> {
        let slot = self.allocate(variable, Owner::Call(self.depth));
        self.lay_out(&slot, self.program.initial_value(variable))?;
        self.start(&slot, variable, false)?;
        Ok(slot)
    }

    /// A temporary that holds the type's default, with `value` laid over it.
    pub(super) fn create_value(&mut self, ty: &Type, value: Option<&Rc<Initial>>) -> Outcome<Slot> {
        let slot =
            self.create(&Variable { initial: value.cloned(), ..Variable::new("", ty, Section::Temporary) })?;
        self.memory.hand_over(slot.at, Owner::Statement);
        Ok(slot)
    }

    /// Gives zero bytes their type's default, and lays `value` over that.
    pub(super) fn lay_out(&mut self, slot: &Slot, value: Option<&Initial>) -> Outcome<()> {
        match slot.ty.shape() {
            None | Some(Shape::Enumeration { .. } | Shape::Structure(Packing::Overlap, _)) => {}
            Some(Shape::Subrange { range, .. }) => self.memory.write(slot, &Value::Integer(range.0)),
            Some(Shape::Array { .. }) => {
                slot.elements().iter().try_for_each(|each| self.lay_out(each, None))?
            }
            Some(Shape::Structure(..) | Shape::Class(_)) => self
                .for_members(slot, |this, member, variable| {
                    this.lay_out(member, this.program.initial_value(variable))
                })?,
        }
        self.overlay(slot, slot.ty.initial())?;
        self.overlay(slot, value)
    }

    /// Runs a variable's start-up code. If it `waits`, values from further out are still to come.
    fn start(&mut self, slot: &Slot, variable: &Variable, waits: bool) -> Outcome<()> {
        if !slot.ty.has_start_up_code() {
            return Ok(());
        }
        let value = self.program.initial_value(variable);
        let parts_wait =
            slot.ty.initial().into_iter().chain(value).any(|value| self.reaches_after_init(value));
        for element in slot.elements() {
            self.start(&element, &Variable::new("", &element.ty, Section::Local), waits || parts_wait)?;
        }
        self.for_members(slot, |this, member, variable| this.start(member, variable, waits || parts_wait))?;
        for class in slot.ty.lineage().collect::<Vec<_>>().into_iter().rev() {
            if let Some(fb_init) = class.class().and_then(|class| class.fb_init.as_ref()) {
                self.call_initialiser(fb_init, class, slot.at, &variable.fb_init_arguments)?;
            }
        }
        if slot.ty.has_fb_init() && self.program.has("FB_init") {
            self.overlay(slot, slot.ty.initial())?;
            self.overlay(slot, value)?;
        }
        if waits { Ok(()) } else { self.call_after_init(slot, parts_wait) }
    }

    fn reaches_after_init(&self, value: &Initial) -> bool {
        let has_method = |ty: &Type| {
            ty.class()
                .and_then(|class| class.after_init.as_ref())
                .is_some_and(|method| self.program.has(&method.name))
        };
        match value {
            Initial::Members(members) => {
                members.iter().any(|(member, _)| member.variable.ty.contains(&has_method))
            }
            Initial::Elements(_) | Initial::Single(_) => true,
        }
    }

    fn call_after_init(&mut self, slot: &Slot, with_parts: bool) -> Outcome<()> {
        if with_parts && slot.ty.has_start_up_code() {
            self.for_members(slot, |this, member, _| this.call_after_init(member, true))?;
            slot.elements().iter().try_for_each(|element| self.call_after_init(element, true))?;
        }
        match slot.ty.class().and_then(|class| class.after_init.as_ref()) {
            Some(method) => self.call_initialiser(method, &slot.ty, slot.at, &[]),
            None => Ok(()),
        }
    }

    /// Visits the members that are not lent. Their initial values may name one another.
    fn for_members(
        &mut self,
        owner: &Slot,
        mut visit: impl FnMut(&mut Self, &Slot, &Variable) -> Outcome<()>,
    ) -> Outcome<()> {
        let outer = std::mem::replace(&mut self.frame, Frame { this: Some(owner.at), ..Frame::default() });
        for member in owner.ty.members() {
            if !member.variable.section.is_lent() && self.program.has(&member.variable.name) {
                visit(self, &self.memory.member(owner.at, member), &member.variable)?;
            }
        }
        self.frame = outer;
        Ok(())
    }

    fn overlay(&mut self, slot: &Slot, value: Option<&Initial>) -> Outcome<()> {
        match value {
            None => {}
            Some(Initial::Single(value)) => {
                let value = self.passed(value, &slot.ty)?;
                self.copy(slot, &value, None);
            }
            Some(Initial::Members(members)) => {
                for (member, value) in members {
                    self.overlay(&self.memory.member(slot.at, member), Some(value))?;
                }
            }
            Some(Initial::Elements(runs)) => {
                let values = runs.iter().flat_map(|(count, value)| std::iter::repeat_n(value, *count));
                for (element, value) in slot.elements().iter().zip(values) {
                    self.overlay(element, value.as_ref())?;
                }
            }
        }
        Ok(())
    }
}
