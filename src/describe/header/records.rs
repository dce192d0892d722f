//! A record as a C structure with exactly its layout.

use super::names;
use super::types::TypeWriter;
use crate::types::{Layout, Member, Role, TypeId};

struct Field {
    offset: u64,
    layout: Layout,
    /// The member's line, with no indentation.
    text: String,
}

impl Field {
    fn end(&self) -> u64 {
        self.offset + self.layout.size
    }
}

impl TypeWriter<'_> {
    pub(super) fn define_record(&mut self, ty: TypeId, name: &str) {
        let types = self.types;
        let tag = name.trim_start_matches("struct ");
        let members = types.members(ty);
        let whole = types.layout(ty);

        let mut fields = Vec::new();
        let mut accessors = String::new();
        let mut assertions =
            format!("_Static_assert(sizeof({name}) == {}, \"the size of {tag}\");\n", whole.size);
        for (member, c_name) in
            members.iter().zip(names::unique(types, members.iter().map(|each| (each.name, each.ty))))
        {
            let offset = member.offset;
            if let Some(bit) = member.bit {
                accessors += &bit_accessors(name, tag, member, 1 << bit);
                continue;
            }
            let declared = self.declare(member.ty, &c_name, false, &format!("{tag}__{}__type", member.name));
            let text = format!("{declared};{}", self.role_remark(member));
            fields.push(Field { offset, layout: types.layout(member.ty), text });
            assertions += &format!(
                "_Static_assert(offsetof({name}, {c_name}) == {offset}, \"the offset of {c_name}\");\n"
            );
        }

        let is_packed = fields.iter().any(|field| field.layout.align > whole.align);
        let mut definition = format!("struct {tag} {{\n{}}};\n", body(fields, whole));
        if is_packed {
            definition = format!("#pragma pack(push, {})\n{definition}#pragma pack(pop)\n", whole.align);
        }
        self.define_once(tag, &(definition + &accessors));
        self.definitions += &assertions;
    }

    fn role_remark(&self, member: &Member) -> String {
        let ty = self.remark(member.ty);
        match member.role {
            Role::Variable => ty,
            Role::Input => " /* input */".to_owned() + &ty,
            Role::Output => " /* output */".to_owned() + &ty,
            Role::InOut => " /* in-out: set it before each call */".to_owned(),
            Role::Hidden => " /* the compiler's own */".to_owned(),
        }
    }
}

fn bit_accessors(record: &str, tag: &str, Member { name, offset, .. }: &Member, mask: u8) -> String {
    format!(
        "static inline bool {tag}__get_{name}(const {record} *self) {{\n    \
             return (((const uint8_t *)self)[{offset}] & {mask:#04x}) != 0;\n\
         }}\n\
         static inline void {tag}__set_{name}({record} *self, bool value) {{\n    \
             uint8_t *byte = (uint8_t *)self + {offset};\n    \
             *byte = (uint8_t)(value ? *byte | {mask:#04x} : *byte & {:#04x});\n\
         }}\n",
        !mask
    )
}

/// Members that share bytes go into separate lanes, which are the alternatives of a union.
fn body(mut fields: Vec<Field>, whole: Layout) -> String {
    fields.sort_by_key(|field| field.offset);
    let mut lanes: Vec<Vec<Field>> = vec![Vec::new()];
    for field in fields {
        match lanes.iter_mut().find(|lane| lane.last().is_none_or(|last| last.end() <= field.offset)) {
            Some(lane) => lane.push(field),
            None => lanes.push(vec![field]),
        }
    }
    // The first lane covers any bytes past the last field: those of bits, or an empty record's.
    let reached = lanes.iter().flatten().map(Field::end).max().unwrap_or(0);
    let first_size = if reached.next_multiple_of(whole.align) < whole.size { whole.size } else { 0 };

    let mut gaps = 0;
    let mut lines = |index: usize, lane: &[Field]| {
        let mut lines = Vec::new();
        let mut gap = |size: u64| {
            gaps += 1;
            format!("uint8_t ferrule_gap{gaps}[{size}];")
        };
        let mut end = 0u64;
        for field in lane {
            if end.next_multiple_of(field.layout.align.min(whole.align)) != field.offset {
                lines.push(gap(field.offset - end));
            }
            lines.push(field.text.clone());
            end = field.end();
        }
        if index == 0 && end < first_size {
            lines.push(gap(first_size - end));
        }
        lines
    };
    if let [only] = &lanes[..] {
        return indented(lines(0, only)).join("\n") + "\n";
    }
    let alternatives = lanes.iter().enumerate().flat_map(|(index, lane)| match lines(index, lane) {
        lines if lines.len() == 1 => lines,
        lines => braced("__extension__ struct", lines),
    });
    indented(braced("union", alternatives.collect())).join("\n") + "\n"
}

fn indented(lines: Vec<String>) -> Vec<String> {
    lines.into_iter().map(|line| format!("    {line}")).collect()
}

fn braced(keyword: &str, lines: Vec<String>) -> Vec<String> {
    [vec![format!("{keyword} {{")], indented(lines), vec!["};".to_owned()]].concat()
}
