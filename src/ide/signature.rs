//! The parameters of the call that the cursor is in.

use super::context::{Context, Target};
use super::{Cursor, Snapshot};
use crate::check;
use crate::source::Name;
use crate::syntax::ast::{Pou, Section};
use crate::syntax::{Kind, Token};

/// What a call can be given.
pub struct Signature {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub result: Option<String>,
}

pub struct Parameter {
    pub name: Name,
    pub is_output: bool,
    /// As it is written. A standard function's inputs take many types, and show none.
    pub ty: Option<String>,
}

impl Parameter {
    pub fn label(&self) -> String {
        let sign = if self.is_output { "=>" } else { ":" };
        self.ty.as_ref().map_or_else(|| self.name.to_string(), |ty| format!("{} {sign} {ty}", self.name))
    }
}

impl Signature {
    /// As in `TON(IN : BOOL, PT : TIME, Q => BOOL, ET => TIME)`.
    pub fn label(&self) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(Parameter::label).collect();
        let result = self.result.as_ref().map_or_else(String::new, |ty| format!(" : {ty}"));
        format!("{}({}){result}", self.name, parameters.join(", "))
    }
}

impl Snapshot<'_, '_> {
    /// The signature of the call around the cursor, and the position of the parameter that is being written.
    pub fn signature_help(self, cursor: Cursor) -> Option<(Signature, usize)> {
        let context = Context::at(self, cursor)?;
        let call = context.open_call(&context.tokens)?;
        let signature = self.signature(call.callee)?;
        let active = match context.argument_name(call.arguments.last()?) {
            Some(name) => signature.parameters.iter().position(|parameter| parameter.name == name),
            None => Some(call.arguments.len() - 1),
        };
        let none = signature.parameters.len();
        Some((signature, active.unwrap_or(none)))
    }

    pub(super) fn signature(self, callee: Target) -> Option<Signature> {
        match callee {
            Target::Callable(pou, _) => Some(self.signature_of(pou)),
            Target::Value(ty) => {
                let mut lineage = self.defs().lineage(ty).map(|block| self.signature_of(block.pou));
                lineage.next().map(|own| {
                    lineage.fold(own, |mut whole, base| {
                        whole.parameters.splice(0..0, base.parameters);
                        whole
                    })
                })
            }
            Target::Standard(name) => {
                let inputs = check::standard::input_names(name)?.into_iter();
                let parameters =
                    inputs.map(|it| Parameter { name: Name::new(it), is_output: false, ty: None });
                Some(Signature {
                    name: name.upper().to_owned(),
                    parameters: parameters.collect(),
                    result: None,
                })
            }
            Target::Type(_) | Target::Namespace(_) => None,
        }
    }

    /// From the tree, since a library's function that nothing calls yet is not resolved.
    pub(super) fn signature_of(self, pou: &Pou) -> Signature {
        let mut parameters = Vec::new();
        for block in &pou.blocks {
            if matches!(block.section, Section::Input | Section::InOut | Section::Output) {
                for declaration in &block.declarations {
                    parameters.extend(declaration.names.iter().map(|ident| Parameter {
                        name: ident.name,
                        is_output: block.section == Section::Output,
                        ty: Some(self.excerpt(declaration.ty.span)),
                    }));
                }
            }
        }
        let result = pou.result.as_ref().map(|ty| self.excerpt(ty.span));
        Signature { name: pou.name.name.to_string(), parameters, result }
    }
}

impl Context<'_, '_> {
    /// The `name` of `name := …` or `name => …`.
    pub fn argument_name(&self, argument: &[Token]) -> Option<Name> {
        match argument {
            [name, sign, ..] if matches!(sign.kind, Kind::Assign | Kind::Arrow) => Some(self.name(*name)),
            _ => None,
        }
    }
}
