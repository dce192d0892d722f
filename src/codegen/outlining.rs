//! Dividing a very large body into functions that the optimiser can take one at a time.
//!
//! Many of LLVM's passes are quadratic in a function's size. So runs of statements, of `ELSIF`
//! branches and of `CASE` arms become functions of their own, called chunks, and the body keeps only
//! the statements around them. The variables that they share lie in two frames, whose addresses each
//! chunk gets.

use std::rc::Rc;

use inkwell::attributes::AttributeLoc;
use inkwell::basic_block::BasicBlock;
use inkwell::module::Linkage;
use inkwell::types::BasicMetadataTypeEnum;
use inkwell::values::{BasicMetadataValueEnum, BasicValueEnum, IntValue, PointerValue};
use rustc_hash::FxHashMap;

use super::analysis::Scope;
use super::function::Emitter;
use super::statements::Branch;
use super::{Built, bug};
use crate::ir::{Arm, Body, Expr, ExprKind, LocalId, Node, Place, PlaceKind, Stmt};
use crate::types::Types;

/// A body of more IR nodes, some 1,000 statements, is divided.
pub(super) const LARGEST_UNDIVIDED: usize = 6_000;
const LARGEST_CHUNK: usize = 2_000;
/// Less than this is not worth a call.
const SMALLEST_CHUNK: usize = 40;

/// Code that becomes a function of its own.
#[derive(Clone, Copy)]
pub(super) enum Chunk<'ctx, 'p> {
    Statements(&'p [Stmt]),
    Branches(&'p [Branch]),
    /// The selector's value is in one of the arms' ranges.
    Arms(IntValue<'ctx>, &'p [Arm]),
}

/// How a chunk ended, which is its result.
#[derive(Clone, Copy)]
enum Outcome {
    Finished,
    Return,
    Exit,
    Continue,
    /// No branch's condition held.
    NotTaken,
}

/// Where the locals of a divided body lie that outlive a statement.
pub(super) struct Frames {
    /// For each local that is shared: which frame, and the offset in it.
    places: Vec<Option<(usize, u64)>>,
    /// The first holds the locals whose address is never let out, so nothing else reaches it.
    pub sizes: [u64; 2],
}

impl Frames {
    pub fn new(body: &Body, scope: &Scope, types: &Types) -> Self {
        let mut mentions = vec![0; body.locals.len()];
        crate::ir::walk(&body.statements, &mut |node| {
            local_of(node).into_iter().for_each(|id| mentions[id.0 as usize] += 1)
        });
        let mut is_confined = vec![false; body.locals.len()];
        confine(&body.statements, &mentions, &mut is_confined);
        let (mut places, mut sizes) = (Vec::new(), [0u64; 2]);
        for (id, local) in (0..).map(LocalId).zip(&body.locals) {
            let is_private = is_confined[id.0 as usize]
                && scope.is_temporary(id)
                && !scope.is_lent(id)
                && body.result != Some(id);
            places.push((scope.owns(id) && !is_private).then(|| {
                let (frame, layout) = (usize::from(scope.is_lent(id)), types.layout(local.ty));
                let offset = sizes[frame].next_multiple_of(layout.align);
                sizes[frame] = offset + layout.size;
                (frame, offset)
            }));
        }
        Self { places, sizes }
    }

    /// The frame that holds a local, and the offset in it; `None` if one statement alone uses it.
    pub fn place_of(&self, local: LocalId) -> Option<(usize, u64)> {
        self.places[local.0 as usize]
    }
}

fn local_of(node: Node) -> Option<LocalId> {
    if let Node::Place(Place { kind: PlaceKind::Local(local), .. }) = node { Some(*local) } else { None }
}

/// Marks the locals of which every mention is in one statement or condition that is not divided.
fn confine(statements: &[Stmt], mentions: &[usize], is_confined: &mut [bool]) {
    fn confine_node(node: Node, mentions: &[usize], is_confined: &mut [bool]) {
        let mut counts: FxHashMap<LocalId, usize> = FxHashMap::default();
        node.walk(&mut |node| local_of(node).into_iter().for_each(|id| *counts.entry(id).or_default() += 1));
        counts
            .into_iter()
            .for_each(|(id, count)| is_confined[id.0 as usize] |= count == mentions[id.0 as usize]);
    }
    for statement in statements {
        let bodies: Vec<&[Stmt]> = match statement {
            _ if size_of([Node::Stmt(statement)]) <= LARGEST_CHUNK => {
                confine_node(Node::Stmt(statement), mentions, is_confined);
                continue;
            }
            Stmt::If { branches, otherwise } => {
                branches
                    .iter()
                    .for_each(|(condition, _)| confine_node(Node::Expr(condition), mentions, is_confined));
                branches.iter().map(|(_, body)| &body[..]).chain([&otherwise[..]]).collect()
            }
            Stmt::Case { arms, otherwise, .. } => {
                arms.iter().map(|arm| &arm.body[..]).chain([&otherwise[..]]).collect()
            }
            Stmt::Loop { body, next } => vec![body, next],
            Stmt::For(counted) => vec![&counted.body],
            _ => Vec::new(),
        };
        bodies.into_iter().for_each(|body| confine(body, mentions, is_confined));
    }
}

/// The number of IR nodes. What allocates stack for the whole call counts as too large to move.
fn size_of<'p>(nodes: impl IntoIterator<Item = Node<'p>>) -> usize {
    let mut size = 0;
    for node in nodes {
        node.walk(&mut |node| {
            size += if let Node::Expr(Expr { kind: ExprKind::Allocate(_), .. }) = node {
                LARGEST_CHUNK
            } else {
                1
            }
        });
    }
    size
}

fn nodes_of_branch((condition, body): &Branch) -> impl Iterator<Item = Node<'_>> {
    [Node::Expr(condition)].into_iter().chain(body.iter().map(Node::Stmt))
}

/// Divides a list into runs, and says of each whether it is to be a chunk. An item that is too large
/// for one stands alone.
fn runs<'p, T>(items: &'p [T], size: impl Fn(&'p T) -> usize) -> Vec<(&'p [T], bool)> {
    let (mut runs, mut start, mut total) = (Vec::new(), 0, 0);
    let is_chunk = |total| (SMALLEST_CHUNK..=LARGEST_CHUNK).contains(&total);
    for (index, item) in items.iter().enumerate() {
        let size = size(item);
        if total + size > LARGEST_CHUNK && index > start {
            runs.push((&items[start..index], is_chunk(total)));
            (start, total) = (index, 0);
        }
        total += size;
    }
    runs.push((&items[start..], is_chunk(total)));
    runs
}

impl<'p> Chunk<'_, 'p> {
    fn nodes(self) -> Vec<Node<'p>> {
        match self {
            Self::Statements(statements) => statements.iter().map(Node::Stmt).collect(),
            Self::Branches(branches) => branches.iter().flat_map(nodes_of_branch).collect(),
            Self::Arms(_, arms) => arms.iter().flat_map(|arm| arm.body.iter().map(Node::Stmt)).collect(),
        }
    }
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Runs statements of a divided body.
    pub fn divided_statements(&mut self, statements: &'p [Stmt]) -> Built<()> {
        for (run, is_chunk) in runs(statements, |statement| size_of([Node::Stmt(statement)])) {
            match run {
                _ if is_chunk => self.call_chunk(Chunk::Statements(run), None)?,
                [Stmt::If { .. } | Stmt::Case { .. } | Stmt::Loop { .. } | Stmt::For(_)]
                    if size_of(run.iter().map(Node::Stmt)) > LARGEST_CHUNK =>
                {
                    self.statement_list(run)?
                }
                _ => self.undivided(|emitter| emitter.statement_list(run))?,
            }
        }
        Ok(())
    }

    /// Has `emit` generate a part of a divided body that stays whole, such as an expression.
    pub fn undivided<T>(&mut self, emit: impl FnOnce(&mut Self) -> T) -> T {
        let was_dividing = std::mem::replace(&mut self.is_dividing, false);
        let result = emit(self);
        self.is_dividing = was_dividing;
        result
    }

    /// An `IF`'s branches in runs, each with whether it is to be a chunk.
    pub fn runs_of_branches(&self, branches: &'p [Branch]) -> Vec<(&'p [Branch], bool)> {
        if self.is_dividing {
            runs(branches, |branch| size_of(nodes_of_branch(branch)))
        } else {
            vec![(branches, false)]
        }
    }

    /// Likewise a `CASE`'s arms.
    pub fn runs_of_arms(&self, arms: &'p [Arm]) -> Vec<(&'p [Arm], bool)> {
        let size = |arm: &Arm| 1 + size_of(arm.body.iter().map(Node::Stmt));
        if self.is_dividing { runs(arms, size) } else { vec![(arms, false)] }
    }

    /// Makes a function of the chunk, and calls it. If it is of branches, it goes on to `taken` after
    /// one of them, and here if no condition holds.
    pub fn call_chunk(&mut self, chunk: Chunk<'ctx, 'p>, taken: Option<BasicBlock<'ctx>>) -> Built<()> {
        let Some((_, frames)) = self.frames else { return bug("a chunk has no frames") };
        let mut mentioned = Vec::new();
        chunk.nodes().into_iter().for_each(|node| node.walk(&mut |node| mentioned.extend(local_of(node))));
        mentioned.sort_by_key(|local| local.0);
        mentioned.dedup();
        let mut arguments: Vec<BasicValueEnum> = frames.map(Into::into).into();
        for &local in mentioned.iter().filter(|&&local| !self.scope.owns(local)).collect::<Vec<_>>() {
            arguments.push(self.local(local)?.into());
        }
        if let Chunk::Arms(selector, _) = chunk {
            arguments.push(selector.into());
        }

        let number = self.unit.context.i32_type();
        let parameters: Vec<BasicMetadataTypeEnum> =
            arguments.iter().map(|each| each.get_type().into()).collect();
        self.chunks += 1;
        self.outlined += size_of(chunk.nodes());
        let symbol = format!("{}.part{}", self.function.symbol, self.chunks);
        let value = self.unit.module.add_function(&symbol, number.fn_type(&parameters, false), None);
        self.unit.place_definition(value.as_global_value(), &symbol, Linkage::Internal, ".text");
        self.unit.set_code_attributes(value);
        value.add_attribute(AttributeLoc::Function, self.unit.attribute("noinline", 0));
        value.add_attribute(AttributeLoc::Param(0), self.unit.attribute("noalias", 0));
        let debug_scope = self.debug_scope();
        self.emitter_of_chunk(value).define_chunk(chunk, &mentioned)?;
        self.resume_debug_scope(debug_scope);

        self.locate_call();
        let arguments: Vec<BasicMetadataValueEnum> = arguments.into_iter().map(Into::into).collect();
        let Some(outcome) = self.builder.build_call(value, &arguments, "")?.try_as_basic_value().basic()
        else {
            return bug("a chunk has no outcome");
        };
        let (here, innermost) = (self.block(), self.loops.last().copied());
        let jumps = [
            (Outcome::Finished, taken),
            (Outcome::Return, Some(self.exit)),
            (Outcome::Continue, innermost.map(|(next, _)| next)),
            (Outcome::Exit, innermost.map(|(_, end)| end)),
        ];
        let jumps: Vec<_> = jumps
            .into_iter()
            .filter_map(|(outcome, to)| Some((number.const_int(outcome as u64, false), to?)))
            .collect();
        self.builder.build_switch(outcome.into_int_value(), here, &jumps)?;
        self.switch_to(here)
    }

    fn define_chunk(mut self, chunk: Chunk<'ctx, 'p>, mentioned: &[LocalId]) -> Built<()> {
        let mut arguments = self.value.get_param_iter().zip(0..).skip(2);
        self.describe_function();
        for &local in mentioned {
            if !self.scope.owns(local)
                && let Some((address, index)) = arguments.next()
            {
                self.describe_address(local, index);
                self.locals[local.0 as usize] = Some(address.into_pointer_value());
            }
            self.local(local)?;
        }
        self.describe_locals()?;

        let [finished, not_taken, next, end] = [(); 4].map(|()| self.block());
        self.enclosing_loop = Some((next, end));
        match (chunk, arguments.next()) {
            (Chunk::Statements(statements), _) => self.statements(statements)?,
            (Chunk::Branches(branches), _) => self.branches_to(branches, finished)?,
            (Chunk::Arms(_, arms), Some((selector, _))) => {
                self.select_arm(selector.into_int_value(), arms, &[])?
            }
            (Chunk::Arms(..), None) => return bug("a chunk has no selector"),
        }
        self.builder.build_unconditional_branch(if let Chunk::Branches(_) = chunk {
            not_taken
        } else {
            finished
        })?;
        let ends = [
            (finished, Outcome::Finished),
            (not_taken, Outcome::NotTaken),
            (self.exit, Outcome::Return),
            (next, Outcome::Continue),
            (end, Outcome::Exit),
        ];
        for (block, outcome) in ends {
            self.switch_to(block)?;
            self.builder
                .build_return(Some(&self.unit.context.i32_type().const_int(outcome as u64, false)))?;
        }
        self.finish()
    }

    /// Makes the frames of a body that is to be divided.
    pub fn start_dividing(&mut self) -> Built<()> {
        let frames = Frames::new(self.body, &self.scope, self.types);
        let [private, lent] = frames.sizes.map(|size| self.private_buffer(size));
        let addresses: [PointerValue; 2] = [private?, lent?];
        (self.frames, self.is_dividing) = (Some((Rc::new(frames), addresses)), true);
        Ok(())
    }
}
