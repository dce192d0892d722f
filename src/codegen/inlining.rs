//! Keeping the optimiser's time in proportion to the program.
//!
//! LLVM inlines a function that is called once whatever its size, and many of its passes are
//! quadratic in a function's. A program that calls a thousand blocks would become one function.

use rustc_hash::FxHashMap;

use super::partition::Item;
use crate::ir::FunctionId;

/// A function that has more IR nodes, even when it has been divided, is not optimised.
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
    /// Its own body has a loop, beside which a call costs little.
    has_loop: bool,
}

/// What a call could gain by being inlined.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CallSite {
    /// Nothing that LLVM cannot judge by itself.
    Plain,
    /// It passes an `ARRAY[*]`, in a loop or not. Bounds that become constants take most of a callee's checks away.
    WithBounds,
    InLoop,
}

impl CallSite {
    pub const ALL: [Self; 3] = [Self::Plain, Self::WithBounds, Self::InLoop];
}

impl Weight {
    /// Counts a call into a function's growth, and gives the attribute, if any, that overrules LLVM.
    pub fn advise(&mut self, callee: Weight, site: CallSite, is_for_speed: bool) -> Option<&'static str> {
        if !self.take(callee, site == CallSite::InLoop) {
            return Some("noinline");
        }
        // LLVM favours a function's only call, but a block's body is also named by its vtable.
        let heaviest = match site {
            CallSite::Plain => 0,
            CallSite::InLoop if callee.has_loop => 0,
            CallSite::WithBounds | CallSite::InLoop => HEAVIEST_IN_LOOP,
        };
        // Recursion is left to LLVM, which weighs the stack that each level would take.
        let is_light = (1..=heaviest).contains(&callee.nodes) && !callee.reaches_cycle && !self.reaches_cycle;
        (is_for_speed && is_light).then_some("alwaysinline")
    }

    /// Adds a callee if there is room for it, and says whether there was.
    fn take(&mut self, callee: Weight, is_in_loop: bool) -> bool {
        let fits = callee.nodes <= HEAVIEST_CALLEE
            && callee.depth < DEEPEST_CALLEE
            && self.nodes + callee.nodes <= GROWTH << u32::from(is_in_loop);
        if fits {
            self.nodes += callee.nodes;
            self.depth = self.depth.max(callee.depth + 1);
        }
        fits
    }

    /// Whether the function may take part in recursion.
    pub fn is_recursive(self) -> bool {
        self.reaches_cycle
    }

    /// Where a function starts from, before its calls are emitted.
    pub fn without_callees(self) -> Self {
        Self { nodes: 0, depth: 0, ..self }
    }
}

fn callees(uses: &FxHashMap<Item, Vec<Item>>, caller: FunctionId) -> impl Iterator<Item = FunctionId> {
    let used = uses.get(&Item::Function(caller)).into_iter().flatten();
    used.filter_map(|item| if let Item::Function(id) = item { Some(*id) } else { None })
}

/// The functions that are used, each after those that it calls, but for calls that close a cycle.
pub(super) fn callees_first(count: usize, uses: &FxHashMap<Item, Vec<Item>>) -> Vec<FunctionId> {
    let (mut order, mut is_opened) = (Vec::new(), vec![false; count]);
    let used = (0..count as u32).map(FunctionId).filter(|&id| uses.contains_key(&Item::Function(id)));
    let mut pending: Vec<(FunctionId, bool)> = used.map(|function| (function, false)).collect();
    while let Some((function, is_ready)) = pending.pop() {
        if is_ready {
            order.push(function);
        } else if !std::mem::replace(&mut is_opened[function.0 as usize], true) {
            pending.push((function, true));
            pending.extend(callees(uses, function).map(|callee| (callee, false)));
        }
    }
    order
}

/// Each function's weight. A call that closes a cycle counts for nothing.
pub(super) fn weights(
    sizes: &[usize],
    has_loop: &[bool],
    order: &[FunctionId],
    uses: &FxHashMap<Item, Vec<Item>>,
) -> Vec<Weight> {
    let mut weights = vec![Weight::default(); sizes.len()];
    for &function in order {
        let mut weight = Weight::default();
        for callee in callees(uses, function).map(|id| id.0 as usize).filter(|&callee| sizes[callee] > 0) {
            weight.reaches_cycle |= weights[callee].reaches_cycle || weights[callee].nodes == 0;
            weight.take(weights[callee], false);
        }
        weights[function.0 as usize] = Weight {
            nodes: weight.nodes + sizes[function.0 as usize],
            has_loop: has_loop[function.0 as usize],
            ..weight
        };
    }
    weights
}
