//! AArch64.

use super::{Effect, Flow, Instruction, Operand, Operation, STACK_POINTER, Text, copy, number};

/// These leave their first operand as it is.
const READERS: [&str; 6] = ["st", "cm", "ccm", "tst", "prfm", "msr"];

pub fn describe(text: &str, instruction: &mut Instruction) {
    let text = Text::new(text.split("//").next().unwrap_or_default().trim_end());
    let last = text.operands.last().copied().unwrap_or_default();
    let target = number(last).map(|offset| instruction.address.wrapping_add_signed(offset));
    instruction.is_conditional = text.mnemonic.starts_with("b.")
        || ["cb", "tbz", "tbnz"].iter().any(|start| text.mnemonic.starts_with(start));
    instruction.flow = match (text.mnemonic, target) {
        ("bl", Some(target)) => Flow::Call(target),
        (mnemonic, Some(target)) if mnemonic == "b" || instruction.is_conditional => Flow::Jump(target),
        ("brk" | "udf", _) => Flow::Trap,
        ("nop", _) => Flow::Padding,
        (mnemonic, _) if mnemonic.starts_with("blr") => Flow::IndirectCall,
        ("br" | "braa" | "braaz" | "brab" | "brabz", _) => Flow::IndirectJump,
        (mnemonic, _) if mnemonic.starts_with("ret") => Flow::Return,
        _ => Flow::Next,
    };
    if instruction.flow == Flow::Next {
        instruction.effects = effects(&text, instruction.address);
    }
}

fn effects(text: &Text<'_>, address: u64) -> Vec<Effect> {
    let to = full_name(text.operand(0));
    let assign = |operation, left, right| vec![Effect::Assign(to.clone(), operation, left, right)];
    match (text.mnemonic, number(text.operand(1))) {
        ("cmp", _) if to == STACK_POINTER => vec![Effect::ProbeUntil(full_name(text.operand(1)))],
        ("mov", _) => vec![copy(&to, value(text, 1))],
        ("movk", _) => assign(Operation::Or, Operand::Register(to.clone()), shifted(text, 1)),
        ("adr", Some(offset)) => vec![copy(&to, Operand::Constant(address as i64 + offset))],
        ("adrp", Some(offset)) => vec![copy(&to, Operand::Constant((address & !0xFFF) as i64 + offset))],
        ("add", _) => assign(Operation::Add, value(text, 1), shifted(text, 2)),
        ("sub", _) => assign(Operation::Subtract, value(text, 1), shifted(text, 2)),
        ("and", _) => assign(Operation::And, value(text, 1), shifted(text, 2)),
        (mnemonic, _) if READERS.iter().any(|start| mnemonic.starts_with(start)) => {
            Vec::from_iter(text.write_back())
        }
        _ if text.operands.iter().any(|operand| operand.starts_with('[')) => {
            let loaded = text.operands.iter().take(2).map(|operand| Effect::Clobber(full_name(operand)));
            loaded.chain(text.write_back()).collect()
        }
        _ => assign(Operation::Other, value(text, 1), value(text, 2)),
    }
}

/// `w3` is the low half of `x3`.
fn full_name(register: &str) -> String {
    register.strip_prefix('w').map_or_else(|| register.to_owned(), |number| format!("x{number}"))
}

fn value(text: &Text<'_>, index: usize) -> Operand {
    let operand = text.operand(index);
    number(operand).map_or_else(|| Operand::Register(full_name(operand)), Operand::Constant)
}

/// An operand with the `lsl #12` that may follow it.
fn shifted(text: &Text<'_>, index: usize) -> Operand {
    let shift = text.operand(index + 1);
    match (number(text.operand(index)), shift.strip_prefix("lsl ").and_then(number)) {
        _ if shift.is_empty() => value(text, index),
        (Some(constant), Some(bits)) => Operand::Constant(constant << bits),
        _ => Operand::Unknown,
    }
}
