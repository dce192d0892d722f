//! Types as a debugger sees them: under their ST names, with their bounds and value names.

use super::DebugInfo;
use super::dwarf::{Encoding, Node};
use crate::types::{Kind, Role, TypeId, Types};

impl DebugInfo {
    pub(super) fn describe(&mut self, types: &Types, ty: TypeId) -> Node {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let node = stacker::maybe_grow(1 << 20, 16 << 20, || self.new_type(types, ty));
        self.types.insert(ty, node);
        node
    }

    fn new_type(&mut self, types: &Types, ty: TypeId) -> Node {
        let (name, size) = (types.display(ty), types.size(ty));
        let basic = |encoding| self.dwarf.basic(&name, size, encoding);
        let unnamed = match types.kind(ty) {
            Kind::Void | Kind::Null | Kind::Error => return Node::VOID,
            _ if types.canonical(ty) != ty && types.name(ty).is_some() => {
                self.describe(types, types.canonical(ty))
            }
            Kind::Bool => return basic(Encoding::Boolean),
            // As plain integers of one byte, gdb would show these as characters and their arrays as text.
            Kind::Int { bits: 8, signed: true } => return basic(Encoding::SignedFixed),
            Kind::Int { bits: 8, .. } | Kind::Bits { bits: 8 } => return basic(Encoding::UnsignedFixed),
            Kind::Int { signed: true, .. } | Kind::Time { .. } => return basic(Encoding::Signed),
            Kind::Int { .. } | Kind::Bits { .. } => return basic(Encoding::Unsigned),
            Kind::Real { .. } => return basic(Encoding::Float),
            Kind::Char { wide: false } => return basic(Encoding::UnsignedChar),
            // gdb knows UTF-16 by this name.
            Kind::Char { wide: true } => self.dwarf.basic("char16_t", size, Encoding::Utf),
            &Kind::String { wide, capacity } => {
                let unit = self.describe(types, TypeId::character(wide));
                self.dwarf.array(unit, size, &[(0, capacity + 1)])
            }
            Kind::Enum(values) | Kind::Named { values, .. } => {
                let scalar = types.scalar(ty).is_some_and(|scalar| scalar.is_signed());
                let base =
                    self.dwarf.basic("", size, if scalar { Encoding::Signed } else { Encoding::Unsigned });
                let values: Vec<_> =
                    types.enumerators(*values).iter().map(|&(name, value)| (name.as_str(), value)).collect();
                self.dwarf.enumeration("", base, size, &values, !scalar)
            }
            Kind::Subrange { base, .. } => self.describe(types, *base),
            Kind::Array { element, dimensions } => {
                let (element, ranges): (_, Vec<_>) = (
                    self.describe(types, *element),
                    dimensions.iter().map(|each| (each.low, each.length())).collect(),
                );
                self.dwarf.array(element, size, &ranges)
            }
            Kind::Reference { target, .. } => {
                let target = self.describe(types, *target);
                return self.dwarf.pointer(target, size);
            }
            Kind::Interface(_) => self.dwarf.pointer(Node::VOID, size),
            Kind::Record(_) => {
                let placeholder = self.dwarf.placeholder();
                self.unfinished.push((ty, placeholder));
                placeholder
            }
        };
        self.dwarf.typedef(&name, unnamed)
    }

    /// Gives the records their members. No type's node may be used afterwards.
    pub(super) fn finish_records(&mut self, types: &Types) {
        let (mut finished, mut names) = (Vec::new(), rustc_hash::FxHashSet::default());
        while let Some((ty, placeholder)) = self.unfinished.pop() {
            let mut members = Vec::new();
            for member in types.members(ty).iter().filter(|member| member.role != Role::Hidden) {
                let node = self.describe(types, member.ty);
                members.push(self.dwarf.member(
                    member.name.as_str(),
                    node,
                    member.offset,
                    types.size(member.ty),
                    member.bit,
                ));
            }
            // Two structures that came out alike would become one node, and the other would be freed.
            let name = format!("{}#{}", types.display(ty), finished.len());
            let name =
                types.name(ty).filter(|_| names.insert(types.display(ty))).map_or(name, ToString::to_string);
            finished.push((placeholder, self.dwarf.structure(&name, types.size(ty), &members)));
        }
        finished.into_iter().for_each(|(placeholder, structure)| self.dwarf.complete(placeholder, structure));
    }
}
