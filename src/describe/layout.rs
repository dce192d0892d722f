//! A type's bytes, bits, padding and overlaps.

use std::fmt::Write;

use crate::types::{Kind, Member, Role, TypeId, Types};

/// The most cells in a bar. In a larger type, a cell stands for several bytes.
const MOST_CELLS: u64 = 32;
/// The most members that a row says it overlaps.
const MOST_NAMED: usize = 3;

/// Where the type's members lie, as JSON.
pub fn layout_json(types: &Types, ty: TypeId) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let declared = types.members(ty).iter().filter(|member| member.role != Role::Hidden);
    let members = declared.map(|member| {
        let bit = member.bit.map_or_else(String::new, |bit| format!(", \"bit\": {bit}"));
        let (name, size) = (quoted(member.name.as_str()), types.size(member.ty));
        format!("\n  {{\"name\": {name}, \"offset\": {}, \"size\": {size}{bit}}}", member.offset)
    });
    let layout = types.layout(ty);
    format!(
        "{{\"name\": {}, \"size\": {}, \"align\": {}, \"members\": [{}]}}\n",
        quoted(&types.display(ty)),
        layout.size,
        layout.align,
        members.collect::<Vec<_>>().join(",")
    )
}

/// A stretch of the type, in bits.
struct Row {
    start: u64,
    end: u64,
    name: String,
    ty: String,
    is_padding: bool,
}

impl Row {
    fn is_bits(&self) -> bool {
        !self.start.is_multiple_of(8) || !self.end.is_multiple_of(8)
    }
}

/// Where the type's members lie, as a table.
pub fn layout(types: &Types, ty: TypeId) -> String {
    let layout = types.layout(ty);
    let rows = with_padding(member_rows(types, ty), 8 * layout.size);
    let padding: u64 =
        rows.iter().filter(|row| row.is_padding && !row.is_bits()).map(|row| (row.end - row.start) / 8).sum();
    let mut text =
        format!("{}: {}, aligned to {}", types.display(ty), count(layout.size, "byte"), layout.align);
    if padding > 0 {
        text += &format!(", {} of padding", count(padding, "byte"));
    }
    text += &format!(" ({})\n\n", types.target().triple());

    let bytes_per_cell = layout.size.div_ceil(MOST_CELLS).max(1);
    let map_title =
        if bytes_per_cell == 1 { "bytes".to_owned() } else { format!("bytes, {bytes_per_cell} to a cell") };
    let mut table = vec![["offset", "size", &map_title, "member", "type", ""].map(str::to_owned)];
    let mut open: Vec<&Row> = Vec::new();
    for row in &rows {
        open.retain(|earlier| earlier.end > row.start);
        let (offset, size) = if row.is_bits() {
            (format!("{}.{}", row.start / 8, row.start % 8), count(row.end - row.start, "bit"))
        } else {
            (format!("{}  ", row.start / 8), ((row.end - row.start) / 8).to_string())
        };
        table.push([
            offset,
            size,
            bar(row, layout.size, bytes_per_cell),
            row.name.clone(),
            row.ty.clone(),
            overlaps(&open),
        ]);
        open.push(row);
    }
    let widths: [usize; 6] =
        std::array::from_fn(|at| table.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    for [offset, size, bar, name, ty, note] in &table {
        let [a, b, c, d, e, _] = widths;
        let _ = writeln!(
            text,
            "{}",
            format!("{offset:>a$}  {size:>b$}  {bar:<c$}  {name:<d$}  {ty:<e$}  {note}").trim_end()
        );
    }
    text
}

fn count(number: u64, unit: &str) -> String {
    format!("{number} {unit}{}", if number == 1 { "" } else { "s" })
}

fn member_rows(types: &Types, ty: TypeId) -> Vec<Row> {
    let bytes = |offset: u64, size: u64, name: String, ty: String| Row {
        start: 8 * offset,
        end: 8 * (offset + size),
        name,
        ty,
        is_padding: false,
    };
    let size = types.size(ty);
    match *types.kind(ty) {
        Kind::Record(_) => types.members(ty).iter().map(|member| member_row(types, member)).collect(),
        Kind::Array { element, ref dimensions } => {
            let subscripts = |pick: fn(&crate::types::Dimension) -> i64| {
                format!(
                    "[{}]",
                    dimensions.iter().map(|each| pick(each).to_string()).collect::<Vec<_>>().join(", ")
                )
            };
            let (one, name) = (types.size(element), types.display(element));
            let mut rows = vec![bytes(0, one, subscripts(|each| each.low), name.clone())];
            if size > 2 * one {
                rows.push(bytes(one, size - 2 * one, format!("({} more)", size / one - 2), name.clone()));
            }
            if size > one {
                rows.push(bytes(size - one, one, subscripts(|each| each.high), name));
            }
            rows
        }
        Kind::String { wide, .. } => {
            let (unit, encoding) = if wide { (2, "UTF-16") } else { (1, "UTF-8") };
            vec![
                bytes(0, size - unit, "(text)".to_owned(), encoding.to_owned()),
                bytes(size - unit, unit, "(terminator)".to_owned(), String::new()),
            ]
        }
        Kind::Enum(_) => vec![bytes(0, size, "(value)".to_owned(), "DINT".to_owned())],
        _ => vec![bytes(0, size, "(value)".to_owned(), types.display(types.base(ty)))],
    }
}

fn member_row(types: &Types, member: &Member) -> Row {
    let start = 8 * member.offset + u64::from(member.bit.unwrap_or(0));
    let end = start + if member.bit.is_some() { 1 } else { 8 * types.size(member.ty) };
    let name =
        if member.role == Role::Hidden { format!("({})", member.name) } else { member.name.to_string() };
    Row { start, end, name, ty: types.display(member.ty), is_padding: false }
}

/// In the order of their places, with a row for each gap.
fn with_padding(mut members: Vec<Row>, size: u64) -> Vec<Row> {
    fn fill(rows: &mut Vec<Row>, from: u64, to: u64) {
        // The spare bits of one byte, whole bytes, then the spare bits of another.
        let first = from.next_multiple_of(8).min(to);
        let last = (to / 8 * 8).max(first);
        for (start, end, name) in
            [(from, first, "(spare)"), (first, last, "(padding)"), (last, to, "(spare)")]
        {
            if start < end {
                rows.push(Row { start, end, name: name.to_owned(), ty: String::new(), is_padding: true });
            }
        }
    }
    members.sort_by_key(|row| row.start);
    let (mut rows, mut covered) = (Vec::new(), 0);
    for member in members {
        fill(&mut rows, covered, member.start);
        covered = covered.max(member.end);
        rows.push(member);
    }
    fill(&mut rows, covered, size);
    rows
}

fn bar(row: &Row, size: u64, bytes_per_cell: u64) -> String {
    let mark = match (row.is_padding, row.is_bits()) {
        (true, _) => '░',
        (false, true) => '▄',
        (false, false) => '█',
    };
    let cell_bits = 8 * bytes_per_cell;
    let covered = row.start / cell_bits..row.end.div_ceil(cell_bits);
    (0..size.div_ceil(bytes_per_cell)).map(|cell| if covered.contains(&cell) { mark } else { '·' }).collect()
}

fn overlaps(earlier: &[&Row]) -> String {
    let names: Vec<&str> = earlier.iter().take(MOST_NAMED).map(|row| row.name.as_str()).collect();
    match earlier.len() {
        0 => String::new(),
        1..=MOST_NAMED => format!("overlaps {}", names.join(", ")),
        all => format!("overlaps {} and {} more", names.join(", "), all - MOST_NAMED),
    }
}
