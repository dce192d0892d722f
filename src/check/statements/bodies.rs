//! A routine's body: its variables come to life, and then its statements run.

use crate::check::build::{boolean, read, when};
use crate::check::declarations::{Direction, Occasion, Param, RoutineId, Signature, Storage, VarId};
use crate::check::frame::{Frame, enclose};
use crate::check::{CURRENT_SPAN, Checked, Checker, Rule};
use crate::ir::{BinaryOp, Body, Expr, ExprKind, Linkage, Node, Passing, Place, PlaceKind, Stmt, UnaryOp};
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{Edge, PouKind, Section, TypeKind};
use crate::types::{Role, TypeId};

impl Checker<'_> {
    pub(in crate::check) fn check_bodies(&mut self) {
        while let Some(id) = self.unchecked_bodies.pop_front() {
            let routine = &self.routines[id.0];
            let (signature, instantiated, reported) =
                (routine.signature.clone(), routine.instantiated, self.diagnostics.len());
            CURRENT_SPAN.set(Some(routine.pou.name.span));
            let mut frame = Frame::new(routine.env);
            (frame.routine, frame.sees_everything) = (Some(id), routine.pou.kind == PouKind::Test);
            let (statements, frame) = self.in_frame(frame, |checker| checker.body(id, signature.as_deref()));
            if let Some((call, _)) = instantiated {
                let label = format!("`{}` is needed for this call", self.routines[id.0].name);
                self.diagnostics[reported..]
                    .iter_mut()
                    .for_each(|each| each.wording.related.push((call, label.clone())));
            }
            // A body with a gap is left out, so that it cannot be compiled even if nothing was reported.
            let function = signature.map(|signature| &mut self.functions[signature.function.0 as usize]);
            if let Some(function) =
                function.filter(|function| function.linkage != Linkage::Imported && !frame.has_failed)
            {
                let copies_inputs = may_change_inputs(&frame, &statements);
                let copies_open_inputs = copies_inputs && !self.options.dialect.has(Rule::SharedOpenInputs);
                let is_input = |param: &Param| {
                    param.direction == Direction::Input && self.types.as_open_array(param.ty).is_some()
                };
                let inputs = self.routines[id.0]
                    .signature
                    .iter()
                    .flat_map(|signature| &signature.params)
                    .filter(|param| copies_open_inputs && is_input(param));
                let copied_arrays = inputs
                    .filter_map(|param| match self.variables[param.variable.0].storage {
                        Some(Storage::Local(Place { kind: PlaceKind::Local(local), .. })) => Some(local),
                        _ => None,
                    })
                    .collect();
                let result = frame.result.filter(|_| function.result.is_some());
                let result = result.and_then(|place| {
                    if let PlaceKind::Local(local) = place.kind { Some(local) } else { None }
                });
                function.body = Some(Body {
                    statements,
                    copies_inputs,
                    copied_arrays,
                    result,
                    end: self.routines[id.0].pou.end,
                    ..frame.body
                });
            }
        }
    }

    /// Without a signature the body is checked for its mistakes alone.
    fn body(&mut self, id: RoutineId, signature: Option<&Signature>) -> Vec<Stmt> {
        let (pou, env, result) =
            (self.routines[id.0].pou, self.routines[id.0].env, self.routines[id.0].result);
        match (signature, env.block) {
            (Some(signature), _) => self.place_parameters(signature, result, pou.name.span),
            (None, Some(block)) => drop(self.frame.add_this(block, pou.name.span)),
            (None, None) => {}
        }
        if env.block.is_some_and(|block| self.complete(block, pou.name.span).is_err()) {
            return Vec::new();
        }
        let (mut statements, mut computed) = (Vec::new(), Vec::new());
        let mut variables = self.routines[id.0].variables.in_order.clone();
        if self.parameter_variables(id).1.is_some() {
            variables.retain(|&variable| {
                !matches!(
                    self.variables[variable.0].written.map(|ty| &ty.kind),
                    Some(TypeKind::Variadic { .. })
                )
            });
        }
        let locals: Vec<VarId> =
            variables.into_iter().filter(|&variable| self.place_local(variable).unwrap_or(false)).collect();
        self.frame.result = result.and_then(|result| self.local_place(result));
        for variable in locals {
            // A wrong initial value is reported, and the variable can still be used.
            let _ = self.start_local(variable, &mut statements, &mut computed);
        }
        let _ = self.enable_prologue(id, &mut statements);
        if let Some(block) = env.block.filter(|_| self.routines[id.0].is_body()) {
            self.enter_instance(block, &mut statements);
        }
        statements.extend(computed);
        statements.extend(self.statements(&pou.body));
        self.end_lent_members();
        enclose(
            std::mem::take(&mut self.frame.prologue),
            statements,
            std::mem::take(&mut self.frame.epilogue),
        )
    }

    fn place_parameters(&mut self, signature: &Signature, result: Option<VarId>, span: Span) {
        let mut params = signature.params.iter();
        for parameter in self.functions[signature.function.0 as usize].parameters.clone() {
            let variable = match parameter.passing {
                Passing::This => None,
                Passing::Result => result,
                _ => params.next().map(|param| param.variable),
            };
            let place = self.frame.add_parameter(
                parameter,
                variable.map_or(span, |variable| self.variables[variable.0].ident.span),
            );
            if let Some(variable) = variable {
                self.variables[variable.0].storage = Some(Storage::Local(place));
            }
        }
    }

    fn local_place(&self, id: VarId) -> Option<Place> {
        match &self.variables[id.0].storage {
            Some(Storage::Local(place)) => Some(place.clone()),
            _ => None,
        }
    }

    /// Gives the variable its place in the frame if it has one there, and says whether it does.
    fn place_local(&mut self, id: VarId) -> Checked<bool> {
        let variable = self.variables[id.0].clone();
        if variable.ty == Some(TypeId::VOID) {
            return Ok(false);
        }
        let is_elsewhere = variable.is_fixed()
            || matches!(
                variable.section,
                Section::External | Section::Static | Section::Instance | Section::Global
            )
            || (variable.location.is_some() && !variable.is_parameter());
        if !is_elsewhere && variable.storage.is_none() {
            let ty = self.stored_type(id)?;
            let place = self.frame.add_local(Some((variable.ident.name, variable.ident.span)), ty);
            self.variables[id.0].storage = Some(Storage::Local(place));
        }
        self.check_variable(id).map(|()| !is_elsewhere)
    }

    fn start_local(&mut self, id: VarId, out: &mut Vec<Stmt>, computed: &mut Vec<Stmt>) -> Checked<()> {
        let variable = self.variables[id.0].clone();
        let Some(place) = self.local_place(id) else { return Ok(()) };
        if let Some((element, _)) = self.types.as_open_array(place.ty) {
            self.complete(element, variable.ident.span)?;
            // The elements of an input are copied on entry, byte by byte.
            if self.untyped_param(id).direction == Direction::Input
                && !self.has(Rule::SharedOpenInputs)
                && self.contents(element).movable
            {
                self.for_open_elements([place], out, |checker, [each], body| checker.detach(each, body));
            }
            return Ok(());
        }
        match variable.section {
            Section::InOut => {}
            // Its default is the caller's to pass.
            Section::Input
                if variable.initial.is_some() && self.origin(variable.ident.span) == Origin::Source =>
            {
                drop(self.variable_value(id)?)
            }
            Section::Input => {}
            _ => {
                let init = self.start(
                    place.clone(),
                    variable.initial,
                    Occasion::Declaration,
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
        let Some(this) = self.frame.this.clone() else { return };
        for id in self.instance_parameters(block) {
            match self.variables[id.0].storage {
                Some(Storage::Indirect(index) | Storage::Member(index))
                    if self.types.members(block)[index as usize].role == Role::InOut =>
                {
                    let address = self.hold(read(self.member(this.clone(), index)), out);
                    self.frame.borrowed.insert(id, address);
                }
                Some(Storage::Edge { input, last, pulse }) => {
                    let [input, last, pulse] =
                        [input, last, pulse].map(|index| self.member(this.clone(), index));
                    let is_rising = self.variables[id.0].edge == Some(Edge::Rising);
                    let active = if is_rising { read(input) } else { self.unary(UnaryOp::Not, read(input)) };
                    let is_new = self.binary(
                        BinaryOp::And,
                        active.clone(),
                        self.unary(UnaryOp::Not, read(last.clone())),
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
        let is_body = self.routines[id.0].is_body();
        let [en, eno] = ["EN", "ENO"].map(|name| {
            self.find_variable(Name::new(name))
                .filter(|variable| is_body || self.variables[variable.0].env.routine == Some(id))
        });
        let en = en.filter(|&en| self.variables[en.0].initial.is_some() && self.is_enable_input(en));
        let eno = eno.filter(|&eno| self.is_enable_output(eno));
        let [en, eno] = [en, eno]
            .map(|id| id.map(|id| self.variable_place(id, None, self.variables[id.0].ident)).transpose());
        let (en, eno) = (en?.map(read), eno?);
        if let Some(eno) = eno {
            let first = self
                .frame
                .this
                .clone()
                .filter(|_| is_body)
                .map_or(boolean(true), |this| self.first_eno(this));
            out.push(Stmt::Assign(
                eno,
                en.clone().into_iter().fold(first, |first, en| self.binary(BinaryOp::And, first, en)),
            ));
        }
        out.extend(en.map(|en| when(self.unary(UnaryOp::Not, en), vec![Stmt::Return])));
        Ok(())
    }
}

/// Whether an input that is passed by address could change while the body runs.
fn may_change_inputs(frame: &Frame, statements: &[Stmt]) -> bool {
    let is_private = |place: &Place| matches!(place.root().kind, PlaceKind::Local(local) if matches!(frame.passing(local), None | Some(Passing::Value)));
    let escapes = |node: Node| matches!(node, Node::Expr(Expr { kind: ExprKind::AddressOf(place), .. }) if !is_private(place));
    frame.parameters.iter().any(|parameter| parameter.passing == Passing::Input)
        && statements.iter().map(Node::Stmt).any(|node| node.may_have_effect(is_private) || node.any(escapes))
}
