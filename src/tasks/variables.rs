//! From an offset in a variable back to the members and elements that lie there.

use crate::ir::{GlobalId, Program};
use crate::types::{Kind, Role, TypeId, Types};

/// The areas of the process image, in the order of their numbers in `ferrule_abi.h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Area {
    Input,
    Output,
    Memory,
}

impl Area {
    pub fn of(program: &Program, global: GlobalId) -> Option<Self> {
        match program.global(global).symbol.as_str() {
            "ferrule_area_input" => Some(Self::Input),
            "ferrule_area_output" => Some(Self::Output),
            "ferrule_area_memory" => Some(Self::Memory),
            _ => None,
        }
    }

    pub fn letter(self) -> char {
        ['I', 'Q', 'M'][self as usize]
    }
}

/// A variable, or a member or an element of one.
#[derive(Clone, Copy)]
pub struct Part {
    pub ty: TypeId,
    pub offset: u64,
    step: Step,
}

/// How a part is reached from the one around it.
#[derive(Clone, Copy)]
enum Step {
    Whole,
    Member { owner: TypeId, index: usize },
    Element { array: TypeId, index: u64 },
}

impl Part {
    /// Whether the compiler made it, to point to a dispatch table.
    pub fn is_table_pointer(self, types: &Types) -> bool {
        matches!(self.step, Step::Member { owner, index }
            if types.members(owner)[index].role == Role::Hidden && self.ty == TypeId::ADDRESS)
    }

    /// What it adds to the path of the part around it.
    pub fn suffix(self, types: &Types) -> String {
        match self.step {
            Step::Whole => String::new(),
            Step::Member { owner, index } => format!(".{}", types.members(owner)[index].name),
            Step::Element { array, mut index } => {
                let Kind::Array { dimensions, .. } = types.kind(array) else { return String::new() };
                let mut subscripts = Vec::new();
                for dimension in dimensions.iter().rev() {
                    subscripts.insert(0, (dimension.low + (index % dimension.length()) as i64).to_string());
                    index /= dimension.length();
                }
                format!("[{}]", subscripts.join(","))
            }
        }
    }
}

/// The parts of a variable of type `ty` that hold the byte at `offset`, from the whole inwards.
pub fn parts_at(types: &Types, ty: TypeId, offset: u64) -> impl Iterator<Item = Part> {
    std::iter::successors(Some(Part { ty, offset: 0, step: Step::Whole }), move |outer| {
        let inside = offset - outer.offset;
        if let Some((element, count)) = types.as_array(outer.ty) {
            let size = types.size(element);
            let index = inside.checked_div(size).filter(|&index| index < count)?;
            let step = Step::Element { array: outer.ty, index };
            return Some(Part { ty: element, offset: outer.offset + index * size, step });
        }
        let members = types.members(outer.ty);
        let index = members
            .iter()
            .position(|member| inside >= member.offset && inside - member.offset < types.size(member.ty))?;
        let step = Step::Member { owner: outer.ty, index };
        Some(Part { ty: members[index].ty, offset: outer.offset + members[index].offset, step })
    })
}

/// The size of the largest part that starts at `offset`.
pub fn largest_part_at(types: &Types, ty: TypeId, offset: u64) -> u64 {
    parts_at(types, ty, offset).find(|part| part.offset == offset).map_or(1, |part| types.size(part.ty))
}

/// Whether it is a block, or an array of blocks: a group of variables rather than one value.
pub fn holds_variables(types: &Types, ty: TypeId) -> bool {
    types.as_array(ty).map_or_else(|| types.is_block(ty), |(element, _)| holds_variables(types, element))
}

/// Calls `visit` with the offset and the type of each scalar and string in a value.
pub fn visit_leaves(types: &Types, ty: TypeId, offset: u64, visit: &mut impl FnMut(u64, TypeId)) {
    if let Some((element, count)) = types.as_array(ty) {
        (0..count)
            .for_each(|index| visit_leaves(types, element, offset + index * types.size(element), visit));
    } else if types.record(ty).is_some() {
        types
            .members(ty)
            .iter()
            .for_each(|member| visit_leaves(types, member.ty, offset + member.offset, visit));
    } else {
        visit(offset, ty);
    }
}
