//! A linked executable: its memory, its functions and its data symbols.

use std::collections::BTreeMap;

use object::read::elf::ProgramHeader;
use object::{Object as _, ObjectSection, ObjectSymbol, SectionFlags, SymbolKind, elf};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codegen::InstructionSet;
use crate::types::{Architecture, Target};

/// An index into [`Image::functions`].
pub type FunctionIndex = usize;

/// What an ELF executable puts in memory.
pub struct Image {
    pub target: Target,
    pub entry: u64,
    pub sections: Vec<Section>,
    /// In the order of their addresses.
    pub functions: Vec<Function>,
    pub variables: Vec<Variable>,
    /// On bare metal: the places where the linker wrote an address.
    relocated: FxHashSet<u64>,
    /// The address of every named symbol.
    symbols: FxHashMap<String, u64>,
    /// ARM's mapping symbols: from each address on there is code of this kind, or data.
    contents: BTreeMap<u64, Option<InstructionSet>>,
}

/// An output section that is in memory at run time.
pub struct Section {
    pub name: String,
    pub address: u64,
    pub size: u64,
    /// Empty if it starts as zero, and so takes no flash.
    pub bytes: Vec<u8>,
    pub is_ram: bool,
}

/// The code from one function symbol to the next.
pub struct Function {
    /// All that it goes by; there is at least one.
    pub names: Vec<String>,
    pub start: u64,
    /// Where the next function starts, or the section ends, or the symbols that cover it end.
    pub end: u64,
}

/// A data symbol, in RAM or in flash.
pub struct Variable {
    pub name: String,
    pub address: u64,
    pub size: u64,
}

impl Image {
    /// Firmware must have been linked with `--emit-relocs`.
    pub fn read(bytes: &[u8], target: Target) -> object::Result<Self> {
        let file = object::File::parse(bytes)?;
        let mut image = Self {
            target,
            entry: file.entry(),
            sections: Vec::new(),
            functions: Vec::new(),
            variables: Vec::new(),
            relocated: FxHashSet::default(),
            symbols: FxHashMap::default(),
            contents: BTreeMap::new(),
        };
        for section in file.sections() {
            let SectionFlags::Elf { sh_flags, sh_type } = section.flags() else { continue };
            // A microcontroller's linker script may leave a writable section in flash, and copy code to RAM.
            let is_ram = match sh_flags.contains(elf::SHF_WRITE) {
                is_writable if !target.is_bare_metal() || sh_type == elf::SHT_NOBITS => is_writable,
                _ => is_copied(&file, section.address()) || section.name()?.starts_with(".data"),
            };
            if is_allocated(&section) && section.size() > 0 {
                image.relocated.extend(section.relocations().map(|(address, _)| address));
                image.sections.push(Section {
                    name: section.name()?.to_owned(),
                    address: section.address(),
                    size: section.size(),
                    bytes: section.data()?.to_vec(),
                    is_ram,
                });
            }
        }
        image.read_symbols(&file);
        // As the loader would, if it put a position-independent executable at address 0.
        for (address, relocation) in file.dynamic_relocations().into_iter().flatten() {
            if relocation.target() == object::RelocationTarget::Absolute && !relocation.has_implicit_addend()
            {
                image.set_word(address, relocation.addend() as u64);
            }
        }
        Ok(image)
    }

    fn read_symbols(&mut self, file: &object::File<'_>) {
        let mut starts: BTreeMap<u64, (Vec<String>, u64)> = BTreeMap::new();
        for symbol in file.symbols() {
            let section = symbol.section_index().and_then(|index| file.section_by_index(index).ok());
            let Some(section) = section.filter(is_allocated) else { continue };
            let (name, address, size) = (symbol.name().unwrap_or_default(), symbol.address(), symbol.size());
            match (symbol.kind(), name.split('.').next()) {
                (SymbolKind::Text, _) => {
                    let (names, longest) = starts.entry(self.code_address(address)).or_default();
                    names.push(name.to_owned());
                    *longest = size.max(*longest);
                }
                (SymbolKind::Data, _) => {
                    self.variables.push(Variable { name: name.to_owned(), address, size })
                }
                // The linker shrinks `.eh_frame` and leaves its mapping symbols pointing anywhere.
                _ if !(section.address()..section.address() + section.size()).contains(&address) => {}
                (_, Some("$d")) => _ = self.contents.entry(address).or_insert(None),
                (_, Some("$t")) => _ = self.contents.insert(address, Some(InstructionSet::Thumb)),
                (_, Some("$a")) => _ = self.contents.insert(address, Some(InstructionSet::Arm)),
                (_, Some("$x")) => _ = self.contents.insert(address, Some(InstructionSet::Aarch64)),
                _ => {}
            }
            self.symbols.insert(name.to_owned(), address);
        }

        let nexts: Vec<u64> = starts.keys().copied().skip(1).chain([u64::MAX]).collect();
        // In assembler code, one function's size may cover several entry points and what follows them.
        let mut covered = 0;
        for ((start, (mut names, size)), next) in starts.into_iter().zip(nexts) {
            let Some(section) = self.section_at(start) else { continue };
            covered = covered.max(start + size);
            let end = if size == 0 { next } else { next.min(covered) }.min(section.address + section.size);
            names.sort_by_key(|name| (!name.starts_with("__aeabi_"), name.starts_with('_'), name.len()));
            self.functions.push(Function { names, start, end });
        }
    }

    /// Where the code starts that a pointer leads to: on ARM, its lowest bit chooses Thumb.
    fn code_address(&self, pointer: u64) -> u64 {
        if self.target.pointer_size() == 4 { pointer & 0xFFFF_FFFE } else { pointer }
    }

    pub fn symbol(&self, name: &str) -> Option<u64> {
        self.symbols.get(name).copied()
    }

    pub fn section_at(&self, address: u64) -> Option<&Section> {
        let holding =
            self.sections.iter().filter(|each| (each.address..each.address + each.size).contains(&address));
        // A section of thread-local zeros shares its addresses with the next.
        holding.max_by_key(|each| !each.bytes.is_empty())
    }

    /// The initial bytes from `address` to the end of its section.
    pub fn bytes_at(&self, address: u64) -> &[u8] {
        let rest =
            self.section_at(address).and_then(|each| each.bytes.get((address - each.address) as usize..));
        rest.unwrap_or_default()
    }

    /// The initial value of the pointer at `address`.
    pub fn word(&self, address: u64) -> Option<u64> {
        let bytes = self.bytes_at(address).get(..self.target.pointer_size() as usize)?;
        Some(bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
    }

    fn set_word(&mut self, address: u64, word: u64) {
        let size = self.target.pointer_size() as usize;
        for section in self.sections.iter_mut().filter(|section| section.address <= address) {
            let offset = (address - section.address) as usize;
            if let Some(bytes) = section.bytes.get_mut(offset..offset + size) {
                bytes.copy_from_slice(&word.to_le_bytes()[..size]);
            }
        }
    }

    /// The addresses in `start..end` that can hold a pointer.
    pub fn word_addresses(&self, start: u64, end: u64) -> impl Iterator<Item = u64> + use<> {
        let size = self.target.pointer_size();
        (start.next_multiple_of(size)..end).step_by(size as usize)
    }

    pub fn text(&self, address: u64) -> String {
        let bytes = self.bytes_at(address).split(|&byte| byte == 0).next().unwrap_or_default();
        String::from_utf8_lossy(bytes).into_owned()
    }

    /// The function whose code includes `address`.
    pub fn function_around(&self, address: u64) -> Option<FunctionIndex> {
        let index = self.functions.partition_point(|function| function.start <= address).checked_sub(1)?;
        (address < self.functions[index].end).then_some(index)
    }

    /// The function that starts at `address`.
    pub fn function_at(&self, address: u64) -> Option<FunctionIndex> {
        self.functions.binary_search_by_key(&address, |function| function.start).ok()
    }

    /// The function that `pointer` could be called to reach.
    pub fn function_behind(&self, pointer: u64) -> Option<FunctionIndex> {
        let is_callable = pointer != 0 && (!self.target.is_bare_metal() || pointer & 1 == 1);
        self.function_at(self.code_address(pointer)).filter(|_| is_callable)
    }

    /// The function whose address is stored at `address`.
    pub fn function_stored_at(&self, address: u64) -> Option<FunctionIndex> {
        // Flash starts at 0, so there any small number looks like a pointer.
        let is_pointer = !self.target.is_bare_metal() || self.relocated.contains(&address);
        self.function_behind(self.word(address).filter(|_| is_pointer)?)
    }

    pub fn function_named(&self, name: &str) -> Option<FunctionIndex> {
        self.function_at(self.code_address(self.symbol(name)?))
    }

    /// The kind of code at `address`, or `None` for data, and where that stretch ends.
    pub fn contents_at(&self, address: u64) -> (Option<InstructionSet>, u64) {
        let end = self.contents.range(address + 1..).next().map_or(u64::MAX, |(&start, _)| start);
        let marked = self.contents.range(..=address).next_back().map(|(_, &kind)| kind);
        let is_marked = self.target.architecture() != Architecture::X86_64;
        (marked.filter(|_| is_marked).unwrap_or(Some(InstructionSet::of(self.target))), end)
    }
}

fn is_allocated(section: &object::Section<'_, '_>) -> bool {
    matches!(section.flags(), SectionFlags::Elf { sh_flags, .. } if sh_flags.contains(elf::SHF_ALLOC))
}

/// Whether `address` is in a segment that is stored at another address than the one it runs at.
fn is_copied(file: &object::File<'_>, address: u64) -> bool {
    let object::File::Elf32(file) = file else { return false };
    file.elf_program_headers().iter().any(|segment| {
        let (start, size) =
            (u64::from(segment.p_vaddr(file.endian())), u64::from(segment.p_filesz(file.endian())));
        (start..start + size).contains(&address) && u64::from(segment.p_paddr(file.endian())) != start
    })
}
