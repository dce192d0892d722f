//! A routine's body: its variables come to life, and then its statements run.

use crate::check::body::{Body, ValuePosition};
use crate::check::definitions::{Direction, Param, RoutineId, Signature, Storage, VarId};
use crate::check::{Checked, Context, Rule};
use crate::ir::build::{boolean, read, when};
use crate::ir::{BinaryOp, Expr, ExprKind, Linkage, Node, Passing, Place, Stmt, UnaryOp};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{Edge, PouKind, Section, TypeKind};
use crate::types::{Role, TypeId};

impl Body<'_, '_> {
    /// Checks a routine's body, and gives its function that body if it is this object's to hold.
    pub fn lower_routine(mut self, id: RoutineId) {
        let (pou, signature) = (self.defs[id].pou, self.defs[id].signature.clone());
        (self.routine, self.sees_everything) = (Some(id), pou.kind == PouKind::Test);
        let statements = self.routine_statements(id, signature.as_deref());
        // A body with a gap is left out, so that it cannot be compiled even if nothing was reported.
        let Some(signature) = signature
            .filter(|each| self.program[each.function].linkage != Linkage::Imported && !self.has_failed)
        else {
            return;
        };
        let mut body = self.take_body(statements, pou.end);
        body.copies_inputs = self.may_change_inputs(&body.statements);
        let is_copied = |param: &&Param| {
            let is_open_input =
                param.direction == Direction::Input && self.types.as_open_array(param.ty).is_some();
            is_open_input && body.copies_inputs && !self.has(Rule::SharedOpenInputs)
        };
        let copied = signature
            .params
            .iter()
            .filter(is_copied)
            .filter_map(|param| self.variables_in_frame.get(&param.variable));
        body.copied_arrays = copied.filter_map(Place::as_local).collect();
        body.result = body.result.filter(|_| self.program[signature.function].result.is_some());
        self.program[signature.function].body = Some(body);
    }

    /// Whether an input that is passed by address could change while the body runs.
    fn may_change_inputs(&self, statements: &[Stmt]) -> bool {
        let is_private = |place: &Place| {
            place
                .root()
                .as_local()
                .is_some_and(|local| matches!(self.passing_of(local), None | Some(Passing::Value)))
        };
        let escapes = |node: Node| matches!(node, Node::Expr(Expr { kind: ExprKind::AddressOf(place), .. }) if !is_private(place));
        self.parameters.iter().any(|parameter| parameter.passing == Passing::Input)
            && statements
                .iter()
                .map(Node::Stmt)
                .any(|node| node.may_have_effect(is_private) || node.any(escapes))
    }

    /// Without a signature the body is checked for its mistakes alone.
    fn routine_statements(&mut self, id: RoutineId, signature: Option<&Signature>) -> Vec<Stmt> {
        let (pou, env, result) = (self.defs[id].pou, self.defs[id].env, self.defs[id].result);
        match (signature, env.block) {
            (Some(signature), _) => self.place_parameters(signature, result, pou.name.span),
            (None, Some(block)) => drop(self.add_this(block, pou.name.span)),
            (None, None) => {}
        }
        if self.defs.is_left_out(id) {
            if let Some(ty) = signature.and_then(|signature| self.program[signature.function].result) {
                self.add_result(ty);
            }
            let message = "this was not compiled, since the project does not call it";
            return vec![Stmt::Fault(crate::ir::build::fault(pou.name.span, message), Vec::new())];
        }
        if env.block.is_some_and(|block| self.decls().complete(block, pou.name.span).is_err()) {
            return Vec::new();
        }
        let (mut statements, mut computed) = (Vec::new(), Vec::new());
        let mut variables = self.defs[id].variables.in_order.clone();
        if self.defs.parameter_variables(id).1.is_some() {
            variables.retain(|&variable| {
                !matches!(self.defs[variable].written.map(|ty| &ty.kind), Some(TypeKind::Variadic { .. }))
            });
        }
        let locals: Vec<VarId> =
            variables.into_iter().filter(|&variable| self.place_local(variable).unwrap_or(false)).collect();
        self.result = result.and_then(|result| self.variables_in_frame.get(&result).cloned());
        for variable in locals {
            // A wrong initial value is reported, and the variable can still be used.
            let _ = self.start_local(variable, &mut statements, &mut computed);
        }
        let _ = self.enable_prologue(id, &mut statements);
        if let Some(block) = env.block.filter(|_| self.defs[id].is_body()) {
            self.enter_instance(block, &mut statements);
        }
        statements.extend(computed);
        statements.extend(self.statements(&pou.body));
        self.end_lent_members();
        self.forget_own_outcomes();
        statements
    }

    fn place_parameters(&mut self, signature: &Signature, result: Option<VarId>, span: Span) {
        let mut params = signature.params.iter();
        for parameter in self.program[signature.function].parameters.clone() {
            let variable = match parameter.passing {
                Passing::This => None,
                Passing::Result => result,
                _ => params.next().map(|param| param.variable),
            };
            let place = self
                .add_parameter(parameter, variable.map_or(span, |variable| self.defs[variable].ident.span));
            self.variables_in_frame.extend(variable.map(|variable| (variable, place)));
        }
        // The copy of bytes that code generation makes would lose an `ENO` that is kept by address.
        for param in &signature.params {
            let Some(given) = self.variables_in_frame.get(&param.variable).cloned() else { continue };
            if let Some(local) = given.as_local()
                && self.passing_of(local) == Some(Passing::Input)
                && self.holds_listed_eno(given.ty)
            {
                self.parameters[local.0 as usize].passing = Passing::InOut;
                self.program[signature.function].parameters[local.0 as usize].passing = Passing::InOut;
                let (copy, mut copying) =
                    (self.add_local(self.locals[local.0 as usize].name, given.ty), Vec::new());
                self.duplicate(copy.clone(), read(given), &mut copying);
                self.prologue.extend(copying);
                self.variables_in_frame.insert(param.variable, copy);
            }
        }
    }

    /// Gives the variable its place in the frame if it has one there, and says whether it does.
    fn place_local(&mut self, id: VarId) -> Checked<bool> {
        let variable = self.defs[id].clone();
        if variable.ty == Some(TypeId::VOID) {
            return Ok(false);
        }
        let is_elsewhere = variable.is_fixed()
            || matches!(
                variable.section,
                Section::External | Section::Static | Section::Instance | Section::Global
            )
            || (variable.location.is_some() && !variable.is_parameter());
        if !is_elsewhere && !self.variables_in_frame.contains_key(&id) {
            let ty = self.decls().stored_type(id)?;
            let place = self.add_local(Some((variable.ident.name, variable.ident.span)), ty);
            self.variables_in_frame.insert(id, place);
        }
        self.decls().check_variable(id).map(|()| !is_elsewhere)
    }

    fn start_local(&mut self, id: VarId, out: &mut Vec<Stmt>, computed: &mut Vec<Stmt>) -> Checked<()> {
        let variable = self.defs[id].clone();
        let Some(place) = self.variables_in_frame.get(&id).cloned() else { return Ok(()) };
        if let Some((element, _)) = self.types.as_open_array(place.ty) {
            self.decls().complete(element, variable.ident.span)?;
            // The elements of an input are copied on entry, byte by byte.
            if self.defs.untyped_param(id).direction == Direction::Input
                && !self.has(Rule::SharedOpenInputs)
                && self.types.contents(element).movable
            {
                self.for_open_elements([place], out, |cx, [each], body| cx.detach(each, body));
            }
            return Ok(());
        }
        match variable.section {
            Section::InOut => {}
            // Its default is the caller's to pass.
            Section::Input
                if variable.initial.is_some() && self.defs.origin(variable.ident.span) == Origin::Source =>
            {
                drop(self.decls().variable_value(id)?)
            }
            Section::Input => {}
            _ => {
                let init = self.start(
                    place.clone(),
                    variable.initial,
                    ValuePosition::Declaration,
                    &boolean(false),
                    variable.ident.span,
                    computed,
                )?;
                out.push(self.initialize(place, init));
            }
        }
        Ok(())
    }

    /// Looks for the edges of `R_EDGE` and `F_EDGE` inputs, and reads each `VAR_IN_OUT`'s address once.
    fn enter_instance(&mut self, block: TypeId, out: &mut Vec<Stmt>) {
        let Some(this) = self.this.clone() else { return };
        for id in self.defs.instance_parameters(block) {
            match self.defs[id].storage {
                Some(Storage::Indirect(index) | Storage::Member(index))
                    if self.types.members(block)[index as usize].role == Role::InOut =>
                {
                    let address = self.store_in_temporary(read(self.ir().member(this.clone(), index)), out);
                    self.borrowed.insert(id, address);
                }
                Some(Storage::Edge { input, last, pulse }) => {
                    let [input, last, pulse] =
                        [input, last, pulse].map(|index| self.ir().member(this.clone(), index));
                    let is_rising = self.defs[id].edge == Some(Edge::Rising);
                    let active =
                        if is_rising { read(input) } else { self.ir().unary(UnaryOp::Not, read(input)) };
                    let is_new = self.ir().binary(
                        BinaryOp::And,
                        active.clone(),
                        self.ir().unary(UnaryOp::Not, read(last.clone())),
                    );
                    out.extend([Stmt::Assign(pulse, is_new), Stmt::Assign(last, active)]);
                }
                _ => {}
            }
        }
    }

    /// `ENO` starts as `TRUE`. A unit that declares `EN := TRUE`, as the standard shows, runs only
    /// while that is so, whoever calls it.
    fn enable_prologue(&mut self, id: RoutineId, out: &mut Vec<Stmt>) -> Checked<()> {
        let is_body = self.defs[id].is_body();
        let [en, eno] = ["EN", "ENO"].map(|name| {
            self.resolver()
                .find_variable(Name::new(name))
                .filter(|variable| is_body || self.defs[*variable].env.routine == Some(id))
        });
        let en = en.filter(|&en| self.defs[en].initial.is_some() && self.is_enable_input(en));
        let eno = eno.filter(|&eno| self.defs.is_enable_output(self.types, eno));
        let [en, eno] =
            [en, eno].map(|id| id.map(|id| self.variable_place(id, None, self.defs[id].ident)).transpose());
        let (en, eno) = (en?.map(read), eno?);
        if let Some(eno) = eno {
            let first =
                self.this.clone().filter(|_| is_body).map_or(boolean(true), |this| self.first_eno(this));
            out.push(Stmt::Assign(
                eno,
                en.clone().into_iter().fold(first, |first, en| self.ir().binary(BinaryOp::And, first, en)),
            ));
        }
        out.extend(en.map(|en| when(self.ir().unary(UnaryOp::Not, en), vec![Stmt::Return])));
        Ok(())
    }
}
