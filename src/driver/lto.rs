//! `--lto`: adding bitcode to an object, and at the link optimising the objects that carry it as one.

use super::analysis::Analysis;
use super::{Failure, Session, link_errors};
use crate::codegen::{self, Exports, lto};
use crate::link::{self, Linker};

impl Session {
    /// The object that was compiled from the sources, with their bitcode.
    pub(super) fn with_bitcode(&self, analysis: &Analysis, object: Vec<u8>) -> Result<Vec<u8>, Failure> {
        let options = self.codegen_options(analysis, true)?;
        let generate = || lto::Bitcode::generate(&analysis.program, &analysis.sources, &options);
        match self.progress.step("generate bitcode", generate).map_err(internal)? {
            Some(bitcode) => link::add_bitcode(object, &bitcode.to_bytes(), self.options.link.target)
                .map_err(|error| link_errors::explain(error, analysis, &self.options.link)),
            None => Ok(object),
        }
    }

    /// Replaces each set of objects that were compiled alike by one.
    pub(super) fn optimize_together(
        &self,
        analysis: &Analysis,
        linker: &mut Linker<'_>,
    ) -> Result<(), Failure> {
        let target = self.options.link.target;
        let explain = |error| link_errors::explain(error, analysis, &self.options.link);
        let mut groups: Vec<Vec<(usize, lto::Bitcode)>> = Vec::new();
        for (number, bytes) in linker.bitcode().map_err(explain)? {
            let Some(bitcode) = lto::Bitcode::from_bytes(bytes, target) else { continue };
            match groups.iter_mut().find(|group| group[0].1.joins(&bitcode)) {
                Some(group) => group.push((number, bitcode)),
                None => groups.push(vec![(number, bitcode)]),
            }
        }
        for group in groups {
            let (numbers, modules): (Vec<usize>, Vec<_>) =
                group.iter().map(|(number, module)| (number, module)).unzip();
            let exports =
                linker.symbols_beside(&numbers).map_err(explain)?.map_or(Exports::All, Exports::Only);
            let join = || lto::link(&modules, target, &exports);
            let object = self.progress.step("optimise together", join);
            linker.replace(&numbers, object.map_err(internal)?);
        }
        Ok(())
    }
}

fn internal(codegen::Error::Internal(reason): codegen::Error) -> Failure {
    Failure::internal(&reason)
}
