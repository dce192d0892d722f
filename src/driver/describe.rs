//! `ferrule header` and `ferrule layout`.

use std::path::Path;

use super::analysis::Analysis;
use super::{Failure, Session, output};
use crate::describe;
use crate::diagnostics::Diagnostic;
use crate::ir::{DeclarationKind, Program};
use crate::types::TypeId;

impl Session {
    /// `ferrule header`: writes the C header to `path`.
    pub fn header(&self, path: &Path) -> Result<(), Failure> {
        let analysis = self.analyse(false)?;
        let header = self.progress.step("header", || describe::header(&analysis.program));
        analysis.write(output::File::data(path, header.as_bytes()), &self.options)
    }

    /// `ferrule layout`: prints where the members of the type `name` lie.
    pub fn layout(&self, name: &str, json: bool) -> Result<(), Failure> {
        let analysis = self.analyse(false)?;
        let declared = || declared_types(&analysis.program);
        let found = declared()
            .find(|(each, _)| each.eq_ignore_ascii_case(name))
            .map(|(_, ty)| (&analysis.program, ty));
        let probed = found.is_none().then(|| self.resolve_type(name)).flatten();
        let Some((program, ty)) = found.or(probed.as_ref().map(|(analysis, ty)| (&analysis.program, *ty)))
        else {
            let failure = Failure::new(format!("there is no type named `{name}`"));
            let wanted = name.to_lowercase();
            let likeness = |each: &str| {
                let last = each.rsplit('.').next().unwrap_or(each);
                strsim::jaro_winkler(&last.to_lowercase(), &wanted)
                    .max(strsim::jaro(&each.to_lowercase(), &wanted))
            };
            let nearest =
                declared().map(|(each, _)| (likeness(&each), each)).max_by(|a, b| a.0.total_cmp(&b.0));
            return Err(match nearest {
                Some((likeness, each)) if likeness > 0.8 => failure.help(format!("did you mean `{each}`?")),
                _ => failure,
            });
        };
        let text = if json {
            describe::layout_json(&program.types, ty)
        } else {
            describe::layout(&program.types, ty)
        };
        output::print(text.as_bytes())?;
        analysis.write_stamp(&self.options)
    }

    /// Has the checker read a type that the sources do not declare: `TON`, `STRING[20]`, or an
    /// included one.
    fn resolve_type(&self, text: &str) -> Option<(Analysis, TypeId)> {
        const PROBE: &str = "ferrule_layout_probe";
        let source = format!("VAR_GLOBAL {PROBE} : {text}; END_VAR\n");
        let (analysis, diagnostics) = self.analyse_quietly(false, Some(source)).ok()?;
        let probe = analysis
            .program
            .globals
            .iter()
            .find(|global| global.name.is_some_and(|(name, _)| name.as_str() == PROBE))?;
        let ty = probe.ty;
        (!diagnostics.iter().any(Diagnostic::is_error)).then_some((analysis, ty))
    }
}

fn declared_types(program: &Program) -> impl Iterator<Item = (String, TypeId)> {
    program.declarations.iter().filter_map(|declaration| match declaration.kind {
        DeclarationKind::Type(ty) | DeclarationKind::Block { ty, .. } => {
            Some((declaration.name.to_string(), ty))
        }
        _ => None,
    })
}
