//! LLVM's builder of debug information. inkwell's wrapper has no bit members and no sound way to
//! declare a variable, so this one calls the C interface.
//!
//! SAFETY, for every block here: the builder and each `Node` belong to one module, which outlives
//! them, and every string and list is passed with its length.

use std::ptr::null_mut;

use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::llvm_sys::core::{LLVMGetModuleContext, LLVMGlobalAddDebugInfo, LLVMSetCurrentDebugLocation2};
use inkwell::llvm_sys::debuginfo::*;
use inkwell::llvm_sys::prelude::{LLVMContextRef, LLVMDIBuilderRef, LLVMMetadataRef};
use inkwell::module::Module;
use inkwell::values::{AsValueRef, FunctionValue, PointerValue};

#[derive(Clone, Copy)]
pub(super) struct Node(LLVMMetadataRef);

impl Node {
    pub const VOID: Self = Self(null_mut());
}

/// A file and a line in it; line 0 is none.
#[derive(Clone, Copy)]
pub(super) struct Line(pub Node, pub u32);

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Boolean = 0x02,
    Float = 0x04,
    Signed = 0x05,
    Unsigned = 0x07,
    UnsignedChar = 0x08,
    SignedFixed = 0x0d,
    UnsignedFixed = 0x0e,
    Utf = 0x10,
}

pub(super) const DEREF: u64 = 0x06;
pub(super) const CONSTU: u64 = 0x10;
pub(super) const AND: u64 = 0x1a;
pub(super) const PLUS_UCONST: u64 = 0x23;
pub(super) const SHR: u64 = 0x25;
pub(super) const DEREF_SIZE: u64 = 0x94;
pub(super) const STACK_VALUE: u64 = 0x9f;

pub(super) struct Dwarf {
    builder: LLVMDIBuilderRef,
    context: LLVMContextRef,
    unit: Node,
    is_optimized: bool,
}

fn raw(nodes: &[Node]) -> Vec<LLVMMetadataRef> {
    nodes.iter().map(|node| node.0).collect()
}

impl Dwarf {
    /// It claims to be C, whose expressions every debugger knows.
    pub fn new(module: &Module, file: &str, directory: &str, is_optimized: bool) -> Self {
        let (producer, none) = (concat!("ferrule ", env!("CARGO_PKG_VERSION")), c"".as_ptr());
        let (builder, context) =
            unsafe { (LLVMCreateDIBuilder(module.as_mut_ptr()), LLVMGetModuleContext(module.as_mut_ptr())) };
        let mut dwarf = Self { builder, context, unit: Node::VOID, is_optimized };
        let (language, kind) = (
            LLVMDWARFSourceLanguage::LLVMDWARFSourceLanguageC99,
            LLVMDWARFEmissionKind::LLVMDWARFEmissionKindFull,
        );
        let (file, name, length, optimized) =
            (dwarf.file(file, directory).0, producer.as_ptr().cast(), producer.len(), is_optimized.into());
        dwarf.unit.0 = unsafe {
            LLVMDIBuilderCreateCompileUnit(
                builder, language, file, name, length, optimized, none, 0, 0, none, 0, kind, 0, 0, 0, none,
                0, none, 0,
            )
        };
        dwarf
    }

    pub fn file(&self, name: &str, directory: &str) -> Node {
        Node(unsafe {
            LLVMDIBuilderCreateFile(
                self.builder,
                name.as_ptr().cast(),
                name.len(),
                directory.as_ptr().cast(),
                directory.len(),
            )
        })
    }

    pub fn basic(&self, name: &str, size: u64, encoding: Encoding) -> Node {
        Node(unsafe {
            LLVMDIBuilderCreateBasicType(
                self.builder,
                name.as_ptr().cast(),
                name.len(),
                8 * size,
                encoding as u32,
                0,
            )
        })
    }

    pub fn typedef(&self, name: &str, ty: Node) -> Node {
        Node(unsafe {
            LLVMDIBuilderCreateTypedef(
                self.builder,
                ty.0,
                name.as_ptr().cast(),
                name.len(),
                null_mut(),
                0,
                null_mut(),
                0,
            )
        })
    }

    pub fn pointer(&self, target: Node, size: u64) -> Node {
        Node(unsafe {
            LLVMDIBuilderCreatePointerType(self.builder, target.0, 8 * size, 0, 0, c"".as_ptr(), 0)
        })
    }

    /// Each dimension is its lower bound and its length.
    pub fn array(&self, element: Node, size: u64, dimensions: &[(i64, u64)]) -> Node {
        unsafe {
            let mut ranges: Vec<_> = dimensions
                .iter()
                .map(|&(low, length)| LLVMDIBuilderGetOrCreateSubrange(self.builder, low, length as i64))
                .collect();
            Node(LLVMDIBuilderCreateArrayType(
                self.builder,
                8 * size,
                0,
                element.0,
                ranges.as_mut_ptr(),
                ranges.len() as u32,
            ))
        }
    }

    pub fn enumeration(
        &self,
        name: &str,
        base: Node,
        size: u64,
        values: &[(&str, i128)],
        is_unsigned: bool,
    ) -> Node {
        unsafe {
            let value = |&(name, value): &(&str, i128)| {
                LLVMDIBuilderCreateEnumerator(
                    self.builder,
                    name.as_ptr().cast(),
                    name.len(),
                    value as i64,
                    is_unsigned.into(),
                )
            };
            let mut values: Vec<_> = values.iter().map(value).collect();
            let (text, list, count) = (name.as_ptr().cast(), values.as_mut_ptr(), values.len() as u32);
            Node(LLVMDIBuilderCreateEnumerationType(
                self.builder,
                null_mut(),
                text,
                name.len(),
                null_mut(),
                0,
                8 * size,
                0,
                list,
                count,
                base.0,
            ))
        }
    }

    pub fn member(&self, name: &str, ty: Node, offset: u64, size: u64, bit: Option<u8>) -> Node {
        let (builder, text, length, none) = (self.builder, name.as_ptr().cast(), name.len(), null_mut());
        Node(match bit {
            Some(bit) => unsafe {
                LLVMDIBuilderCreateBitFieldMemberType(
                    builder,
                    none,
                    text,
                    length,
                    none,
                    0,
                    1,
                    8 * offset + u64::from(bit),
                    8 * offset,
                    0,
                    ty.0,
                )
            },
            None => unsafe {
                LLVMDIBuilderCreateMemberType(
                    builder,
                    none,
                    text,
                    length,
                    none,
                    0,
                    8 * size,
                    0,
                    8 * offset,
                    0,
                    ty.0,
                )
            },
        })
    }

    /// Stands for a structure until `complete` gives it its members, which may refer to it.
    pub fn placeholder(&self) -> Node {
        const STRUCTURE: u32 = 0x13;
        let (none, nothing) = (c"".as_ptr(), null_mut());
        Node(unsafe {
            LLVMDIBuilderCreateReplaceableCompositeType(
                self.builder,
                STRUCTURE,
                none,
                0,
                nothing,
                nothing,
                0,
                0,
                0,
                0,
                0,
                none,
                0,
            )
        })
    }

    pub fn structure(&self, name: &str, size: u64, members: &[Node]) -> Node {
        let (mut members, none) = (raw(members), null_mut());
        let (text, list, count) = (name.as_ptr().cast(), members.as_mut_ptr(), members.len() as u32);
        Node(unsafe {
            LLVMDIBuilderCreateStructType(
                self.builder,
                none,
                text,
                name.len(),
                none,
                0,
                8 * size,
                0,
                0,
                none,
                list,
                count,
                0,
                none,
                c"".as_ptr(),
                0,
            )
        })
    }

    /// Nodes that were made from the placeholder may move, so none may be used after this.
    pub fn complete(&self, placeholder: Node, structure: Node) {
        unsafe { LLVMMetadataReplaceAllUsesWith(placeholder.0, structure.0) }
    }

    /// `types` holds the result's and then the parameters'.
    pub fn function(
        &self,
        function: FunctionValue,
        name: &str,
        Line(file, line): Line,
        types: &[Node],
    ) -> Node {
        let (mut types, flags) =
            (raw(types), if line == 0 { LLVMDIFlagArtificial } else { LLVMDIFlagPrototyped });
        let (text, none, optimized) = (name.as_ptr().cast(), c"".as_ptr(), self.is_optimized.into());
        unsafe {
            let ty = LLVMDIBuilderCreateSubroutineType(
                self.builder,
                file.0,
                types.as_mut_ptr(),
                types.len() as u32,
                0,
            );
            let node = LLVMDIBuilderCreateFunction(
                self.builder,
                file.0,
                text,
                name.len(),
                none,
                0,
                file.0,
                line,
                ty,
                0,
                1,
                line,
                flags,
                optimized,
            );
            LLVMSetSubprogram(function.as_value_ref(), node);
            Node(node)
        }
    }

    pub fn set_location(&self, builder: &Builder, scope: Node, line: u32, column: u32) {
        unsafe { LLVMSetCurrentDebugLocation2(builder.as_mut_ptr(), self.location(scope, line, column)) }
    }

    fn location(&self, scope: Node, line: u32, column: u32) -> LLVMMetadataRef {
        unsafe { LLVMDIBuilderCreateDebugLocation(self.context, line, column, scope.0, null_mut()) }
    }

    fn expression(&self, operations: &[u64]) -> LLVMMetadataRef {
        unsafe {
            LLVMDIBuilderCreateExpression(self.builder, operations.to_vec().as_mut_ptr(), operations.len())
        }
    }

    /// Parameters are numbered from 1.
    pub fn variable(
        &self,
        scope: Node,
        name: &str,
        Line(file, line): Line,
        ty: Node,
        parameter: Option<u32>,
    ) -> Node {
        let (builder, text, length) = (self.builder, name.as_ptr().cast(), name.len());
        Node(match parameter {
            Some(number) => unsafe {
                LLVMDIBuilderCreateParameterVariable(
                    builder, scope.0, text, length, number, file.0, line, ty.0, 1, 0,
                )
            },
            None => unsafe {
                LLVMDIBuilderCreateAutoVariable(builder, scope.0, text, length, file.0, line, ty.0, 1, 0, 0)
            },
        })
    }

    /// Says that the variable lies where `path` leads from `address`.
    pub fn declare(
        &self,
        variable: Node,
        address: PointerValue,
        path: &[u64],
        scope: Node,
        block: BasicBlock,
    ) {
        let (path, location) = (self.expression(path), self.location(scope, 0, 0));
        unsafe {
            LLVMDIBuilderInsertDeclareRecordAtEnd(
                self.builder,
                address.as_value_ref(),
                variable.0,
                path,
                location,
                block.as_mut_ptr(),
            )
        };
    }

    /// With a `scope` it is seen inside that function alone.
    pub fn global(
        &self,
        global: PointerValue,
        path: &[u64],
        scope: Option<Node>,
        name: &str,
        Line(file, line): Line,
        ty: Node,
    ) {
        let (text, none, path, is_local) =
            (name.as_ptr().cast(), c"".as_ptr(), self.expression(path), scope.is_some().into());
        let scope = scope.unwrap_or(self.unit).0;
        unsafe {
            let node = LLVMDIBuilderCreateGlobalVariableExpression(
                self.builder,
                scope,
                text,
                name.len(),
                none,
                0,
                file.0,
                line,
                ty.0,
                is_local,
                path,
                null_mut(),
                0,
            );
            LLVMGlobalAddDebugInfo(global.as_value_ref(), node);
        }
    }
}

impl Drop for Dwarf {
    fn drop(&mut self) {
        unsafe {
            LLVMDIBuilderFinalize(self.builder);
            LLVMDisposeDIBuilder(self.builder);
        }
    }
}
