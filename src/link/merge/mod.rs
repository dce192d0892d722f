//! Joins the parts of one program into one relocatable object, as `ld -r` would.
//!
//! Sections stay apart, so that the final link can drop each alone; it also folds the COMDAT groups
//! that several parts repeat. Only those that tools expect one of are joined.

mod elf;

use std::collections::hash_map::Entry;

use object::elf as abi;
use object::write::elf::Rel;
use rustc_hash::FxHashMap;

use elf::{Relocatable, Section, Symbol};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Where a part's section went: the merged section's index, and the offset in it.
type Placement = Option<(u32, u64)>;

/// Joins the objects that the code generator made for one program.
///
/// A strong hidden symbol outside a group is one that only the parts share. It becomes local.
pub fn merge(parts: &[Vec<u8>]) -> Result<Vec<u8>> {
    let parts = parts.iter().map(|bytes| Relocatable::read(bytes)).collect::<Result<Vec<_>>>()?;
    combine(&parts, true)?.write()
}

/// A copy of `object` in which each of `names` is undefined, whatever it was before.
pub(super) fn with_references(object: &[u8], names: &[&str]) -> Result<Vec<u8>> {
    let mut object = combine(&[Relocatable::read(object)?], false)?;
    names.iter().for_each(|name| object.refer_to(name.as_bytes()));
    object.write()
}

/// A copy of `object` whose references to `names` are weak.
pub(super) fn with_weak_references(object: &[u8], names: &[&str]) -> Result<Vec<u8>> {
    let mut object = combine(&[Relocatable::read(object)?], false)?;
    for symbol in &mut object.symbols {
        if symbol.entry.st_shndx == abi::SHN_UNDEF && names.iter().any(|name| name.as_bytes() == symbol.name)
        {
            symbol.entry.st_info = abi::STB_WEAK | symbol.entry.st_info.st_type();
        }
    }
    object.write()
}

/// A copy of `object` with one more section, which linkers leave out of their output.
pub(super) fn with_excluded_section(object: &[u8], name: &str, contents: &[u8]) -> Result<Vec<u8>> {
    let mut object = combine(&[Relocatable::read(object)?], false)?;
    let mut section = Section { name: name.as_bytes(), data: contents.into(), ..Section::default() };
    (section.header.sh_type, section.header.sh_flags) = (abi::SHT_PROGBITS, abi::SHF_EXCLUDE);
    section.header.sh_addralign = 1;
    object.sections.push(section);
    object.write()
}

/// An object with nothing but references to `names`, for the same processor as `model`.
pub(super) fn only_references(model: &[u8], names: &[&str]) -> Result<Vec<u8>> {
    let mut object = Relocatable::read(model)?;
    object
        .sections
        .retain(|section| section.name == b".note.GNU-stack" || section.name == b".ARM.attributes");
    object.sections.insert(0, Section::default());
    object.symbols = vec![Symbol::null()];
    names.iter().for_each(|name| object.refer_to(name.as_bytes()));
    object.write()
}

fn combine<'a>(parts: &[Relocatable<'a>], localizes_hidden: bool) -> Result<Relocatable<'a>> {
    let first = parts.first().ok_or("there are none")?;
    let mut merged = Relocatable {
        is_64: first.is_64,
        header: first.header.clone(),
        sections: vec![Section::default()],
        symbols: vec![Symbol::null()],
    };
    let mut by_name = FxHashMap::default();
    let placements: Vec<Vec<Placement>> = parts
        .iter()
        .map(|part| part.sections.iter().map(|section| place(section, &mut merged, &mut by_name)).collect())
        .collect();
    let symbol_indices = merge_symbols(parts, &placements, &mut merged, localizes_hidden)?;
    for ((part, placements), symbol_indices) in parts.iter().zip(&placements).zip(&symbol_indices) {
        Renumbering { part, placements, symbol_indices }.apply(&mut merged)?;
    }
    Ok(merged)
}

fn place<'a>(
    section: &Section<'a>,
    merged: &mut Relocatable<'a>,
    by_name: &mut FxHashMap<&'a [u8], u32>,
) -> Placement {
    let Section { name, header, .. } = section;
    // Both are hints, and hold symbol indices.
    let is_hint = name.starts_with(b".llvm_addrsig") || name.starts_with(b".llvm.call-graph-profile");
    if header.sh_type == abi::SHT_NULL || is_hint {
        return None;
    }
    let is_alike_in_all = name.starts_with(b".note.") || *name == b".ARM.attributes" || *name == b".comment";
    let is_joined =
        (name.starts_with(b".debug_") || *name == b".eh_frame") && !header.sh_flags.contains(abi::SHF_GROUP);
    let next = merged.sections.len() as u32;
    let index = if is_alike_in_all || is_joined { *by_name.entry(name).or_insert(next) } else { next };
    if index == next {
        merged.sections.push(Section { relocations: Vec::new(), ..section.clone() });
        return Some((index, 0));
    }
    // With no padding, which would read as a record: these sections pad their own records.
    let data = &mut merged.sections[index as usize].data;
    let offset = data.len() as u64;
    is_joined.then(|| data.to_mut().extend_from_slice(&section.data))?;
    Some((index, offset))
}

/// Returns each part's symbols' new indices; 0 for one that went with its section.
fn merge_symbols<'a>(
    parts: &[Relocatable<'a>],
    placements: &[Vec<Placement>],
    merged: &mut Relocatable<'a>,
    localizes_hidden: bool,
) -> Result<Vec<Vec<u32>>> {
    let mut symbols = vec![Symbol::null()];
    let mut globals: FxHashMap<&[u8], usize> = FxHashMap::default();
    let mut indices = Vec::new();
    for (part, placements) in parts.iter().zip(placements) {
        let mut own = vec![0; part.symbols.len()];
        for (old, symbol) in part.symbols.iter().enumerate().skip(1) {
            let Some(symbol) = moved(symbol, placements) else { continue };
            own[old] = symbols.len();
            match (!symbol.is_local()).then(|| globals.entry(symbol.name)) {
                Some(Entry::Occupied(known)) => {
                    own[old] = *known.get();
                    resolve(&mut symbols[own[old]], symbol)?;
                }
                Some(Entry::Vacant(unknown)) => {
                    unknown.insert(own[old]);
                    symbols.push(symbol);
                }
                None => symbols.push(symbol),
            }
        }
        indices.push(own);
    }

    for entry in symbols.iter_mut().map(|symbol| &mut symbol.entry) {
        let is_ungrouped =
            |index: u32| !merged.sections[index as usize].header.sh_flags.contains(abi::SHF_GROUP);
        if localizes_hidden
            && entry.st_info.st_bind() == abi::STB_GLOBAL
            && entry.st_other.visibility() == abi::STV_HIDDEN
            && entry.section.is_some_and(is_ungrouped)
        {
            entry.st_info = abi::STB_LOCAL | entry.st_info.st_type();
        }
    }
    let mut ordered: Vec<_> = symbols.into_iter().enumerate().collect();
    ordered.sort_by_key(|(_, symbol)| !symbol.is_local());
    let mut positions = vec![0; ordered.len()];
    (0..).zip(&ordered).for_each(|(position, (before, _))| positions[*before] = position);
    merged.symbols = ordered.into_iter().map(|(_, symbol)| symbol).collect();
    Ok(indices.iter().map(|own| own.iter().map(|&index| positions[index]).collect()).collect())
}

fn is_section_symbol(symbol: &Symbol<'_>) -> bool {
    symbol.entry.st_info.st_type() == abi::STT_SECTION
}

fn moved<'a>(symbol: &Symbol<'a>, placements: &[Placement]) -> Option<Symbol<'a>> {
    let mut moved = symbol.clone();
    if let Some(section) = symbol.entry.section {
        let (index, offset) = placements[section as usize]?;
        moved.entry.section = Some(index);
        // A section's symbol stays at its start, and the offset goes into the addends.
        moved.entry.st_value += if is_section_symbol(symbol) { 0 } else { offset };
    }
    Some(moved)
}

/// Makes `known` the one of two global symbols that a linker would choose.
fn resolve<'a>(known: &mut Symbol<'a>, other: Symbol<'a>) -> Result<()> {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Rank {
        WeakUse,
        Use,
        Weak,
        Common,
        Strong,
    }
    let rank = |Symbol { entry, .. }: &Symbol<'_>| match (
        entry.st_shndx,
        entry.st_info.st_bind() == abi::STB_WEAK,
    ) {
        (abi::SHN_UNDEF, true) => Rank::WeakUse,
        (abi::SHN_UNDEF, false) => Rank::Use,
        (abi::SHN_COMMON, _) => Rank::Common,
        (_, true) => Rank::Weak,
        (_, false) => Rank::Strong,
    };
    let hidden =
        [&*known, &other].into_iter().find(|each| each.entry.st_other.visibility() == abi::STV_HIDDEN);
    let visibility = hidden.map(|symbol| symbol.entry.st_other.visibility());
    match (rank(known), rank(&other)) {
        (Rank::Strong, Rank::Strong) => {
            return Err(format!("`{}` is defined twice", known.name.escape_ascii()).into());
        }
        (Rank::Common, Rank::Common) => {
            // A common symbol's value is its alignment.
            known.entry.st_value = known.entry.st_value.max(other.entry.st_value);
            known.entry.st_size = known.entry.st_size.max(other.entry.st_size);
        }
        (old, new) if new > old => *known = other,
        _ => {}
    }
    if let Some(visibility) = visibility {
        known.entry.st_other = known.entry.st_other.with_visibility(visibility);
    }
    Ok(())
}

/// Brings one part's references to sections and symbols up to date.
struct Renumbering<'r, 'a> {
    part: &'r Relocatable<'a>,
    placements: &'r [Placement],
    symbol_indices: &'r [u32],
}

impl Renumbering<'_, '_> {
    fn apply(&self, merged: &mut Relocatable<'_>) -> Result<()> {
        let new_index = |old: u32| self.placements[old as usize].map(|(index, _)| index);
        for (section, placement) in self.part.sections.iter().zip(self.placements) {
            let Some((index, offset)) = *placement else { continue };
            let into = &mut merged.sections[index as usize];
            if let Some((flags, members)) = &section.group {
                into.group = Some((*flags, members.iter().filter_map(|&member| new_index(member)).collect()));
                into.header.sh_info = self.symbol_indices[section.header.sh_info as usize];
            } else {
                // An ARM unwinding table names its code's section.
                into.header.sh_link = new_index(section.header.sh_link).unwrap_or(0);
            }
            into.has_addends |= section.has_addends;
            for relocation in &section.relocations {
                self.relocate(Rel { r_offset: relocation.r_offset + offset, ..relocation.clone() }, into)?;
            }
        }
        Ok(())
    }

    fn relocate(&self, mut relocation: Rel, into: &mut Section<'_>) -> Result<()> {
        let old = relocation.r_sym as usize;
        relocation.r_sym = self.symbol_indices[old];
        if old != 0 && relocation.r_sym == 0 {
            return Err("a relocation refers to a section that was left out".into());
        }
        let symbol = &self.part.symbols[old];
        let section = symbol.entry.section.filter(|_| is_section_symbol(symbol));
        let shift =
            section.and_then(|section| self.placements[section as usize]).map_or(0, |(_, offset)| offset);
        if into.has_addends {
            relocation.r_addend += shift as i64;
        } else if shift != 0 {
            // Only 32-bit ARM keeps addends in the data, and only debugging information is shifted.
            let place =
                into.data.to_mut().get_mut(relocation.r_offset as usize..).and_then(<[u8]>::first_chunk_mut);
            let word = place
                .filter(|_| relocation.r_type == abi::R_ARM_ABS32)
                .ok_or("an addend cannot be adjusted")?;
            *word = u32::from_le_bytes(*word).wrapping_add(shift as u32).to_le_bytes();
        }
        into.relocations.push(relocation);
        Ok(())
    }
}
