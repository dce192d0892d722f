//! Keeping the optimiser's time in proportion to the program.
//!
//! LLVM inlines a function that is called once whatever its size, and many of its passes are
//! quadratic in a function's. A program that calls a thousand blocks would become one function.

use rustc_hash::FxHashMap;

use super::partition::Item;
use crate::ir::FunctionId;

/// A function of more IR nodes, some 5,000 statements, is not optimised.
pub(super) const LARGEST_OPTIMIZED: usize = 30_000;

/// Inlining stops when a function has gained this many nodes, or in a loop twice as many.
const GROWTH: usize = 3_000;
/// Beside this much work a call costs nothing.
const HEAVIEST_CALLEE: usize = 800;
const DEEPEST_CALLEE: u32 = 8;
/// A block of this weight, three timers or so, is inlined into a loop whatever LLVM makes of its cost.
const HEAVIEST_IN_LOOP: usize = 500;

/// What a function may come to with its callees inlined.
#[derive(Clone, Copy, Default)]
pub(super) struct Weight {
    nodes: usize,
    depth: u32,
    reaches_cycle: bool,
}

impl Weight {
    /// Adds a callee if there is room for it, and says whether there was.
    pub fn take(&mut self, callee: Weight, is_in_loop: bool) -> bool {
        let fits = callee.nodes <= HEAVIEST_CALLEE
            && callee.depth < DEEPEST_CALLEE
            && self.nodes + callee.nodes <= GROWTH << u32::from(is_in_loop);
        if fits {
            self.nodes += callee.nodes;
            self.depth = self.depth.max(callee.depth + 1);
        }
        fits
    }

    /// LLVM favours a function's only call, but a block's body is also named by its class's table.
    /// Recursion is left to LLVM, which weighs the stack that each level would take.
    pub fn belongs_in_loop_of(self, caller: Weight) -> bool {
        (1..=HEAVIEST_IN_LOOP).contains(&self.nodes) && !self.reaches_cycle && !caller.reaches_cycle
    }

    /// Where a function starts from, before its calls are emitted.
    pub fn without_callees(self) -> Self {
        Self { nodes: 0, depth: 0, ..self }
    }
}

/// Each function's weight, worked out callees first. A call that closes a cycle counts for nothing.
pub(super) fn weights(sizes: &[usize], uses: &FxHashMap<Item, Vec<Item>>) -> Vec<Weight> {
    let callees = |caller: usize| {
        let used = uses.get(&Item::Function(FunctionId(caller as u32))).into_iter().flatten();
        used.filter_map(|item| if let Item::Function(id) = item { Some(id.0 as usize) } else { None })
    };
    let (mut weights, mut is_opened) = (vec![Weight::default(); sizes.len()], vec![false; sizes.len()]);
    let mut pending: Vec<(usize, bool)> = (0..sizes.len()).map(|function| (function, false)).collect();
    while let Some((function, is_ready)) = pending.pop() {
        if is_ready {
            let mut weight = Weight::default();
            for callee in callees(function).filter(|&callee| sizes[callee] > 0).map(|callee| weights[callee])
            {
                weight.reaches_cycle |= callee.reaches_cycle || callee.nodes == 0;
                weight.take(callee, false);
            }
            weights[function] = Weight { nodes: weight.nodes + sizes[function], ..weight };
        } else if !std::mem::replace(&mut is_opened[function], true) {
            pending.push((function, true));
            pending.extend(callees(function).map(|callee| (callee, false)));
        }
    }
    weights
}
