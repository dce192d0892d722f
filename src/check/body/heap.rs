//! CODESYS's `__NEW` and `__DELETE`, on the C library's heap.
//!
//! A header before the values holds their number and the function that calls their `FB_exit`
//! methods, so a pointer of any type can delete them.

use super::{Body, Entity, Hint, ValuePosition};
use crate::check::{Checked, Context, Problem, Reported};
use crate::ir::build::{after, constant, deref, int, nothing, read, retyped, when};
use crate::ir::{
    BinaryOp, Comparison, Expr, Function, FunctionId, Linkage, Parameter, Passing, Place, Stmt, Value,
};
use crate::source::{Name, Span};
use crate::syntax::ast::{self, Argument, ArgumentKind, ExprKind, Ident};
use crate::types::{MAX_SIZE, ReferenceKind, TypeId};

/// As large as the strictest alignment that C's heap gives.
const HEADER: i32 = 16;
const FINALIZER: i32 = -16;
const COUNT: i32 = -8;

impl<'a> Body<'_, 'a> {
    /// `__NEW(T)`, `__NEW(T, count)` and `__NEW(Block(arguments))`. The result is null if there is no room.
    pub(super) fn heap_new(&mut self, name: Ident, arguments: &'a [Argument], span: Span) -> Checked<Expr> {
        let (ty, count) = match positional(arguments).as_deref() {
            Some(&[ty]) => (self.allocated_type(name, ty)?, int(TypeId::LINT, 1)),
            Some(&[ty, count]) => {
                let (ty, count) = (self.allocated_type(name, ty), self.integer(count, Hint::None));
                (ty?, self.ir().as_count(count?.expr))
            }
            _ => return self.error(span, wrong_new(name)),
        };
        self.decls().require_storable(ty, span)?;
        let (word, size, mut before) = (self.types.word(false), self.types.size(ty), Vec::new());
        let count = self.stabilize_value(count, &mut before);
        let pointer = self.types.reference(ReferenceKind::Pointer, self.types.canonical(ty));
        let (start, first) = (self.temporary(TypeId::ADDRESS), self.temporary(pointer));

        let address = retyped(read(first.clone()), TypeId::ADDRESS);
        let values =
            self.ir().binary(BinaryOp::Offset, read(start.clone()), int(self.types.word(true), HEADER));
        let mut filling = vec![Stmt::Assign(first.clone(), retyped(values, pointer))];
        if let Some(finalizer) = self.body_in(self.env).into_finalizer(ty, span)? {
            filling.push(Stmt::Assign(
                self.header(&address, FINALIZER, TypeId::ADDRESS),
                constant(TypeId::ADDRESS, Value::Function(finalizer)),
            ));
            filling.push(Stmt::Assign(
                self.header(&address, COUNT, TypeId::DINT),
                self.ir().cast(count.clone(), TypeId::DINT),
            ));
        }
        if !self.decls().default_of(ty, span)?.is_zero() || self.needs_code_to_start(ty) {
            self.for_heap_values(
                address,
                ty,
                self.ir().cast(count.clone(), TypeId::DINT),
                &mut filling,
                |cx, each, body| cx.bring_to_life(each, None, ValuePosition::Declaration, span, body),
            )?;
        }
        let bytes = self.ir().binary_with(BinaryOp::Multiply, self.ir().cast(count.clone(), word), size);
        let note = self.tell_block_list("Ferrule_NoteBlock", [read(first.clone()), bytes.clone()])?;
        filling.splice(1..1, note);
        let calloc = self.c_function("calloc", &[word, word], Some(TypeId::ADDRESS), span);
        let call = self.program.call_function(
            calloc,
            None,
            vec![int(word, 1), self.ir().binary_with(BinaryOp::Add, bytes, HEADER)],
        );
        let has_room = self.ir().compare_with(Comparison::NotEqual, read(start.clone()), 0);
        let is_some = self.ir().compare_with(Comparison::Greater, count.clone(), 0);
        let fits = self.ir().compare_with(Comparison::LessOrEqual, count, MAX_SIZE / size.max(1));
        before.push(Stmt::Assign(first.clone(), int(pointer, 0)));
        before.push(when(
            self.ir().binary(BinaryOp::And, is_some, fits),
            vec![Stmt::Assign(start, call), when(has_room, filling)],
        ));
        Ok(after(before, read(first)))
    }

    /// `__DELETE(pointer)`, which also makes the pointer null.
    pub(super) fn heap_delete(
        &mut self,
        name: Ident,
        arguments: &'a [Argument],
        span: Span,
    ) -> Checked<Expr> {
        let Some(&[source]) = positional(arguments).as_deref() else {
            return self.error(span, Problem::BadHeapCall { name: name.name, takes: "one pointer" });
        };
        let (mut before, mut deleting) = (Vec::new(), Vec::new());
        let is_this = matches!(source.kind, ExprKind::Name(name) if name.upper() == "THIS");
        let mut entity = self.entity(source, Hint::None)?;
        // A reference to a pointer stands for that pointer.
        if matches!(&entity, Entity::Place(lvalue)
            if self.types.auto_target(lvalue.place.ty).is_some_and(|ty| self.types.as_reference(ty).is_some()))
        {
            entity = self.autoderef(entity, source.span)?;
        }
        let address = match entity {
            Entity::Place(this) if is_this => self.address(this.place),
            Entity::Place(pointer)
                if pointer.read_only.is_none() && self.types.as_reference(pointer.place.ty).is_some() =>
            {
                let pointer = self.stabilize_place(pointer.place, &mut before);
                // First, since the pointer may lie in what is deleted.
                deleting.push(Stmt::Assign(pointer.clone(), int(pointer.ty, 0)));
                read(pointer)
            }
            other => {
                let value = self.value_of(other, source.span)?;
                self.coerce(value, TypeId::ADDRESS, source.span)?
            }
        };
        let address = self.stabilize_value(retyped(address, TypeId::ADDRESS), &mut before);
        let (finalizer, free) = (
            read(self.header(&address, FINALIZER, TypeId::ADDRESS)),
            self.c_function("free", &[TypeId::ADDRESS], None, span),
        );
        let has_finalizer = self.ir().compare_with(Comparison::NotEqual, finalizer.clone(), 0);
        // A finalizer has the signature of `free`.
        deleting.push(when(
            has_finalizer,
            vec![Stmt::Evaluate(self.program.call_function(free, Some(finalizer), vec![address.clone()]))],
        ));
        deleting.extend(self.tell_block_list("Ferrule_ForgetBlock", [address.clone()])?);
        let start = self.ir().binary(BinaryOp::Offset, address.clone(), int(self.types.word(true), -HEADER));
        deleting.push(Stmt::Evaluate(self.program.call_function(free, None, vec![start])));
        before.push(when(self.ir().compare_with(Comparison::NotEqual, address, 0), deleting));
        Ok(after(before, nothing()))
    }

    /// Calls a function of the list of blocks that TwinCAT's `F_CheckMemoryArea` needs, if there is one.
    fn tell_block_list<const N: usize>(&mut self, name: &str, values: [Expr; N]) -> Checked<Option<Stmt>> {
        let Some(decl) = self.defs.built_in_function(name) else { return Ok(None) };
        let routine = self.decls().function_routine(decl);
        let function = self.decls().signature(routine)?.function;
        let arguments = values.map(|value| self.ir().cast(value, self.types.word(false))).into();
        Ok(Some(Stmt::Evaluate(self.program.call_function(function, None, arguments))))
    }

    fn allocated_type(&mut self, name: Ident, source: &'a ast::Expr) -> Checked<TypeId> {
        match (&source.kind, path_of(source)) {
            (_, Some(path)) => self.decls().named_type(&path),
            (ExprKind::Call { callee, arguments }, _) => {
                let base = self.allocated_type(name, callee)?;
                Ok(self.decls().with_init_arguments(base, arguments, source.span))
            }
            _ => match self.entity(source, Hint::None)? {
                Entity::Type(ty) if ty != TypeId::ERROR => Ok(ty),
                Entity::Type(_) => Err(Reported),
                _ => self.error(source.span, wrong_new(name)),
            },
        }
    }

    fn header(&self, first: &Expr, offset: i32, ty: TypeId) -> Place {
        deref(self.ir().binary(BinaryOp::Offset, first.clone(), int(self.types.word(true), offset)), ty, true)
    }

    fn for_heap_values(
        &mut self,
        first: Expr,
        ty: TypeId,
        count: Expr,
        out: &mut Vec<Stmt>,
        visit: impl FnOnce(&mut Self, Place, &mut Vec<Stmt>) -> Checked<()>,
    ) -> Checked<()> {
        self.count_up(count, out, |cx, index, body| {
            let offset = cx.ir().binary_with(
                BinaryOp::Multiply,
                cx.ir().cast(index, cx.types.word(true)),
                cx.types.size(ty),
            );
            // As an element, its type is known to be exact.
            let row = deref(cx.ir().binary(BinaryOp::Offset, first, offset), cx.types.vector(ty, 1), true);
            let each = cx.ir().element(row, int(TypeId::DINT, 0), ty);
            visit(cx, each, body)
        })
    }

    /// Makes the function that ends the values of one `__NEW`, if any has an `FB_exit`.
    fn into_finalizer(mut self, ty: TypeId, span: Span) -> Checked<Option<FunctionId>> {
        let first = read(self.add_parameter(
            Parameter { name: Name::new("first"), ty: TypeId::ADDRESS, passing: Passing::Value },
            span,
        ));
        let (count, mut statements) = (read(self.header(&first, COUNT, TypeId::DINT)), Vec::new());
        self.for_heap_values(first, ty, count, &mut statements, |cx, each, body| {
            cx.finalize(each, span, body)
        })?;
        Ok((!statements.is_empty()).then(|| self.into_procedure("finalize", span, statements)))
    }

    /// Calls the instance's own `FB_exit`, then its ancestors', and then those of its parts.
    fn finalize(&mut self, place: Place, span: Span, out: &mut Vec<Stmt>) -> Checked<()> {
        if !self.types.contents(place.ty).instance {
            return Ok(());
        }
        self.call_methods(&place, self.defs.methods_named(place.ty, "FB_exit"), span, out)?;
        let mut result = Ok(());
        self.for_parts([place], out, &mut |cx, [part], _, out| {
            result = result.and(cx.finalize(part, span, out))
        });
        result
    }

    fn c_function(
        &mut self,
        name: &str,
        inputs: &[TypeId],
        result: Option<TypeId>,
        span: Span,
    ) -> FunctionId {
        let parameters = inputs
            .iter()
            .map(|&ty| Parameter { name: Name::new("value"), ty, passing: Passing::Value })
            .collect();
        let (symbol, name) = (name.to_owned(), name.to_owned());
        self.program.add_function(Function {
            symbol,
            name,
            span,
            is_written: false,
            parameters,
            result,
            variadic: false,
            linkage: Linkage::Imported,
            body: None,
        })
    }
}

fn wrong_new(name: Ident) -> Problem {
    Problem::BadHeapCall { name: name.name, takes: "a type, and then perhaps a count" }
}

fn positional(arguments: &[Argument]) -> Option<Vec<&ast::Expr>> {
    arguments
        .iter()
        .map(|argument| argument.value.as_ref().filter(|_| matches!(argument.kind, ArgumentKind::Positional)))
        .collect()
}

fn path_of(source: &ast::Expr) -> Option<Vec<Ident>> {
    match &source.kind {
        &ExprKind::Name(name) => Some(vec![Ident { name, span: source.span }]),
        ExprKind::Member { base, member } => Some([path_of(base)?, vec![*member]].concat()),
        _ => None,
    }
}
