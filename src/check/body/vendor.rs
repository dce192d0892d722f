//! Calls that other compilers give a meaning, and CODESYS's `ANY` input, which describes the
//! caller's variable: `TypeClass`, `pValue` and `diSize`.

use super::evaluate;
use super::{Body, Hint, Operand};
use crate::check::definitions::Space;
use crate::check::{Checked, Context, Def, Problem, Reported, Rule};

use crate::ir::build::{after, int, nothing, read, retyped};
use crate::ir::{Expr, Stmt};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Ident};
use crate::types::{Kind, TimeKind, TypeId};

impl<'a> Body<'_, 'a> {
    pub(super) fn description_of(&mut self, ty: TypeId, source: &'a ast::Expr) -> Checked<Expr> {
        let entity = self.entity(source, Hint::None)?;
        let place = self.lvalue_of(entity, source.span)?.place;
        if self.types.same(place.ty, ty) {
            return Ok(read(place));
        }
        let mut filling = Vec::new();
        let place = if place.is_part() { self.store_in_temporary(read(place), &mut filling) } else { place };
        let description = self.temporary(ty);
        let [class, address, size] = [0, 1, 2].map(|index| self.ir().member(description.clone(), index));
        let name = Name::new(&format!("TYPE_{}", self.type_class(place.ty)));
        let bytes = int(size.ty, self.types.size(place.ty));
        filling.push(Stmt::Assign(
            class.clone(),
            self.defs.enumerator(self.types, class.ty, name).ok_or(Reported)?,
        ));
        filling.push(Stmt::Assign(address.clone(), retyped(self.address(place), address.ty)));
        filling.push(Stmt::Assign(size, bytes));
        Ok(Operand::new(after(filling, read(description)), source.span).expr)
    }

    fn type_class(&self, ty: TypeId) -> String {
        let class = match self.types.kind(ty) {
            Kind::Bool
            | Kind::Int { .. }
            | Kind::Bits { .. }
            | Kind::Real { .. }
            | Kind::Time { kind: TimeKind::Duration, .. } => {
                return self.show(self.types.base(ty));
            }
            Kind::Time { kind: TimeKind::Date, long: true } => "LDATE",
            Kind::Time { kind: TimeKind::TimeOfDay, long: true } => "LTIMEOFDAY",
            Kind::Time { long: true, .. } => "LDATEANDTIME",
            Kind::Interface(_) => "INTERFACE",
            Kind::Time { kind: TimeKind::Date, .. } => "DATE",
            Kind::Time { kind: TimeKind::TimeOfDay, .. } => "TIMEOFDAY",
            Kind::Time { .. } => "DATEANDTIME",
            Kind::String { wide: false, .. } => "STRING",
            Kind::String { .. } => "WSTRING",
            Kind::Char { wide: false } => "BYTE",
            Kind::Char { .. } => "WORD",
            Kind::Reference { .. } | Kind::Null => "POINTER",
            Kind::Subrange { .. } => "SUBRANGE",
            Kind::Enum(_) | Kind::Named { .. } => "ENUM",
            Kind::Array { .. } => "ARRAY",
            _ => "USERDEF",
        };
        class.to_owned()
    }

    /// `UTF8#'…'`, which is what every `STRING` literal is here, and `UCHAR#'…'`, a character's code point.
    pub(super) fn vendor_literal(
        &mut self,
        prefix: &[Ident],
        value: &'a ast::Expr,
        span: Span,
    ) -> Option<Checked<Operand>> {
        let (&[prefix], ast::ExprKind::Literal(ast::Literal::String(bytes))) = (prefix, &value.kind) else {
            return None;
        };
        let is_declared = self.resolver().find(self.env.scope, Space::Types, prefix.name).is_some();
        if is_declared || !matches!(prefix.name.upper(), "UTF8" | "UCHAR") {
            return None;
        }
        self.index.record(prefix.span, Def::Standard);
        let unknown = |_: &Self| Problem::UnknownType { name: prefix.name, similar: None, elsewhere: None };
        Some(self.permit(Rule::VendorStrings, prefix.span, unknown).and_then(|()| {
            match (prefix.name.upper(), &String::from_utf8_lossy(bytes).chars().collect::<Vec<_>>()[..]) {
                ("UTF8", _) => self.value(value, Hint::None),
                (_, &[only]) => Ok(Operand::new(int(TypeId::UDINT, u32::from(only)), span)),
                _ => self.error(value.span, Problem::NotOneCharacter { wanted: "UCHAR".to_owned() }),
            }
        }))
    }

    /// A call of a name that nothing declares, if another compiler gives it a meaning.
    pub(super) fn vendor_call(
        &mut self,
        ident: Ident,
        arguments: &'a [ast::Argument],
        span: Span,
    ) -> Option<Checked<Operand>> {
        let unknown = |_: &Self| Problem::UnknownName { name: ident.name, similar: None, elsewhere: None };
        let value = match ident.name.upper() {
            name @ ("__NEW" | "__DELETE") => {
                self.index.record(ident.span, Def::Standard);
                let call = self.permit(Rule::VendorLibrary, ident.span, unknown).and_then(|()| match name {
                    "__NEW" => self.heap_new(ident, arguments, span),
                    _ => self.heap_delete(ident, arguments, span),
                });
                return Some(call.map(|value| Operand::new(value, span)));
            }
            "BITADR" | "__VARINFO" | "__CURRENTTASK" | "INDEXOF" | "INI" => {
                return Some(self.error(ident.span, Problem::Unsupported { name: ident.name }));
            }
            "__POUNAME" => {
                let name = self.env.routine.map(|routine| self.defs[routine].name.clone());
                self.string_constant(&name.unwrap_or_default())
            }
            // RuSTy's programs call this to be given their initial values, which here they have.
            name if name.starts_with("__INIT___") => nothing(),
            _ => return None,
        };
        self.index.record(ident.span, Def::Standard);
        if let Err(reported) = self.permit(Rule::VendorLibrary, ident.span, unknown) {
            return Some(Err(reported));
        }
        let mut effects = Vec::new();
        for argument in arguments {
            let before = self.reporter.diagnostics().len();
            if let Some(Ok(operand)) = argument.value.as_ref().map(|source| self.value(source, Hint::None)) {
                evaluate(operand.expr, &mut effects);
            }
            // Such a call has always compiled, so a mistake in an argument cannot be an error.
            let mistake = self.reporter.withdraw_errors(before, argument.span);
            self.report(argument.span, Problem::IgnoredArgument { name: ident.name, mistake });
        }
        Some(Ok(Operand::new(after(effects, value), span)))
    }
}
