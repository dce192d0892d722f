//! x86-64, in Intel's syntax.

use super::{Effect, Flow, Instruction, Operand, Operation, STACK_POINTER, Text, copy, number, push};

const PREFIXES: [&str; 6] = ["rep", "repne", "lock", "notrack", "bnd", "data16"];

pub fn describe(text: &str, instruction: &mut Instruction) {
    let mut text = text.split('#').next().unwrap_or_default().trim_end();
    while let Some((_, rest)) =
        text.split_once(char::is_whitespace).filter(|(word, _)| PREFIXES.contains(word))
    {
        text = rest.trim_start();
    }
    let text = Text::new(text);
    let target = number(text.operand(0)).map(|offset| instruction.end.wrapping_add_signed(offset));
    instruction.is_conditional = text.mnemonic.starts_with('j') && text.mnemonic != "jmp";
    instruction.flow = match text.mnemonic {
        "call" => target.map_or(Flow::IndirectCall, Flow::Call),
        mnemonic if mnemonic.starts_with('j') => target.map_or(Flow::IndirectJump, Flow::Jump),
        "ret" => Flow::Return,
        "ud2" | "hlt" | "int3" => Flow::Trap,
        "nop" => Flow::Padding,
        _ => Flow::Next,
    };
    if instruction.flow == Flow::Next {
        instruction.effects = effects(&text, instruction.end);
        let below = text
            .operands
            .iter()
            .filter_map(|operand| displacement(operand, "rsp"))
            .filter(|&offset| offset < 0);
        instruction.effects.extend(below.map(|offset| Effect::RedZone(-offset)));
    }
}

fn effects(text: &Text<'_>, next: u64) -> Vec<Effect> {
    let (to, source) = (full_name(text.operand(0)), text.operand(1));
    let assign =
        |operation| vec![Effect::Assign(to.clone(), operation, Operand::Register(to.clone()), value(source))];
    match text.mnemonic {
        "push" | "pushfq" => vec![push(8)],
        "pop" | "popfq" => vec![Effect::Clobber(to), push(-8)],
        "leave" => vec![copy(STACK_POINTER, Operand::Register("rbp".to_owned())), push(-8)],
        "cmp" if to == STACK_POINTER => vec![Effect::ProbeUntil(full_name(source))],
        "cmp" | "test" => Vec::new(),
        "mov" | "movabs" => vec![copy(&to, value(source))],
        "add" => assign(Operation::Add),
        "sub" => assign(Operation::Subtract),
        "and" => assign(Operation::And),
        "lea" => {
            let base = source.trim_start_matches('[').split([' ', ']']).next().unwrap_or_default();
            let offset = exact_offset(source, base).map_or(Operand::Unknown, Operand::Constant);
            let base = if base == "rip" {
                Operand::Constant(next as i64)
            } else {
                Operand::Register(full_name(base))
            };
            vec![Effect::Assign(to, Operation::Add, base, offset)]
        }
        // Multiplication, division and the string instructions write registers that they do not name.
        _ => {
            let implicit = ["rax", "rcx", "rdx"].into_iter().filter(|&name| name != to && source.is_empty());
            let implicit = implicit.map(|name| Effect::Clobber(name.to_owned()));
            assign(Operation::Other).into_iter().chain(implicit).collect()
        }
    }
}

/// The 64-bit register that this one is a part of.
fn full_name(register: &str) -> String {
    let number = register.trim_end_matches(['d', 'w', 'b']);
    match register.as_bytes() {
        b"rsp" => STACK_POINTER.to_owned(),
        [b'r', b'0'..=b'9', ..] => number.to_owned(),
        [b'e', _, _] => format!("r{}", &register[1..]),
        [letter, b'l' | b'h' | b'x'] => format!("r{}x", char::from(*letter)),
        [b's' | b'd', b'i', ..] | [b'b', b'p', ..] => format!("r{}", &register[..2]),
        _ => register.to_owned(),
    }
}

fn value(operand: &str) -> Operand {
    match number(operand) {
        Some(constant) => Operand::Constant(constant),
        None if operand.contains('[') => Operand::Unknown,
        None => Operand::Register(full_name(operand)),
    }
}

/// The displacement of a memory operand that starts from `base`, whether or not it has an index.
fn displacement(operand: &str, base: &str) -> Option<i64> {
    let terms = operand.split_once('[')?.1.strip_prefix(base)?.strip_suffix(']')?;
    let mut words = terms.rsplit(' ');
    let magnitude = words.next().and_then(number).unwrap_or(0);
    Some(if words.next() == Some("-") { -magnitude } else { magnitude })
}

/// The same, if it has no index.
fn exact_offset(operand: &str, base: &str) -> Option<i64> {
    let registers = operand.split([' ', '[', ']']).filter(|word| word.contains('r') || word.contains('e'));
    displacement(operand, base).filter(|_| registers.count() == 1)
}
