//! Each function's frame and calls, found by following the stack pointer along every path of its code.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::decode::{Decoder, Effect, Flow, Instruction, Operand, Operation, STACK_POINTER};
use super::image::{FunctionIndex, Image};
use crate::types::Architecture;

/// How one function uses the stack. Depths are in bytes, from the stack pointer on entry.
#[derive(Default)]
pub struct Frame {
    /// The greatest depth that its own code reaches.
    pub size: u64,
    /// It also takes an amount that is known only at run time.
    pub is_dynamic: bool,
    /// Each direct callee, with the greatest depth at which it is entered.
    pub calls: Vec<(FunctionIndex, u64)>,
    /// The greatest depth at which it calls through a pointer, if it does.
    pub indirect_call: Option<u64>,
    /// It calls code that has no symbol, as a shared library's stubs have none.
    pub calls_outside: bool,
    /// It runs an instruction that the disassembler does not know.
    pub has_unknown_code: bool,
    /// The functions whose address it computes.
    pub pointers: BTreeSet<FunctionIndex>,
    returns: bool,
}

/// The frames of all of the image's functions, in their order.
pub fn frames(image: &Image) -> Vec<Frame> {
    let mut analysis = Analysis {
        image,
        decoder: Decoder::new(image),
        frames: image.functions.iter().map(|_| None).collect(),
    };
    (0..image.functions.len()).for_each(|function| _ = analysis.returns(function));
    analysis.frames.into_iter().map(Option::unwrap_or_default).collect()
}

struct Analysis<'a> {
    image: &'a Image,
    decoder: Decoder<'a>,
    frames: Vec<Option<Frame>>,
}

impl Analysis<'_> {
    /// Whether a call of `function` may return. If it cannot, what follows the call is another block,
    /// which may have another depth.
    fn returns(&mut self, function: FunctionIndex) -> bool {
        if self.frames[function].is_none() {
            // What a recursive call sees meanwhile.
            self.frames[function] = Some(Frame { returns: true, ..Frame::default() });
            self.frames[function] = Some(Walk::new(self, function).finish());
        }
        self.frames[function].as_ref().is_some_and(|frame| frame.returns)
    }
}

/// What a register is known to hold. This is followed within a block, and forgotten at its end.
#[derive(Clone, Copy)]
enum Value {
    Constant(i64),
    /// The address at this depth.
    Stack(i64),
    /// An address on the stack that depends on a run-time value.
    DynamicStack,
    Unknown,
}

/// A block that is reached at ever greater depths is in a loop that allocates.
const MAX_VISITS: u32 = 4;
/// So is one that is reached again a page deeper: the loop probes a run-time amount.
const PAGE: i64 = 4096;

/// The exploration of all the code that one function's entry leads to.
struct Walk<'w, 'a> {
    analysis: &'w mut Analysis<'a>,
    function: FunctionIndex,
    frame: Frame,
    calls: FxHashMap<FunctionIndex, u64>,
    /// Assembler code jumps into the middle of other functions, so there may be several.
    code: FxHashMap<FunctionIndex, Rc<[Instruction]>>,
    /// For each start of a block: the greatest depth so far, and how often it was raised.
    blocks: FxHashMap<u64, (i64, u32)>,
    pending: Vec<(u64, i64)>,
    reached: BTreeSet<u64>,
    /// The functions that jump through a table, and at what depth.
    tables: Vec<(FunctionIndex, i64)>,
    depth: i64,
    registers: FxHashMap<String, Value>,
    /// The next backward jump closes a probing loop whose final depth is already taken.
    is_probing: bool,
}

impl<'w, 'a> Walk<'w, 'a> {
    fn new(analysis: &'w mut Analysis<'a>, function: FunctionIndex) -> Self {
        Self {
            pending: vec![(analysis.image.functions[function].start, 0)],
            analysis,
            function,
            frame: Frame::default(),
            calls: FxHashMap::default(),
            code: FxHashMap::default(),
            blocks: FxHashMap::default(),
            reached: BTreeSet::new(),
            tables: Vec::new(),
            depth: 0,
            registers: FxHashMap::default(),
            is_probing: false,
        }
    }

    fn finish(mut self) -> Frame {
        self.drain();
        // The tables are not read: any block that nothing else leads to is taken for one of their targets.
        while let Some((function, depth)) = self.tables.pop() {
            for instruction in self.code_of(function).iter().filter(|each| each.flow != Flow::Padding) {
                if !self.reached.contains(&instruction.address) {
                    self.pending.push((instruction.address, depth));
                    self.drain();
                }
            }
        }
        self.frame.calls = self.calls.into_iter().collect();
        self.frame.calls.sort_unstable();
        self.frame
    }

    fn drain(&mut self) {
        while let Some((address, depth)) = self.pending.pop() {
            match self.blocks.get(&address).copied() {
                Some((known, _)) if depth <= known => {}
                Some((known, visits)) if visits == MAX_VISITS || depth - known == PAGE => {
                    self.frame.is_dynamic = true
                }
                known => {
                    self.blocks.insert(address, (depth, known.map_or(1, |(_, visits)| visits + 1)));
                    self.block(address, depth);
                }
            }
        }
    }

    fn code_of(&mut self, function: FunctionIndex) -> Rc<[Instruction]> {
        let Analysis { image, decoder, .. } = &mut *self.analysis;
        self.code
            .entry(function)
            .or_insert_with(|| decoder.function(&image.functions[function]).into())
            .clone()
    }

    fn block(&mut self, address: u64, depth: i64) {
        let Some(function) = self.analysis.image.function_around(address) else { return };
        let code = self.code_of(function);
        let Ok(first) = code.binary_search_by_key(&address, |instruction| instruction.address) else {
            self.frame.has_unknown_code = true;
            return;
        };
        self.depth = depth;
        self.registers.clear();
        for (index, instruction) in code.iter().enumerate().skip(first) {
            self.reached.insert(instruction.address);
            let before = self.depth;
            instruction.effects.iter().for_each(|effect| self.apply(effect, instruction.is_conditional));
            self.frame.size = self.frame.size.max(self.depth.max(0) as u64);
            let goes_on = self.follow(instruction, function);
            if instruction.is_conditional {
                self.depth = self.depth.max(before);
            } else if !goes_on {
                return;
            }

            let is_call = matches!(instruction.flow, Flow::Call(_) | Flow::IndirectCall);
            match code.get(index + 1) {
                Some(next) if next.address == instruction.end => {}
                // GCC's Thumb-1 `switch` calls a helper, which returns through the table after the call.
                Some(_) if is_call => return self.tables.push((function, self.depth)),
                _ if is_call || instruction.flow == Flow::Padding => return,
                _ => return self.run_on(instruction.end),
            }
            if matches!(instruction.flow, Flow::Jump(_)) {
                return self.pending.push((instruction.end, self.depth));
            }
        }
    }

    /// Notes where the instruction sends control, and says whether control also goes on after it.
    fn follow(&mut self, instruction: &Instruction, function: FunctionIndex) -> bool {
        let image = self.analysis.image;
        let return_address = if image.target.architecture() == Architecture::X86_64 { 8 } else { 0 };
        let callee_depth = (self.depth + return_address).max(0) as u64;
        if matches!(instruction.flow, Flow::Call(_) | Flow::IndirectCall) {
            self.frame.size = self.frame.size.max(callee_depth);
            self.registers.retain(|_, value| !matches!(value, Value::Constant(_)));
        }
        match instruction.flow {
            Flow::Next | Flow::Padding => return true,
            Flow::Unknown => {
                self.frame.has_unknown_code = true;
                return true;
            }
            Flow::Jump(target) if target <= instruction.address && self.is_probing => self.is_probing = false,
            Flow::Jump(target) => self.jump(target),
            Flow::Call(target) => {
                match image.function_at(target) {
                    Some(callee) => return self.call(callee, callee_depth),
                    // A subroutine in assembler code, or Thumb-1's long jump.
                    None if image.function_around(target).is_some() => {
                        self.pending.push((target, self.depth))
                    }
                    None => self.frame.calls_outside = true,
                }
                return true;
            }
            Flow::IndirectCall => {
                self.frame.indirect_call = self.frame.indirect_call.max(Some(callee_depth));
                return true;
            }
            Flow::TableJump => self.tables.push((function, self.depth)),
            Flow::IndirectJump => {
                self.tables.push((function, self.depth));
                // A tail call leaves no frame behind.
                if self.depth <= 0 {
                    self.frame.indirect_call = self.frame.indirect_call.max(Some(0));
                }
                self.frame.returns = true;
            }
            Flow::Return => self.frame.returns = true,
            Flow::Trap => {}
        }
        false
    }

    /// Assembler code may run on into the next function. Nothing should run on into data.
    fn run_on(&mut self, address: u64) {
        match self.analysis.image.function_at(address) {
            Some(_) => self.jump(address),
            None => self.frame.has_unknown_code = true,
        }
    }

    fn jump(&mut self, target: u64) {
        let image = self.analysis.image;
        match image.function_at(target).filter(|&callee| callee != self.function) {
            Some(callee) => self.frame.returns |= self.call(callee, self.depth.max(0) as u64),
            None if image.function_around(target).is_some() => self.pending.push((target, self.depth)),
            None => (self.frame.calls_outside, self.frame.returns) = (true, true),
        }
    }

    fn call(&mut self, callee: FunctionIndex, depth: u64) -> bool {
        let deepest = self.calls.entry(callee).or_default();
        *deepest = depth.max(*deepest);
        self.analysis.returns(callee)
    }

    fn apply(&mut self, effect: &Effect, is_conditional: bool) {
        match effect {
            Effect::Assign(register, operation, left, right) => {
                let value = self.evaluate(*operation, self.read(left), self.read(right));
                self.frame.pointers.extend(self.function_in(value, *operation, left));
                let is_uncertain = is_conditional && register != STACK_POINTER;
                self.write(register, if is_uncertain { Value::Unknown } else { value });
            }
            Effect::Clobber(register) => self.write(register, Value::Unknown),
            Effect::RedZone(bytes) => {
                self.frame.size = self.frame.size.max((self.depth + bytes).max(0) as u64)
            }
            Effect::ProbeUntil(register) => match self.registers.get(register) {
                Some(&Value::Stack(depth)) if depth >= self.depth => {
                    (self.depth, self.is_probing) = (depth, true)
                }
                Some(Value::DynamicStack) => self.frame.is_dynamic = true,
                _ => {}
            },
        }
    }

    /// The function that an instruction's result points to. A small immediate is only a number.
    fn function_in(&self, result: Value, operation: Operation, source: &Operand) -> Option<FunctionIndex> {
        const LARGEST_IMMEDIATE: i64 = 0xFFFF;
        let image = self.analysis.image;
        let Value::Constant(pointer) = result else { return None };
        let is_address = match source {
            Operand::Literal(address) => return image.function_stored_at(*address),
            // `movt` completes one.
            _ if image.target.is_bare_metal() => operation == Operation::Or,
            Operand::Constant(constant) => *constant != pointer || pointer > LARGEST_IMMEDIATE,
            _ => true,
        };
        image.function_behind(pointer as u64).filter(|_| is_address)
    }

    fn read(&self, operand: &Operand) -> Value {
        match operand {
            Operand::Register(name) if name == STACK_POINTER => Value::Stack(self.depth),
            Operand::Register(name) => self.registers.get(name).copied().unwrap_or(Value::Unknown),
            Operand::Constant(constant) => self.constant(*constant),
            Operand::Literal(address) => {
                self.analysis.image.word(*address).map_or(Value::Unknown, |word| self.constant(word as i64))
            }
            Operand::Unknown => Value::Unknown,
        }
    }

    fn write(&mut self, register: &str, value: Value) {
        match value {
            _ if register != STACK_POINTER => _ = self.registers.insert(register.to_owned(), value),
            Value::Stack(depth) => self.depth = depth,
            Value::DynamicStack => self.frame.is_dynamic = true,
            // Start-up code sets the stack up.
            Value::Constant(_) => self.depth = 0,
            // It is restored from a frame pointer, so it goes no deeper than it was.
            Value::Unknown => {}
        }
    }

    /// Wrapped to the width of a register.
    fn constant(&self, value: i64) -> Value {
        Value::Constant(if self.analysis.image.target.pointer_size() == 4 {
            i64::from(value as i32)
        } else {
            value
        })
    }

    fn evaluate(&self, operation: Operation, left: Value, right: Value) -> Value {
        use Value::{Constant, DynamicStack, Stack, Unknown};
        match (operation, left, right) {
            (Operation::Add, Constant(a), Constant(b)) => self.constant(a.wrapping_add(b)),
            (Operation::Subtract, Constant(a), Constant(b)) => self.constant(a.wrapping_sub(b)),
            (Operation::And, Constant(a), Constant(b)) => self.constant(a & b),
            (Operation::Or, Constant(a), Constant(b)) => self.constant(a | b),
            (Operation::ShiftLeft, Constant(a), Constant(b)) => self.constant(a.wrapping_shl(b as u32)),
            (Operation::Add, Stack(depth), Constant(bytes))
            | (Operation::Add, Constant(bytes), Stack(depth)) => Stack(depth.saturating_sub(bytes)),
            (Operation::Subtract, Stack(depth), Constant(bytes)) => Stack(depth.saturating_add(bytes)),
            // Aligning the stack costs at most the alignment.
            (Operation::And, Stack(depth), Constant(mask @ ..0)) => Stack(depth.saturating_sub(mask)),
            (_, Stack(_) | DynamicStack, _) | (_, _, Stack(_) | DynamicStack) => DynamicStack,
            _ => Unknown,
        }
    }
}
