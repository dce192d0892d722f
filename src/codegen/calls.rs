//! Calls: of the program's functions under the C ABI, of the runtime, and of LLVM's intrinsics.

mod gate;

use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::intrinsics::Intrinsic;
use inkwell::types::{BasicMetadataTypeEnum, BasicType, BasicTypeEnum, FunctionType};
use inkwell::values::{BasicMetadataValueEnum, BasicValueEnum, CallSiteValue, IntValue, PointerValue};

use super::analysis::{CLOCK_FUNCTION, Effects};
use super::function::Emitter;
use super::inlining::CallSite;
use super::lto::SITE_ATTRIBUTE;
use super::unit::Unit;
use super::{Built, bug};
use crate::ir::{Call, Expr, Function, Linkage, Parameter, Passing, Runtime};
use crate::types::{Architecture, Scalar, TypeId};

impl<'ctx> Unit<'ctx, '_> {
    pub fn function_type(&self, function: &Function) -> FunctionType<'ctx> {
        let passed = |parameter: &Parameter| {
            if parameter.passing == Passing::Value {
                self.stored_type(parameter.ty)
            } else {
                self.pointer.into()
            }
        };
        self.signature(
            function.result.map(|ty| self.stored_type(ty)),
            function.parameters.iter().map(passed),
            function.variadic,
        )
    }

    fn signature(
        &self,
        result: Option<BasicTypeEnum<'ctx>>,
        parameters: impl Iterator<Item = BasicTypeEnum<'ctx>>,
        variadic: bool,
    ) -> FunctionType<'ctx> {
        let parameters: Vec<BasicMetadataTypeEnum> = parameters.map(Into::into).collect();
        result.map_or_else(
            || self.context.void_type().fn_type(&parameters, variadic),
            |result| result.fn_type(&parameters, variadic),
        )
    }

    /// Narrow integers pass extended, except on AArch64, where the receiver extends them.
    pub fn abi_attributes(&self, function: &Function) -> Vec<(AttributeLoc, Attribute)> {
        let extension = |ty: TypeId| match self.types.scalar(ty)? {
            _ if self.target.architecture() == Architecture::Aarch64 => None,
            Scalar::Int { bits: 8 | 16, signed: true } => Some(self.attribute("signext", 0)),
            Scalar::Int { bits: 8 | 16, .. } | Scalar::Bool => Some(self.attribute("zeroext", 0)),
            _ => None,
        };
        let by_value =
            function.parameters.iter().zip(0..).filter(|(parameter, _)| parameter.passing == Passing::Value);
        let places = by_value.map(|(parameter, index)| (AttributeLoc::Param(index), parameter.ty));
        places
            .chain(function.result.map(|ty| (AttributeLoc::Return, ty)))
            .filter_map(|(place, ty)| Some((place, extension(ty)?)))
            .collect()
    }
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// Makes a call, and gives its result if it has one.
    pub fn call(&mut self, call: &'p Call) -> Built<Option<BasicValueEnum<'ctx>>> {
        let function = self.unit.program.function(call.function);
        let mut arguments: Vec<BasicMetadataValueEnum> = Vec::new();
        for argument in &call.arguments {
            let value = self.scalar(argument)?;
            arguments.push(self.in_memory(value, argument.ty)?.into());
        }
        let callee = match &call.through {
            Some(address) => self.scalar(address)?.into_pointer_value(),
            None => self.unit.function(call.function).as_global_value().as_pointer_value(),
        };
        self.locate_call();
        let ended = self.enter_gate(call, &arguments)?;
        // With its own signature, since two declarations of one C function may differ.
        let site =
            self.builder.build_indirect_call(self.unit.function_type(function), callee, &arguments, "")?;
        self.unit
            .abi_attributes(function)
            .into_iter()
            .for_each(|(place, attribute)| site.add_attribute(place, attribute));
        self.leave_gate(ended)?;
        if self.unit.is_optimized() {
            self.advise_inlining(call, site);
        }
        if !self.cursors.is_empty() {
            self.after_effects(&self.scope.effects_of_call(call))?;
        }
        site.try_as_basic_value()
            .basic()
            .zip(function.result)
            .map(|(value, ty)| self.in_register(value, ty))
            .transpose()
    }

    fn advise_inlining(&mut self, call: &Call, instruction: CallSiteValue<'ctx>) {
        let function = self.unit.program.function(call.function);
        let is_open_array = |parameter: &Parameter| self.types.as_open_array(parameter.ty).is_some();
        // Another object may replace a weak function.
        let site = if call.through.is_some() || !function.is_written || function.linkage == Linkage::Weak {
            CallSite::Plain
        } else if function.parameters.iter().any(is_open_array) {
            CallSite::WithBounds
        } else if !self.loops.is_empty() {
            CallSite::InLoop
        } else {
            CallSite::Plain
        };
        let attribute = if self.unit.is_for_lto {
            Some(self.unit.context.create_string_attribute(SITE_ATTRIBUTE, &(site as usize).to_string()))
        } else {
            let weight = self.unit.plan.weights[call.function.0 as usize];
            self.growth
                .advise(weight, site, self.unit.is_for_speed())
                .map(|name| self.unit.attribute(name, 0))
        };
        attribute
            .into_iter()
            .for_each(|attribute| instruction.add_attribute(AttributeLoc::Function, attribute));
    }

    /// Calls a C function whose parameters are of the arguments' types.
    pub fn foreign_call(
        &mut self,
        name: &str,
        result: Option<BasicTypeEnum<'ctx>>,
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Built<Option<BasicValueEnum<'ctx>>> {
        let ty = self.unit.signature(result, arguments.iter().map(BasicValueEnum::get_type), false);
        let function = self.unit.module.get_function(name).unwrap_or_else(|| {
            let function = self.unit.module.add_function(name, ty, None);
            function.add_attribute(AttributeLoc::Function, self.unit.attribute("nounwind", 0));
            function
        });
        let arguments: Vec<BasicMetadataValueEnum> =
            arguments.iter().map(|&argument| argument.into()).collect();
        let site = self.builder.build_indirect_call(
            ty,
            function.as_global_value().as_pointer_value(),
            &arguments,
            "",
        )?;
        Ok(site.try_as_basic_value().basic())
    }

    /// `buffer` takes a string result.
    pub fn runtime_call(
        &mut self,
        function: Runtime,
        result: Option<BasicTypeEnum<'ctx>>,
        buffer: Option<PointerValue<'ctx>>,
        arguments: &'p [Expr],
    ) -> Built<Option<BasicValueEnum<'ctx>>> {
        let mut values: Vec<BasicValueEnum> = buffer.into_iter().map(Into::into).collect();
        for argument in arguments {
            if self.types.scalar(argument.ty).is_some() {
                values.push(self.scalar(argument)?);
            } else {
                let text = self.view(argument)?;
                values.extend([BasicValueEnum::from(text.units), text.length.into()]);
            }
        }
        let value = self.foreign_call(function.0, result, &values)?;
        if function.0 == CLOCK_FUNCTION {
            self.describe_clock_call()?;
        } else if self.scope.runtime_may_write(result.is_none(), arguments) {
            self.after_effects(&Effects::unknown())?;
        }
        Ok(value)
    }

    /// Tells the optimiser that a condition holds.
    pub fn assume(&self, condition: IntValue<'ctx>) -> Built<()> {
        match Intrinsic::find("llvm.assume").and_then(|assume| assume.get_declaration(&self.unit.module, &[]))
        {
            Some(assume) => Ok(self.builder.build_call(assume, &[condition.into()], "").map(drop)?),
            None => bug("LLVM has no llvm.assume"),
        }
    }

    /// An intrinsic that is overloaded on its first argument's type.
    pub fn intrinsic(&self, name: &str, arguments: &[BasicValueEnum<'ctx>]) -> Built<BasicValueEnum<'ctx>> {
        self.overloaded(name, &[arguments[0].get_type()], arguments)
    }

    pub fn overloaded(
        &self,
        name: &str,
        types: &[BasicTypeEnum<'ctx>],
        arguments: &[BasicValueEnum<'ctx>],
    ) -> Built<BasicValueEnum<'ctx>> {
        let Some(function) =
            Intrinsic::find(name).and_then(|intrinsic| intrinsic.get_declaration(&self.unit.module, types))
        else {
            return bug(&format!("LLVM has no {name}"));
        };
        let arguments: Vec<BasicMetadataValueEnum> =
            arguments.iter().map(|&argument| argument.into()).collect();
        self.builder
            .build_call(function, &arguments, "")?
            .try_as_basic_value()
            .basic()
            .map_or_else(|| bug("an intrinsic has no value"), Ok)
    }
}
