//! What each instruction does to the stack pointer and to the flow of control, read from the
//! disassembler's text.

mod aarch64;
mod arm;
mod x86;

use rustc_hash::FxHashMap;

use super::image::{Function, Image};
use crate::codegen::{Disassembler, InstructionSet};

/// The name that every instruction set's stack pointer goes by here.
pub const STACK_POINTER: &str = "sp";

/// One instruction, reduced to what bears on the stack.
pub struct Instruction {
    pub address: u64,
    /// The address that follows it.
    pub end: u64,
    pub effects: Vec<Effect>,
    pub flow: Flow,
    pub is_conditional: bool,
}

/// A change to a register.
pub enum Effect {
    Assign(String, Operation, Operand, Operand),
    /// The register gets a value that is not followed.
    Clobber(String),
    /// Uses this many bytes below the stack pointer, without moving it.
    RedZone(i64),
    /// Compares the stack pointer with a register, which ends a loop that probes a large frame.
    ProbeUntil(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    And,
    Or,
    ShiftLeft,
    /// Any other that might compute an address on the stack.
    Other,
}

pub enum Operand {
    Register(String),
    Constant(i64),
    /// The word at this address, in a literal pool.
    Literal(u64),
    Unknown,
}

/// Where control goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Next,
    /// Goes on, and is there only to align what follows.
    Padding,
    Jump(u64),
    Call(u64),
    IndirectCall,
    /// To one of the function's own blocks.
    TableJump,
    /// The same, or else a tail call.
    IndirectJump,
    Return,
    Trap,
    /// The disassembler does not know the instruction. Control is taken to go on.
    Unknown,
}

/// An instruction's text, taken apart.
struct Text<'a> {
    mnemonic: &'a str,
    /// Split at the commas that are not in brackets or braces.
    operands: Vec<&'a str>,
}

impl<'a> Text<'a> {
    fn new(text: &'a str) -> Self {
        let (mnemonic, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let mut nesting = 0;
        let operands = rest.split(|character| {
            nesting += i32::from(matches!(character, '[' | '{')) - i32::from(matches!(character, ']' | '}'));
            character == ',' && nesting == 0
        });
        Self { mnemonic, operands: operands.map(str::trim).filter(|operand| !operand.is_empty()).collect() }
    }

    /// Empty if there is none.
    fn operand(&self, index: usize) -> &'a str {
        self.operands.get(index).copied().unwrap_or_default()
    }

    /// On ARM and AArch64: what `[sp, #-8]!` or `[sp], #8` adds to the stack pointer.
    fn write_back(&self) -> Option<Effect> {
        let position = self.operands.iter().position(|operand| operand.starts_with("[sp"))?;
        let offset = match self.operands[position].strip_suffix("]!") {
            Some(inside) => inside.split_once(", ").map_or("", |(_, offset)| offset),
            None => self.operands.get(position + 1)?,
        };
        let offset = number(offset).map_or(Operand::Unknown, Operand::Constant);
        Some(Effect::Assign(STACK_POINTER.to_owned(), Operation::Add, register(STACK_POINTER), offset))
    }
}

/// `#-12`, `0x10` and the like.
fn number(text: &str) -> Option<i64> {
    let text = text.trim_start_matches('#');
    let (digits, is_negative) = text.strip_prefix('-').map_or((text, false), |digits| (digits, true));
    let magnitude =
        digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
    magnitude
        .ok()
        .map(|magnitude| if is_negative { (magnitude as i64).wrapping_neg() } else { magnitude as i64 })
}

fn register(name: &str) -> Operand {
    Operand::Register(name.to_owned())
}

fn copy(to: &str, value: Operand) -> Effect {
    Effect::Assign(to.to_owned(), Operation::Add, value, Operand::Constant(0))
}

/// A negative size pops.
fn push(bytes: i64) -> Effect {
    Effect::Assign(
        STACK_POINTER.to_owned(),
        Operation::Subtract,
        register(STACK_POINTER),
        Operand::Constant(bytes),
    )
}

/// Decodes the functions of one image.
pub struct Decoder<'a> {
    image: &'a Image,
    disassemblers: FxHashMap<InstructionSet, Option<Disassembler>>,
}

impl<'a> Decoder<'a> {
    pub fn new(image: &'a Image) -> Self {
        Self { image, disassemblers: FxHashMap::default() }
    }

    /// The function's instructions in order, with gaps where it holds data.
    pub fn function(&mut self, function: &Function) -> Vec<Instruction> {
        let mut instructions = Vec::new();
        let mut address = function.start;
        while address < function.end {
            let (set, end) = self.image.contents_at(address);
            let end = end.min(function.end);
            if let Some(set) = set {
                self.stretch(set, address, end, &mut instructions);
            }
            address = end;
        }
        instructions
    }

    fn stretch(&mut self, set: InstructionSet, mut address: u64, end: u64, out: &mut Vec<Instruction>) {
        let is_cortex_m = self.image.target.is_bare_metal();
        let disassembler =
            self.disassemblers.entry(set).or_insert_with(|| Disassembler::for_any_cpu(set, is_cortex_m));
        let (start, code) = (address, self.image.bytes_at(address));
        while address < end {
            let rest = code.get((address - start) as usize..).unwrap_or_default();
            let decoded = disassembler.as_mut().and_then(|each| each.decode(rest, address));
            let (length, text) = decoded.unwrap_or_else(|| (length_of_unknown(set, rest), String::new()));
            let mut instruction = Instruction {
                address,
                end: address + length as u64,
                effects: Vec::new(),
                flow: Flow::Next,
                is_conditional: false,
            };
            match set {
                _ if text.is_empty() => instruction.flow = Flow::Unknown,
                InstructionSet::X86_64 => x86::describe(&text, &mut instruction),
                InstructionSet::Aarch64 => aarch64::describe(&text, &mut instruction),
                InstructionSet::Arm | InstructionSet::Thumb => arm::describe(&text, set, &mut instruction),
            }
            address = instruction.end;
            out.push(instruction);
        }
    }
}

fn length_of_unknown(set: InstructionSet, code: &[u8]) -> usize {
    match set {
        InstructionSet::X86_64 => 1,
        InstructionSet::Thumb if code.get(1).is_none_or(|&high| high < 0xE8) => 2,
        _ => 4,
    }
}
