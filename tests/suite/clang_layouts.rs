//! Random structures must have the layout that clang gives their twins in C, on every Linux target.

use fastrand::Rng;
use serde_json::Value;

use crate::support::{LINUX, Project};

const STRUCTURES: usize = 30;

/// Each with its C twin.
const ELEMENTARY: [(&str, &str); 28] = [
    ("BOOL", "_Bool"),
    ("SINT", "int8_t"),
    ("INT", "int16_t"),
    ("DINT", "int32_t"),
    ("LINT", "int64_t"),
    ("USINT", "uint8_t"),
    ("UINT", "uint16_t"),
    ("UDINT", "uint32_t"),
    ("ULINT", "uint64_t"),
    ("BYTE", "uint8_t"),
    ("WORD", "uint16_t"),
    ("DWORD", "uint32_t"),
    ("LWORD", "uint64_t"),
    ("REAL", "float"),
    ("LREAL", "double"),
    ("TIME", "int64_t"),
    ("LTIME", "int64_t"),
    ("DATE", "int64_t"),
    ("LDATE", "int64_t"),
    ("TOD", "int64_t"),
    ("LTOD", "int64_t"),
    ("DT", "int64_t"),
    ("LDT", "int64_t"),
    ("CHAR", "uint8_t"),
    ("WCHAR", "uint16_t"),
    ("Colour", "int32_t"),
    ("Gear", "int16_t"),
    ("SINT(1..5)", "int8_t"),
];

#[derive(Clone, Copy, PartialEq)]
enum Packing {
    Natural,
    Packed,
    Overlap,
}

/// The same declarations in both languages. Structure `n` is `Sn`, and its members are `m0`, `m1` and so on.
struct Twins {
    random: Rng,
    st: String,
    c: String,
    member_counts: Vec<usize>,
    /// The structures that an overlapping one may hold.
    without_references: Vec<usize>,
}

impl Twins {
    fn new() -> Self {
        let mut twins = Self {
            random: Rng::with_seed(61131),
            st: "TYPE Colour : (Red, Green); Gear : INT (Low := 1); END_TYPE\n".to_owned(),
            c: "#include <stddef.h>\n#include <stdint.h>\n#define PACKED __attribute__((packed))\n"
                .to_owned(),
            member_counts: Vec::new(),
            without_references: Vec::new(),
        };
        let packings =
            [Packing::Natural, Packing::Packed, Packing::Natural, Packing::Overlap, Packing::Natural];
        packings.into_iter().cycle().take(STRUCTURES).for_each(|packing| twins.add_structure(packing));
        twins
    }

    fn add_structure(&mut self, packing: Packing) {
        let (number, count) = (self.member_counts.len(), self.random.usize(1..8));
        let (mut st, mut c, mut has_reference) = (String::new(), String::new(), false);
        for index in 0..count {
            let (ty, declaration) = self.member(&format!("m{index}"), packing, &mut has_reference);
            // Later members of a packed structure follow the one before, whose size depends on the target.
            let is_placed = packing == Packing::Overlap || (packing == Packing::Packed && index == 0);
            let gap = if is_placed { self.random.usize(..6) } else { 0 };
            let position = if is_placed { format!(" AT %B{gap}") } else { String::new() };
            st += &format!("    m{index}{position} : {ty};\n");
            let padded = if gap > 0 { format!("char gap{index}[{gap}]; {declaration}") } else { declaration };
            c += &if packing == Packing::Overlap {
                format!("struct PACKED {{ {padded} }};\n")
            } else {
                padded + "\n"
            };
        }
        let (st_keyword, c_keyword) = match packing {
            Packing::Natural => ("STRUCT", "struct"),
            Packing::Packed => ("STRUCT", "struct PACKED"),
            Packing::Overlap => ("STRUCT OVERLAP", "union PACKED"),
        };
        self.st += &format!("TYPE S{number} : {st_keyword}\n{st}END_STRUCT; END_TYPE\n");
        self.c += &format!("typedef {c_keyword} {{\n{c}}} S{number};\n");
        self.member_counts.push(count);
        self.without_references.extend((!has_reference).then_some(number));
    }

    /// A type, and the C declaration of a member that has it.
    fn member(&mut self, name: &str, packing: Packing, has_reference: &mut bool) -> (String, String) {
        let (rows, columns) = (self.random.usize(1..4), self.random.usize(1..4));
        let (array, declarator) = match self.random.u32(..8) {
            0 => (format!("ARRAY[1..{rows}] OF "), format!("{name}[{rows}]")),
            1 => (format!("ARRAY[0..{rows}, -{columns}..-1] OF "), format!("{name}[{rows} + 1][{columns}]")),
            _ => (String::new(), name.to_owned()),
        };
        let length = self.random.usize(1..10);
        let earlier = self.random.choice(0..self.member_counts.len());
        let refers = earlier.is_some_and(|number| !self.without_references.contains(&number));
        let (ty, declaration) = match (self.random.u32(..12), earlier) {
            (0, _) => (format!("STRING[{length}]"), format!("char {declarator}[{length} + 1];")),
            (1, _) => (format!("WSTRING[{length}]"), format!("uint16_t {declarator}[{length} + 1];")),
            (2, _) if packing != Packing::Overlap => {
                *has_reference = true;
                let ty = if self.random.bool() { "REF_TO INT" } else { "POINTER TO LREAL" };
                (ty.to_owned(), format!("void *{declarator};"))
            }
            (3..6, Some(number)) if packing != Packing::Overlap || !refers => {
                *has_reference |= refers;
                (format!("S{number}"), format!("S{number} {declarator};"))
            }
            _ => {
                let (st, c) = ELEMENTARY[self.random.usize(..ELEMENTARY.len())];
                (st.to_owned(), format!("{c} {declarator};"))
            }
        };
        (array + &ty, declaration)
    }
}

/// Makes clang assert each figure that the compiler gives.
#[test]
fn layout_and_sizeof_agree_with_clang() {
    let twins = Twins::new();
    let prints: String = (0..STRUCTURES).map(|number| format!("PRINT(SIZEOF(S{number}));\n")).collect();
    let project = Project::new(&[("main.st", &format!("{}FUNCTION main\n{prints}END_FUNCTION\n", twins.st))]);
    for triple in LINUX.map(|platform| platform.triple) {
        let sizes = project.ferrule(&["run", "main.st", "-O0", "--target", triple]).succeeds();
        assert_eq!(sizes.lines().count(), STRUCTURES);
        let mut facts = Vec::new();
        for (number, size) in sizes.lines().enumerate() {
            let name = format!("S{number}");
            let json = project.ferrule(&["layout", "main.st", "--json", "--type", &name, "--target", triple]);
            let layout: Value = serde_json::from_str(&json.succeeds()).expect("it is JSON");
            facts.push(format!("sizeof({name}) == {size}"));
            facts.push(format!("sizeof({name}) == {}", layout["size"]));
            facts.push(format!("_Alignof({name}) == {}", layout["align"]));
            let members = layout["members"].as_array().expect("a structure has members");
            assert_eq!(members.len(), twins.member_counts[number]);
            for member in members {
                let field = member["name"].as_str().expect("a member has a name");
                facts.push(format!("offsetof({name}, {field}) == {}", member["offset"]));
                facts.push(format!("sizeof((({name} *)0)->{field}) == {}", member["size"]));
            }
        }
        let assertions: String =
            facts.iter().map(|fact| format!("_Static_assert({fact}, \"\");\n")).collect();
        project.write("twins.c", twins.c.clone() + &assertions);
        let flags = "-std=c11 -ffreestanding -fsyntax-only -Wall -Wextra -Werror";
        project.shell(&format!("clang-22 --target={triple} {flags} twins.c")).succeeds();
    }
}
