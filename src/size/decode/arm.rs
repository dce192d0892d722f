//! 32-bit ARM and Thumb.

use super::{
    Effect, Flow, Instruction, Operand, Operation, STACK_POINTER, Text, copy, number, push, register,
};
use crate::codegen::InstructionSet;

const CONDITIONS: [&str; 16] =
    ["eq", "ne", "hs", "lo", "cs", "cc", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le"];

/// The mnemonics that get more than the default treatment. `b` precedes `bl`, since `bls` is `b` + `ls`.
const MNEMONICS: [&str; 27] = [
    "b", "bl", "blx", "bx", "tbb", "tbh", "push", "vpush", "stmdb", "vstmdb", "pop", "vpop", "ldm", "vldmia",
    "ldr", "mov", "movw", "movt", "mvn", "adr", "add", "addw", "sub", "subw", "rsb", "lsl", "bic",
];

/// These leave their first operand as it is.
const READERS: [&str; 8] = ["st", "vst", "cm", "tst", "teq", "msr", "pl", "it"];

pub fn describe(text: &str, set: InstructionSet, instruction: &mut Instruction) {
    let text = Text::new(text.split('@').next().unwrap_or_default().trim_end());
    let full = text.mnemonic.split('.').next().unwrap_or_default();
    let (mnemonic, is_conditional) = split_condition(full);
    let pc = instruction.address + if set == InstructionSet::Thumb { 4 } else { 8 };
    let decoded = Decoded { text, mnemonic, pc };
    instruction.is_conditional =
        is_conditional || matches!(mnemonic, "cbz" | "cbnz" | "le" | "letp" | "wls" | "wlstp");
    instruction.flow = decoded.flow();
    instruction.effects = decoded.effects();
}

/// Takes a condition, and the `s` that sets the flags, off one of [`MNEMONICS`].
fn split_condition(full: &str) -> (&str, bool) {
    let matching = MNEMONICS.into_iter().find_map(|mnemonic| {
        let suffix = full.strip_prefix(mnemonic)?;
        let condition = suffix.strip_prefix('s').unwrap_or(suffix);
        (condition.is_empty() || CONDITIONS.contains(&condition)).then_some((mnemonic, !condition.is_empty()))
    });
    matching.unwrap_or((full, false))
}

struct Decoded<'a> {
    text: Text<'a>,
    mnemonic: &'a str,
    /// What the program counter reads as.
    pc: u64,
}

impl Decoded<'_> {
    fn flow(&self) -> Flow {
        let (first, last) = (self.text.operand(0), self.text.operands.last().copied().unwrap_or_default());
        let target = |base: u64| number(last).map(|offset| base.wrapping_add_signed(offset));
        match self.mnemonic {
            "b" | "cbz" | "cbnz" | "le" | "letp" | "wls" | "wlstp" => {
                target(self.pc).map_or(Flow::Next, Flow::Jump)
            }
            "bl" => target(self.pc).map_or(Flow::IndirectCall, Flow::Call),
            "blx" => target(self.pc & !3).map_or(Flow::IndirectCall, Flow::Call),
            "bx" if first == "lr" => Flow::Return,
            // A linker's stub that changes from Thumb to ARM.
            "bx" if first == "pc" => Flow::Jump(self.pc & !3),
            "bx" => Flow::IndirectJump,
            "tbb" | "tbh" => Flow::TableJump,
            "udf" | "trap" => Flow::Trap,
            "nop" => Flow::Padding,
            "mov" if first == last => Flow::Padding,
            "mov" if first == "pc" && last == "lr" => Flow::Return,
            "ldr" if first == "pc" && self.text.operand(1).starts_with("[sp") => Flow::Return,
            "add" if first == "pc" => Flow::TableJump,
            _ if first == "pc" => Flow::IndirectJump,
            _ if self.loads_list() && self.list().any(|name| name == "pc") => Flow::Return,
            _ => Flow::Next,
        }
    }

    fn effects(&self) -> Vec<Effect> {
        let (first, second) = (self.text.operand(0), self.text.operand(1));
        let assign = |operation, left, right| vec![Effect::Assign(first.to_owned(), operation, left, right)];
        let binary = |operation| match self.text.operands[..] {
            [_, right] => assign(operation, self.value(first), self.value(right)),
            [_, left, right] => assign(operation, self.value(left), self.value(right)),
            _ => assign(Operation::Other, self.value(second), Operand::Unknown),
        };
        let is_on_stack = first == "sp!" || first.starts_with('{');
        match (self.mnemonic, number(second)) {
            ("push" | "vpush" | "stmdb" | "vstmdb", _) if is_on_stack => vec![push(self.list_size())],
            _ if self.loads_list() => {
                let mut effects: Vec<_> = self.list().map(|name| Effect::Clobber(name.to_owned())).collect();
                effects.push(if is_on_stack { push(-self.list_size()) } else { clobber_base(first) });
                effects
            }
            ("ldr", _) if second.starts_with("[pc") => match self.literal(second) {
                Some(address) => vec![copy(first, Operand::Literal(address))],
                None => vec![Effect::Clobber(first.to_owned())],
            },
            ("mov" | "movw", _) if self.text.operands.len() == 2 => vec![copy(first, self.value(second))],
            ("movt", Some(high)) => assign(Operation::Or, register(first), Operand::Constant(high << 16)),
            ("mvn", Some(value)) => vec![copy(first, Operand::Constant(!value))],
            ("adr", Some(offset)) => vec![copy(first, Operand::Constant((self.pc & !3) as i64 + offset))],
            ("add" | "addw", _) => binary(Operation::Add),
            ("sub" | "subw", _) => binary(Operation::Subtract),
            ("lsl", _) => binary(Operation::ShiftLeft),
            ("rsb", _) if self.text.operands.len() == 3 => {
                assign(Operation::Subtract, self.value(self.text.operand(2)), self.value(second))
            }
            ("bic", _) => match number(self.text.operand(2)) {
                Some(mask) => assign(Operation::And, self.value(second), Operand::Constant(!mask)),
                None => binary(Operation::Other),
            },
            ("bfc", Some(0)) => {
                let mask = number(self.text.operand(2))
                    .map_or(Operand::Unknown, |bits| Operand::Constant(-1 << bits));
                assign(Operation::And, register(first), mask)
            }
            _ => self.other_effects(),
        }
    }

    fn other_effects(&self) -> Vec<Effect> {
        let (first, second) = (self.text.operand(0), self.text.operand(1));
        let mut effects = Vec::from_iter(self.text.write_back());
        if READERS.iter().any(|start| self.mnemonic.starts_with(start)) {
            return effects;
        }
        if self.text.operands.iter().any(|operand| operand.starts_with('[')) {
            effects.push(Effect::Clobber(first.to_owned()));
        } else {
            effects.push(Effect::Assign(
                first.to_owned(),
                Operation::Other,
                register(first),
                self.value(second),
            ));
        }
        // Some write two registers.
        effects.extend((second != STACK_POINTER).then(|| Effect::Clobber(second.to_owned())));
        effects
    }

    fn loads_list(&self) -> bool {
        matches!(self.mnemonic, "pop" | "vpop" | "vldmia") || self.mnemonic.starts_with("ldm")
    }

    fn list(&self) -> impl Iterator<Item = &str> {
        let list = self.text.operands.iter().find_map(|operand| operand.strip_prefix('{')?.strip_suffix('}'));
        list.into_iter().flat_map(|list| list.split(", "))
    }

    fn list_size(&self) -> i64 {
        self.list().map(|name| if name.starts_with('d') { 8 } else { 4 }).sum()
    }

    /// The address that `[pc, #offset]` stands for.
    fn literal(&self, operand: &str) -> Option<u64> {
        let offset = operand.strip_prefix("[pc")?.strip_suffix(']')?;
        let offset = if offset.is_empty() { 0 } else { number(offset.strip_prefix(", ")?)? };
        Some((self.pc & !3).wrapping_add_signed(offset))
    }

    fn value(&self, operand: &str) -> Operand {
        match operand {
            "pc" => Operand::Constant(self.pc as i64),
            _ => number(operand).map_or_else(|| register(operand), Operand::Constant),
        }
    }
}

/// A load of several registers may move its base on.
fn clobber_base(operand: &str) -> Effect {
    Effect::Clobber(operand.strip_suffix('!').unwrap_or_default().to_owned())
}
