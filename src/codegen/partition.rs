//! Which definitions reach the output, and in which part. The division depends on the program
//! alone, so the output is the same for any number of threads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis;
use super::data::for_each_value;
use super::inlining::{self, Weight};
use super::{Exports, Format, Options};
use crate::ir::{
    Expr, ExprKind, FunctionId, GlobalId, Linkage, Node, Place, PlaceKind, Program, Stmt, Value,
};

/// A program of fewer nodes is not divided, and no part is much smaller.
const SMALLEST_PART: usize = 12_000;
/// LLVM slows down as a module grows, so a large program has many parts.
const LARGEST_PART: usize = 40_000;
const USUAL_PARTS: usize = 8;

/// Something that has a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Function(FunctionId),
    Global(GlobalId),
}

/// Which definitions reach the output, how large they are, and which part holds each.
pub(super) struct Plan {
    pub parts: usize,
    /// For each part, what it defines even if it does not use it.
    pub roots: Vec<Vec<Item>>,
    /// With several parts: which defines each symbol that has one definition.
    pub homes: FxHashMap<Item, usize>,
    /// What something outside the part that defines it may use.
    pub visible: FxHashSet<Item>,
    /// Each function's count of IR nodes.
    pub sizes: Vec<usize>,
    pub has_loop: Vec<bool>,
    pub weights: Vec<Weight>,
    /// The functions that are used, each after those that it calls.
    pub callees_first: Vec<FunctionId>,
    /// `{external}` declarations that name a function of this very program.
    pub aliases: FxHashMap<FunctionId, FunctionId>,
    synonyms: FxHashMap<GlobalId, GlobalId>,
}

impl Plan {
    pub fn new(program: &Program, options: &Options) -> Self {
        let items = (0..program.functions.len() as u32).map(|id| Item::Function(FunctionId(id)));
        let items: Vec<Item> =
            items.chain((0..program.globals.len() as u32).map(|id| Item::Global(GlobalId(id)))).collect();
        let is_wanted = |item: &Item| {
            let (symbol, linkage) = item.symbol(program);
            match &options.exports {
                _ if !matches!(linkage, Linkage::Exported | Linkage::Weak | Linkage::Common) => false,
                Exports::All => true,
                Exports::Only(symbols) => Exports::includes(symbols, symbol),
            }
        };
        let wanted: Vec<Item> = items.iter().copied().filter(is_wanted).collect();
        let sizes = vec![0; program.functions.len()];
        let (visible, homes) = (wanted.iter().copied().collect(), FxHashMap::default());
        let mut plan = Self {
            parts: 1,
            roots: vec![wanted],
            homes,
            visible,
            sizes,
            has_loop: vec![false; program.functions.len()],
            weights: Vec::new(),
            callees_first: Vec::new(),
            aliases: aliases(program),
            synonyms: analysis::synonyms(program),
        };
        let uses = plan.measure(program);
        plan.callees_first = inlining::callees_first(plan.sizes.len(), &uses);
        plan.weights = inlining::weights(&plan.sizes, &plan.has_loop, &plan.callees_first, &uses);
        let total: usize = plan.sizes.iter().sum();
        if options.format == Format::Object && total >= 2 * SMALLEST_PART {
            plan.divide(program, &items, &uses, (total / USUAL_PARTS).clamp(SMALLEST_PART, LARGEST_PART));
        }
        plan
    }

    /// Measures all that is reached, and lists what each item uses.
    fn measure(&mut self, program: &Program) -> FxHashMap<Item, Vec<Item>> {
        let mut uses = FxHashMap::default();
        let mut pending: Vec<Item> = self.roots[0]
            .iter()
            .copied()
            .chain(program.constructors.iter().map(|&id| Item::Function(id)))
            .collect();
        while let Some(item) = pending.pop() {
            if uses.contains_key(&item) {
                continue;
            }
            let mut used = Vec::new();
            match item {
                Item::Global(id) => {
                    used.extend(self.synonyms.get(&id).map(|&defined| Item::Global(defined)));
                    for_each_value(&program.global(id).initial, &mut |value| used_by_value(value, &mut used))
                }
                Item::Function(id) => {
                    used.extend(self.aliases.get(&id).map(|&defined| Item::Function(defined)));
                    let statements =
                        program.function(id).body.as_ref().map_or(&[][..], |body| &body.statements);
                    crate::ir::walk(statements, &mut |node| {
                        self.sizes[id.0 as usize] += 1;
                        self.has_loop[id.0 as usize] |=
                            matches!(node, Node::Stmt(Stmt::For(_) | Stmt::Loop { .. }));
                        used_by_node(node, &mut used);
                    });
                }
            }
            pending.extend(&used);
            uses.insert(item, used);
        }
        uses
    }

    fn divide(
        &mut self,
        program: &Program,
        items: &[Item],
        uses: &FxHashMap<Item, Vec<Item>>,
        part_size: usize,
    ) {
        let has_one_definition = |item: &&Item| {
            matches!(item.symbol(program).1, Linkage::Exported | Linkage::Weak | Linkage::Common)
        };
        let (mut roots, mut size) = (vec![Vec::new()], 0);
        for &item in items.iter().filter(|item| uses.contains_key(item)).filter(has_one_definition) {
            if size >= part_size {
                roots.push(Vec::new());
                size = 0;
            }
            size += if let Item::Function(id) = item { self.sizes[id.0 as usize] + 10 } else { 2 };
            self.homes.insert(item, roots.len() - 1);
            roots.last_mut().into_iter().for_each(|part| part.push(item));
        }
        // Any part may hold a copy of a private function, or one to inline, so all might be used.
        self.visible.extend(self.homes.keys());
        (self.parts, self.roots) = (roots.len(), roots);
    }
}

impl Item {
    pub fn symbol(self, program: &Program) -> (&str, Linkage) {
        match self {
            Self::Function(id) => (&program.function(id).symbol, program.function(id).linkage),
            Self::Global(id) => (&program.global(id).symbol, program.global(id).linkage),
        }
    }
}

fn aliases(program: &Program) -> FxHashMap<FunctionId, FunctionId> {
    let functions = || (0..).map(FunctionId).zip(&program.functions);
    let imported: FxHashMap<&str, FunctionId> = functions()
        .filter(|(_, function)| function.linkage == Linkage::Imported)
        .map(|(id, function)| (&*function.symbol, id))
        .collect();
    let defined = functions().filter(|(_, function)| function.linkage == Linkage::Exported);
    defined.filter_map(|(id, function)| Some((*imported.get(&*function.symbol)?, id))).collect()
}

fn used_by_node(node: Node, used: &mut Vec<Item>) {
    match node {
        Node::Expr(Expr { kind: ExprKind::Call(call), .. }) if call.through.is_none() => {
            used.push(Item::Function(call.function))
        }
        Node::Expr(Expr { kind: ExprKind::Const(value), .. }) => used_by_value(value, used),
        Node::Place(Place { kind: PlaceKind::Global(global), .. }) => used.push(Item::Global(*global)),
        Node::Stmt(Stmt::Initialize(_, init)) => {
            for_each_value(init, &mut |value| used_by_value(value, used))
        }
        _ => {}
    }
}

fn used_by_value(value: &Value, used: &mut Vec<Item>) {
    match *value {
        Value::Address { global, .. } => used.push(Item::Global(global)),
        Value::Function(function) => used.push(Item::Function(function)),
        Value::Int(_) | Value::Real(_) | Value::Text(_) => {}
    }
}
