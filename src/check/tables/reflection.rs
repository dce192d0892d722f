//! The tables through which the runtime finds variables by name: for `--trace`, `--inputs` and
//! `RETAIN`. `ferrule_abi.h` describes them.

use rustc_hash::FxHashMap;

use super::Tables;
use crate::check::Context;
use crate::check::definitions::{DeclId, DeclKind, Storage, VarId};
use crate::ir::build::{runtime, start_of};
use crate::ir::{GlobalId, Init, Linkage, Run, Stmt, Value};
use crate::source::{Origin, Span};
use crate::types::{Kind, Member, Role, TypeId};

const LONG: i128 = 1;

const HOLDS_RETAIN: i128 = 2;

const RETAIN: i128 = 1;

const NON_RETAIN: i128 = 2;

const ABSOLUTE: i128 = 4;

const INDIRECT: i128 = 8;

const CONSTANT: i128 = 16;

/// Stands for the `WORD`s of CODESYS's counters. They are saved under the name `INT`, as the
/// standard's are, so that a `RETAIN` file serves either dialect. No variable has this type.
const VENDOR_COUNT: TypeId = TypeId::NULL;

#[derive(Clone, Copy)]
enum Shape {
    Bool,
    Signed,
    Unsigned,
    Real,
    /// And the three after it, in the order of `TimeKind`.
    Duration,
    Char = 8,
    String,
    WString,
    Enum,
    Array,
    Record,
    Overlap,
}

/// A `ferrule_variable`.
struct Row {
    name: String,
    ty: TypeId,
    place: Value,
    /// One more than the number of a bit; for `INDIRECT`, the distance back to the variable's own room.
    bit: u64,
    flags: i128,
}

/// Each type's table, and whether it holds a `RETAIN` member. References have none.
type Described = FxHashMap<TypeId, Option<(GlobalId, bool)>>;

/// A program instance, with its `RETAIN` or `NON_RETAIN`.
pub type Instance = (DeclId, Option<bool>);

fn bit_cell(bit: Option<u8>) -> u64 {
    bit.map_or(0, |bit| u64::from(bit) + 1)
}

fn retention(retain: Option<bool>) -> i128 {
    retain.map_or(0, |retain| if retain { RETAIN } else { NON_RETAIN })
}

impl Tables<'_, '_> {
    /// With a schedule's instances and linkage, defines `ferrule_variables`: all that is in sight.
    /// That may not be all there is, or be out of date, so every object but a configuration's also
    /// hands the runtime its own. Where `main` is in sight only the `RETAIN` ones could matter.
    pub(super) fn define_reflection(&mut self, schedule: Option<(&[Instance], Linkage)>, has_main: bool) {
        if self.defs.options().target.is_bare_metal() {
            return;
        }
        let mut described = Described::default();
        if let Some((instances, linkage)) = schedule {
            let rows = self.static_rows(true, instances);
            let (members, count, holds_retain) = self.variable_table(rows, &mut described);
            let name = self.program.c_string(self.types, "");
            let numbers =
                [Shape::Record as i128, if holds_retain { HOLDS_RETAIN } else { 0 }, 0].map(Value::Int);
            let cells =
                numbers.into_iter().chain([name, members, Value::Int(count), Value::Int(0)]).collect();
            self.program.table(self.types, "ferrule_variables", linkage, cells);
            if linkage == Linkage::Exported {
                return;
            }
        }
        let named: Vec<Instance> = self.named_programs().into_iter().map(|program| (program, None)).collect();
        let mut rows = self.static_rows(false, &named);
        if has_main {
            rows.retain(|row| {
                row.flags & RETAIN != 0
                    || self.describe(row.ty, &mut described).is_some_and(|(_, inside)| inside)
            });
        }
        if !rows.is_empty() {
            let (rows, count, _) = self.variable_table(rows, &mut described);
            let node = self.program.list_node(self.types, "variables", vec![rows, Value::Int(count)]);
            let add = Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_add_variables", vec![node]));
            let function = self.body().into_procedure("variables", Span::default(), vec![add]);
            self.program.startup.data_initializers.push(function);
        }
    }

    /// The globals of these sources, or `with_included` all in sight, and then the instances.
    fn static_rows(&mut self, with_included: bool, instances: &[Instance]) -> Vec<Row> {
        let mut rows = Vec::new();
        for id in self.defs.symbols().ids() {
            let DeclKind::Global(variable) = self.defs[id].kind else { continue };
            let origin = self.defs.origin(self.defs[id].ident.span);
            if origin == Origin::Library || self.defs.is_unused(id) {
                continue;
            }
            let is_ours = origin == Origin::Source;
            // A constant of another file stays out, or this object would depend on them all.
            if !self.defs[variable].external
                && (is_ours || (with_included && !self.defs[variable].is_fixed()))
            {
                rows.extend(self.static_row(variable, self.defs[id].name.to_string()));
            }
        }
        for &(decl, retain) in instances {
            let Ok(global) = self.decls().program_instance(decl) else { continue };
            let (name, ty) = (self.defs[decl].name.to_string(), self.program[global].ty);
            rows.push(Row { name, ty, place: start_of(global), bit: 0, flags: ABSOLUTE | retention(retain) });
        }
        rows
    }

    fn static_row(&mut self, id: VarId, name: String) -> Option<Row> {
        let (place, bit) = match self.decls().static_storage(id).ok()?? {
            Storage::Global(global) => (start_of(global), None),
            Storage::Image(image_address) => (
                Value::Address { global: image_address.area, offset: image_address.offset },
                image_address.bit,
            ),
            _ => return None,
        };
        let variable = Some(&self.defs[id]).filter(|variable| !variable.is_anonymous())?;
        let flags = ABSOLUTE | retention(variable.retain) | if variable.is_fixed() { CONSTANT } else { 0 };
        Some(Row { name, ty: variable.ty?, place, bit: bit_cell(bit), flags })
    }

    fn variable_table(&mut self, rows: Vec<Row>, described: &mut Described) -> (Value, i128, bool) {
        let (mut cells, mut count, mut holds_retain) = (Vec::new(), 0, false);
        for row in rows {
            let Some((table, inside)) =
                stacker::maybe_grow(1 << 20, 16 << 20, || self.describe(row.ty, described))
            else {
                continue;
            };
            let bit = Value::Int(row.bit.into());
            cells.extend([
                self.program.c_string(self.types, &row.name),
                start_of(table),
                row.place,
                bit,
                Value::Int(row.flags),
            ]);
            holds_retain |= inside || row.flags & RETAIN != 0;
            count += 1;
        }
        (start_of(self.program.table(self.types, "members", Linkage::Private, cells)), count, holds_retain)
    }

    fn member_rows(&mut self, ty: TypeId) -> Vec<Row> {
        let members = self.types.members(ty);
        let row = |member: &Member| {
            let is_listed =
                member.role != Role::InOut && (member.role != Role::Hidden || member.ty == TypeId::BOOL);
            let (name, place) = (member.name.to_string(), Value::Int(member.offset.into()));
            is_listed.then(|| Row {
                name,
                ty: member.ty,
                place,
                bit: bit_cell(member.bit),
                flags: retention(member.retain),
            })
        };
        let mut rows: Vec<Option<Row>> = members.iter().map(row).collect();
        let is_count = |member: &Member| {
            member.ty == TypeId::WORD
                && self.defs.origin(member.span) == Origin::Library
                && matches!(member.name.upper(), "PV" | "CV")
        };
        for (row, _) in rows.iter_mut().zip(members).filter(|(_, member)| is_count(member)) {
            row.iter_mut().for_each(|row| row.ty = VENDOR_COUNT);
        }
        for id in
            self.defs.lineage(ty).flat_map(|block| &block.variables.in_order).copied().collect::<Vec<_>>()
        {
            match self.defs[id].storage {
                Some(Storage::Movable { pointer, own }) => {
                    if let Some(row) = &mut rows[own as usize] {
                        let [pointer, own] =
                            [pointer, own].map(|index| self.types.members(ty)[index as usize].offset);
                        (row.place, row.bit, row.flags) =
                            (Value::Int(pointer.into()), pointer - own, row.flags | INDIRECT);
                    }
                }
                Some(Storage::Image(_)) => {
                    rows.push(self.static_row(id, self.defs[id].ident.name.to_string()))
                }
                _ => {}
            }
        }
        rows.into_iter().flatten().collect()
    }

    fn describe(&mut self, ty: TypeId, described: &mut Described) -> Option<(GlobalId, bool)> {
        let ty = self.types.canonical(ty);
        if let Some(&known) = described.get(&ty) {
            return known;
        }
        let table = self.type_table(ty, described);
        described.insert(ty, table);
        table
    }

    /// A `ferrule_type`.
    fn type_table(&mut self, ty: TypeId, described: &mut Described) -> Option<(GlobalId, bool)> {
        let (mut details, mut count, mut element, mut flags) = (Value::Int(0), 0, Value::Int(0), 0);
        let (ty, saved_as) =
            if ty == VENDOR_COUNT { (TypeId::WORD, TypeId::INT) } else { (ty, self.types.base(ty)) };
        let mut name = self.show(saved_as);
        let shape = match self.types.base_kind(ty).clone() {
            Kind::Bool => Shape::Bool as i128,
            Kind::Int { signed: true, .. } => Shape::Signed as i128,
            Kind::Int { .. } | Kind::Bits { .. } => Shape::Unsigned as i128,
            Kind::Real { .. } => Shape::Real as i128,
            Kind::Char { .. } => Shape::Char as i128,
            Kind::Time { kind, long } => {
                flags = if long { LONG } else { 0 };
                Shape::Duration as i128 + kind as i128
            }
            Kind::String { wide, capacity } => {
                (name, count) =
                    (self.show(if wide { TypeId::WSTRING } else { TypeId::STRING }), capacity.into());
                (if wide { Shape::WString } else { Shape::String }) as i128
            }
            Kind::Enum(values) => {
                let names: Vec<&str> =
                    self.types.enumerators(values).iter().map(|(name, _)| name.as_str()).collect();
                let names = names.join(",");
                (details, count) = (self.program.c_string(self.types, &names), names.len() as i128);
                // The list would change the name of an enumeration that has none, as values are added.
                name = self.types.name(ty).map_or("ENUM".to_owned(), ToString::to_string);
                Shape::Enum as i128
            }
            Kind::Array { element: inner, dimensions } => {
                let (table, holds_retain) = self.describe(inner, described)?;
                let bounds = dimensions
                    .iter()
                    .flat_map(|each| [each.low, each.high])
                    .map(|bound| Value::Int(bound.into()))
                    .collect();
                (details, count, element) = (
                    start_of(self.program.table(self.types, "bounds", Linkage::Private, bounds)),
                    dimensions.len() as i128,
                    start_of(table),
                );
                (name, flags) = ("ARRAY".to_owned(), if holds_retain { HOLDS_RETAIN } else { 0 });
                Shape::Array as i128
            }
            Kind::Record(_) => {
                let rows = self.member_rows(ty);
                let (members, length, holds_retain) = self.variable_table(rows, described);
                (details, count, flags) = (members, length, if holds_retain { HOLDS_RETAIN } else { 0 });
                (if self.types.record(ty)?.kind.shares_bytes() { Shape::Overlap } else { Shape::Record })
                    as i128
            }
            _ => return None,
        };
        if let Kind::Subrange { low, high, .. } = *self.types.kind(ty) {
            let limits = Init::array(
                [low, high]
                    .map(|limit| Run::Same(Init::value(Value::Int((limit as i64).into())), 1))
                    .to_vec(),
            );
            let pair = self.types.vector(TypeId::LINT, 2);
            details = start_of(self.program.data("limits", Linkage::Private, pair, limits));
        }
        let head = [shape, flags, self.types.size(ty).into()].map(Value::Int);
        let cells = head
            .into_iter()
            .chain([self.program.c_string(self.types, &name), details, Value::Int(count), element])
            .collect();
        Some((self.program.table(self.types, "type", Linkage::Private, cells), flags & HOLDS_RETAIN != 0))
    }
}
