//! A relocatable ELF object in memory, the same for 32 and 64 bits.

use std::borrow::Cow;

use object::read::elf::{FileHeader, SectionHeader as _};
use object::write::elf::{Encoder, FileHeaderLayout, Rel, SectionHeader, Sym};
use object::{LittleEndian as LE, SectionIndex, elf, write};

use super::Result;

/// Sections and symbols stand at their ELF indices, so each list starts with a null entry.
pub struct Relocatable<'a> {
    pub is_64: bool,
    pub header: write::elf::FileHeader,
    /// The tables of symbols, strings and relocations have no entries of their own: their places
    /// are `SHT_NULL` after reading, and they are made anew for writing.
    pub sections: Vec<Section<'a>>,
    /// For writing, the local ones come first.
    pub symbols: Vec<Symbol<'a>>,
}

/// A section with its relocations.
#[derive(Clone, Default)]
pub struct Section<'a> {
    pub name: &'a [u8],
    pub header: SectionHeader,
    pub data: Cow<'a, [u8]>,
    pub relocations: Vec<Rel>,
    pub has_addends: bool,
    /// For a group: its flags, and its members.
    pub group: Option<(u32, Vec<u32>)>,
}

/// An entry of the symbol table, with its name.
#[derive(Clone)]
pub struct Symbol<'a> {
    pub name: &'a [u8],
    pub entry: Sym,
}

impl Symbol<'_> {
    pub fn null() -> Self {
        Self { name: b"", entry: Sym::from_raw(LE, &elf::Sym64::<LE>::default(), None) }
    }

    pub fn is_local(&self) -> bool {
        self.entry.st_info.st_bind() == elf::STB_LOCAL
    }
}

impl<'a> Relocatable<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        match object::FileKind::parse(bytes)? {
            object::FileKind::Elf64 => Self::read_as::<elf::FileHeader64<LE>>(bytes),
            _ => Self::read_as::<elf::FileHeader32<LE>>(bytes),
        }
    }

    fn read_as<Elf: FileHeader<Endian = LE>>(bytes: &'a [u8]) -> Result<Self> {
        let header = Elf::parse(bytes)?;
        let table = header.sections(LE, bytes)?;
        let symbol_table = table.symbols(LE, bytes, elf::SHT_SYMTAB)?;
        let is_table = |section: &Elf::SectionHeader| {
            [elf::SHT_SYMTAB, elf::SHT_SYMTAB_SHNDX, elf::SHT_STRTAB, elf::SHT_REL, elf::SHT_RELA]
                .contains(&section.sh_type(LE))
        };

        let mut sections = vec![Section::default(); table.len()];
        for (index, raw) in table.enumerate().skip(1) {
            if let Some((entries, _)) = raw.rel(LE, bytes)? {
                let target =
                    sections.get_mut(raw.sh_info(LE) as usize).ok_or("relocations without a section")?;
                target.relocations = entries.iter().map(|entry| Rel::from_rel(LE, entry)).collect();
            } else if let Some((entries, _)) = raw.rela(LE, bytes)? {
                let target =
                    sections.get_mut(raw.sh_info(LE) as usize).ok_or("relocations without a section")?;
                target.relocations = entries.iter().map(|entry| Rel::from_rela(LE, entry, false)).collect();
                target.has_addends = true;
            } else if !is_table(raw) {
                let section = &mut sections[index.0];
                section.name = table.section_name(LE, raw)?;
                section.header = SectionHeader::from_raw(LE, raw);
                section.data = raw.data(LE, bytes)?.into();
                section.group = raw.group(LE, bytes)?.map(|(flags, members)| {
                    let is_kept = |&member: &u32| {
                        table.section(SectionIndex(member as usize)).is_ok_and(|raw| !is_table(raw))
                    };
                    (flags.0, members.iter().map(|member| member.get(LE)).filter(is_kept).collect())
                });
            }
        }

        let mut symbols = Vec::with_capacity(symbol_table.len());
        for (index, raw) in symbol_table.enumerate() {
            let section = symbol_table.symbol_section(LE, raw, index)?.map(|section| section.0 as u32);
            symbols.push(Symbol {
                name: symbol_table.symbol_name(LE, raw)?,
                entry: Sym::from_raw(LE, raw, section),
            });
        }
        Ok(Self {
            is_64: header.is_type_64(),
            header: write::elf::FileHeader::from_raw(LE, header),
            sections,
            symbols,
        })
    }

    /// Makes `name` an undefined global symbol, which a linker looks for in archives.
    pub fn refer_to(&mut self, name: &'a [u8]) {
        let mut reference = Symbol { name, ..Symbol::null() };
        reference.entry.st_info = elf::STB_GLOBAL | elf::STT_NOTYPE;
        match self.symbols.iter_mut().find(|symbol| symbol.name == name && !symbol.is_local()) {
            Some(symbol) => *symbol = reference,
            None => self.symbols.push(reference),
        }
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        let encoder = Encoder::new(LE, self.is_64, self.header.e_machine);
        // Our sections keep their indices. Their relocations follow them, and then the tables.
        let mut symbol_table = self.sections.len() as u32;
        let mut relocation_sections = vec![None; self.sections.len()];
        for (index, _) in self.sections.iter().enumerate().filter(|(_, each)| !each.relocations.is_empty()) {
            relocation_sections[index] = Some(symbol_table);
            symbol_table += 1;
        }

        let mut file = Writer {
            bytes: vec![0; encoder.file_header_size() as usize],
            headers: Vec::new(),
            strings: vec![0],
        };
        for section in &self.sections[1..] {
            let Some((flags, members)) = &section.group else {
                file.section(&[section.name], section.header.clone(), &section.data);
                continue;
            };
            let relocations = members.iter().filter_map(|&member| relocation_sections[member as usize]);
            let words = [*flags].into_iter().chain(members.iter().copied()).chain(relocations);
            let header = SectionHeader { sh_link: symbol_table, ..section.header.clone() };
            file.section(&[section.name], header, &words.flat_map(u32::to_le_bytes).collect::<Vec<_>>());
        }
        for (index, section) in (0..).zip(&self.sections).filter(|(_, each)| !each.relocations.is_empty()) {
            let mut data = Vec::new();
            section
                .relocations
                .iter()
                .for_each(|each| encoder.relocation(&mut data, section.has_addends, each));
            let header = SectionHeader {
                sh_flags: elf::SHF_INFO_LINK | (section.header.sh_flags & elf::SHF_GROUP),
                sh_link: symbol_table,
                sh_info: index,
                ..encoder.relocation_section_header(section.has_addends)
            };
            file.section(
                &[if section.has_addends { b".rela" } else { b".rel" }, section.name],
                header,
                &data,
            );
        }
        self.write_symbols(encoder, &mut file, symbol_table);
        file.finish(encoder, &self.header)
    }

    fn write_symbols(&self, encoder: Encoder<LE>, file: &mut Writer, own_index: u32) {
        let (mut entries, mut large_indices) = (Vec::new(), Vec::new());
        for symbol in &self.symbols {
            let entry = Sym { st_name: file.string(&[symbol.name]), ..symbol.entry.clone() };
            large_indices.extend(encoder.symbol(&mut entries, &entry).unwrap_or(0).to_le_bytes());
        }
        let needs_large_indices = self.sections.len() >= usize::from(elf::SHN_LORESERVE);
        let locals = self.symbols.iter().take_while(|symbol| symbol.is_local()).count() as u32;
        let string_table = own_index + 1 + u32::from(needs_large_indices);
        file.section(&[b".symtab"], encoder.symtab_section_header(string_table, locals), &entries);
        if needs_large_indices {
            file.section(&[b".symtab_shndx"], encoder.symtab_shndx_section_header(own_index), &large_indices);
        }
    }
}

struct Writer {
    bytes: Vec<u8>,
    headers: Vec<SectionHeader>,
    /// The names of sections and of symbols share one table.
    strings: Vec<u8>,
}

impl Writer {
    fn string(&mut self, pieces: &[&[u8]]) -> u32 {
        if pieces.iter().all(|piece| piece.is_empty()) {
            return 0;
        }
        let offset = self.strings.len() as u32;
        self.strings.extend(pieces.iter().copied().flatten().chain(&[0]));
        offset
    }

    fn align(&mut self, alignment: u64) -> u64 {
        self.bytes.resize(self.bytes.len().next_multiple_of(alignment.max(1) as usize), 0);
        self.bytes.len() as u64
    }

    fn section(&mut self, name: &[&[u8]], mut header: SectionHeader, data: &[u8]) {
        header.sh_name = self.string(name);
        header.sh_offset = self.align(header.sh_addralign);
        if header.sh_type != elf::SHT_NOBITS {
            header.sh_size = data.len() as u64;
            self.bytes.extend(data);
        }
        self.headers.push(header);
    }

    fn finish(mut self, encoder: Encoder<LE>, header: &write::elf::FileHeader) -> Result<Vec<u8>> {
        let sh_name = self.string(&[b".strtab"]);
        let (sh_offset, sh_size) = (self.align(1), self.strings.len() as u64);
        self.headers.push(SectionHeader { sh_name, sh_offset, sh_size, ..encoder.strtab_section_header() });
        self.bytes.append(&mut self.strings);

        let last = self.headers.len() as u32;
        let layout = FileHeaderLayout {
            e_phoff: 0,
            segment_num: 0,
            e_shoff: self.align(8),
            section_num: last + 1,
            shstrtab_index: last,
        };
        encoder.null_section_header(&mut self.bytes, &layout);
        self.headers.iter().for_each(|each| encoder.section_header(&mut self.bytes, each));
        let mut start = Vec::new();
        encoder.file_header(&mut start, header, &layout)?;
        self.bytes[..start.len()].copy_from_slice(&start);
        Ok(self.bytes)
    }
}
