//! The C header: the same text compiles as C11 and as C++17.

mod names;
mod records;
mod types;

use std::hash::BuildHasher;

use crate::ir::{Declaration, DeclarationKind, Function, GlobalId, Linkage, Passing, Program};
use crate::types::Kind;
use types::TypeWriter;

/// The C header for the program's declarations.
pub fn header(program: &Program) -> String {
    let symbols = program
        .globals
        .iter()
        .map(|global| &global.symbol)
        .chain(program.functions.iter().map(|each| &each.symbol));
    let mut writer = Writer { program, types: TypeWriter::new(&program.types, symbols), text: String::new() };
    // The declared types come first, so that they have the first claim on their names.
    for declaration in &program.declarations {
        if let DeclarationKind::Type(ty) | DeclarationKind::Block { ty, .. } = declaration.kind {
            writer.types.define(ty, &declaration.name.symbol());
        }
    }
    program.declarations.iter().for_each(|declaration| writer.declaration(declaration));

    let body = writer.types.finish() + "\n" + &writer.text;
    // From the contents: the file's name must not matter, and two headers may share one.
    let guard = rustc_hash::FxBuildHasher.hash_one(&body);
    let triple = program.types.target().triple();
    format!(include_str!("frame.h.in"), triple = triple, guard = guard, body = body)
}

struct Writer<'a> {
    program: &'a Program,
    types: TypeWriter<'a>,
    /// Functions and variables, which follow all of the types.
    text: String,
}

impl Writer<'_> {
    fn declaration(&mut self, declaration: &Declaration) {
        let Declaration { name, kind, .. } = declaration;
        match *kind {
            DeclarationKind::Type(_) | DeclarationKind::Generic => {}
            DeclarationKind::Block { ref functions, instance, .. } => {
                functions.iter().for_each(|&id| self.function(self.program.function(id)));
                instance.iter().for_each(|&id| self.global(id));
            }
            DeclarationKind::Function(id) if self.program.function(id).symbol == name.symbol() => {
                self.function(self.program.function(id));
            }
            DeclarationKind::Function(id) => self.external(self.program.function(id), &name.symbol()),
            DeclarationKind::Global(id) => self.global(id),
            DeclarationKind::Located { ty, image, offset, bit } => {
                let (symbol, area) =
                    (name.symbol(), self.program.global(image).symbol.rsplit('_').next().unwrap_or_default());
                let ty = self.program.types.display(ty);
                self.text += &format!("#define {symbol}__offset {offset} /* {ty}, in the {area} area */\n");
                self.text.extend(bit.map(|bit| format!("#define {symbol}__bit {bit}\n")));
            }
        }
    }

    fn global(&mut self, id: GlobalId) {
        let global = self.program.global(id);
        if global.linkage != Linkage::Private {
            let declared = self.types.declare(
                global.ty,
                &global.symbol,
                global.constant,
                &format!("{}__type", global.symbol),
            );
            self.text += &format!("extern {declared};{}\n", self.types.remark(global.ty));
        }
    }

    fn function(&mut self, function: &Function) {
        let is_abstract = function.body.is_none() && function.linkage != Linkage::Imported;
        if !is_abstract && function.linkage != Linkage::Private {
            let prototype = self.prototype(function, &function.symbol);
            self.text += &format!("{}{prototype};\n", self.sizes(function));
        }
    }

    /// Only the function's type: it may be the C library's, whose own prototype differs.
    fn external(&mut self, function: &Function, symbol: &str) {
        // Before C23, `...` needs a parameter in front of it.
        if !(function.variadic && function.parameters.is_empty()) {
            let (name, ty) = (&function.symbol, format!("{symbol}__external"));
            let prototype = self.prototype(function, &ty);
            self.text += &format!(
                "/* C provides {name}. To check your definition, declare it as `{ty} {name};`. */\n"
            );
            self.text += &format!("{}typedef {prototype};\n", self.sizes(function));
        }
    }

    /// A comment on the parameters whose size their C type does not tell.
    fn sizes(&self, function: &Function) -> String {
        let types = &self.program.types;
        let sized = function
            .parameters
            .iter()
            .filter(|each| matches!(types.kind(each.ty), Kind::String { .. } | Kind::Array { .. }));
        let notes = sized
            .map(|each| format!("{} : {}, {} bytes", each.name, types.display(each.ty), types.size(each.ty)));
        let notes = notes.collect::<Vec<_>>().join("; ");
        if notes.is_empty() { notes } else { format!("/* {notes} */\n") }
    }

    fn prototype(&mut self, function: &Function, symbol: &str) -> String {
        let names =
            names::unique(&self.program.types, function.parameters.iter().map(|each| (each.name, each.ty)));
        let mut parameters = Vec::new();
        for (parameter, name) in function.parameters.iter().zip(names) {
            let hint = format!("{symbol}__{}__type", parameter.name);
            parameters.push(match parameter.passing {
                Passing::Value => self.types.declare(parameter.ty, &name, false, &hint),
                passing => {
                    self.types.define_held(parameter.ty, &hint);
                    self.types.declare_address(parameter.ty, &name, passing == Passing::Input, &hint)
                }
            });
        }
        if function.variadic {
            parameters.push("...".to_owned());
        } else if parameters.is_empty() {
            parameters.push("void".to_owned());
        }
        let declarator = format!("{symbol}({})", parameters.join(", "));
        match function.result {
            Some(ty) => self.types.declare(ty, &declarator, false, &format!("{symbol}__result")),
            None => format!("void {declarator}"),
        }
    }
}
