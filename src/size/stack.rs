//! The deepest path through the call graph.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::graph::{Gap, Graph};
use super::image::FunctionIndex;

/// The worst case for one stack.
pub enum Stack {
    /// The deepest call chain: each function, with the bytes that it adds.
    Bounded(Vec<(String, u64)>),
    Unbounded(Reason),
}

/// Why there is no bound.
#[derive(Clone)]
pub enum Reason {
    /// Each function calls the next, and the last calls the first.
    Recursion(Vec<String>),
    DynamicFrame(String),
    UnknownTargets(String),
    UnknownCode(String),
}

impl Stack {
    pub fn bytes(&self) -> Option<u64> {
        let Self::Bounded(chain) = self else { return None };
        Some(chain.iter().map(|(_, bytes)| bytes).sum())
    }
}

/// A set of functions that all lead to one another: most often a single one.
struct Component {
    members: Vec<FunctionIndex>,
    is_cycle: bool,
    /// The most stack that a call into it takes.
    depth: Result<u64, Reason>,
    /// The callee on the deepest path, and the depth at which it starts.
    deepest_call: Option<(FunctionIndex, u64)>,
}

/// The worst case from each function on.
pub struct Depths<'a> {
    graph: &'a Graph,
    components: Vec<Component>,
    component_of: Vec<Option<usize>>,
    /// For Tarjan's algorithm: the functions whose component is still open, and where each stands.
    open: Vec<FunctionIndex>,
    positions: Vec<Option<usize>>,
}

impl<'a> Depths<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let unknown = vec![None; graph.nodes.len()];
        let mut depths = Self {
            graph,
            components: Vec::new(),
            component_of: unknown.clone(),
            open: Vec::new(),
            positions: unknown,
        };
        (0..graph.nodes.len()).for_each(|function| _ = depths.visit(function));
        depths
    }

    /// Returns the lowest position among the open functions that this one leads to.
    fn visit(&mut self, function: FunctionIndex) -> usize {
        match self.positions[function] {
            Some(_) if self.component_of[function].is_some() => return usize::MAX,
            Some(position) => return position,
            None => {}
        }
        let position = self.open.len();
        self.positions[function] = Some(position);
        self.open.push(function);
        let calls = &self.graph.nodes[function].calls;
        let lowest = calls.iter().map(|&(callee, _)| self.visit(callee)).min().unwrap_or(usize::MAX);
        if lowest < position {
            return lowest;
        }
        let members = self.open.split_off(position);
        members.iter().for_each(|&member| self.component_of[member] = Some(self.components.len()));
        let component = self.measure(members, lowest == position);
        self.components.push(component);
        usize::MAX
    }

    /// `None` for the one that is being measured.
    fn component(&self, function: FunctionIndex) -> Option<&Component> {
        self.components.get(self.component_of[function]?)
    }

    /// A cycle of C functions counts each of them once: the C library's streams only seem to recurse.
    fn measure(&self, members: Vec<FunctionIndex>, is_cycle: bool) -> Component {
        let nodes = || members.iter().map(|&member| &self.graph.nodes[member]);
        let own: u64 = nodes().map(|node| node.frame).sum();
        let (mut depth, mut deepest_call, mut reason) = (own, None, self.own_obstacle(&members, is_cycle));
        for &(callee, at) in nodes().flat_map(|node| &node.calls) {
            let at = if is_cycle { own } else { at };
            match self.component(callee).map(|component| &component.depth) {
                Some(Ok(below)) if at + below > depth => {
                    (depth, deepest_call) = (at + below, Some((callee, at)))
                }
                Some(Err(theirs)) => reason = reason.or_else(|| Some(theirs.clone())),
                _ => {}
            }
        }
        Component { members, is_cycle, depth: reason.map_or(Ok(depth), Err), deepest_call }
    }

    fn own_obstacle(&self, members: &[FunctionIndex], is_cycle: bool) -> Option<Reason> {
        let first = *members.iter().find(|&&member| self.graph.nodes[member].is_program())?;
        let node = &self.graph.nodes[first];
        if let Some(cycle) = &node.recursion {
            return Some(Reason::Recursion(cycle.clone()));
        }
        if is_cycle {
            let cycle = self.shortest_cycle(first).into_iter();
            return Some(Reason::Recursion(cycle.map(|each| self.graph.nodes[each].name.clone()).collect()));
        }
        node.gaps.iter().find_map(|gap| match gap {
            Gap::DynamicFrame => Some(Reason::DynamicFrame(node.name.clone())),
            Gap::UnknownTargets => Some(Reason::UnknownTargets(node.name.clone())),
            Gap::UnknownCode => Some(Reason::UnknownCode(node.name.clone())),
            Gap::IndirectCall | Gap::OutsideCall => None,
        })
    }

    fn shortest_cycle(&self, start: FunctionIndex) -> Vec<FunctionIndex> {
        let (mut caller_of, mut pending) = (FxHashMap::default(), VecDeque::from([start]));
        while let Some(caller) = pending.pop_front() {
            for &(callee, _) in &self.graph.nodes[caller].calls {
                if callee == start {
                    let mut cycle: Vec<_> =
                        std::iter::successors(Some(caller), |each| caller_of.get(each).copied()).collect();
                    cycle.reverse();
                    return cycle;
                }
                if let std::collections::hash_map::Entry::Vacant(unseen) = caller_of.entry(callee) {
                    unseen.insert(caller);
                    pending.push_back(callee);
                }
            }
        }
        vec![start]
    }

    /// Whether `function` is in a cycle, and the first of it.
    pub fn starts_cycle(&self, function: FunctionIndex) -> bool {
        self.component(function).is_some_and(|each| each.is_cycle && each.members[0] == function)
    }

    /// The worst case for a stack that starts with any of `roots`.
    pub fn worst(&self, roots: &[FunctionIndex]) -> Stack {
        let mut deepest = None;
        for (root, component) in roots.iter().filter_map(|&root| Some((root, self.component(root)?))) {
            match &component.depth {
                Ok(depth) if deepest.is_none_or(|(_, most)| *depth > most) => deepest = Some((root, *depth)),
                Ok(_) => {}
                Err(reason) => return Stack::Unbounded(reason.clone()),
            }
        }
        let mut chain = Vec::new();
        let mut next = deepest.map(|(root, _)| root);
        while let Some(component) = next.and_then(|function| self.component(function)) {
            for node in component.members.iter().map(|&member| &self.graph.nodes[member]) {
                let at_call = component.deepest_call.filter(|_| !component.is_cycle).map(|(_, depth)| depth);
                chain.push((node.name.clone(), at_call.unwrap_or(node.frame)));
            }
            next = component.deepest_call.map(|(callee, _)| callee);
        }
        Stack::Bounded(chain)
    }
}
