//! One way to build and run programs, as a shell script.

use std::fmt;

use fastrand::Rng;

use super::source::{File, Form};
use crate::support::{FERRULE, LINUX, Platform};

/// The status with which valgrind reports a bad access.
pub const MEMORY_ERROR: i32 = 99;

#[derive(Clone, Copy)]
pub struct Build {
    pub form: Form,
    pub level: &'static str,
    pub platform: &'static Platform,
    /// If each file becomes an object of its own, the seed of the order in which they are linked.
    pub link_order: Option<u64>,
    pub checks_memory: bool,
}

impl Build {
    /// The builds for a batch. Optimising takes many times as long as the rest, so the costly builds take turns.
    pub fn all_for(batch: u64) -> Vec<Self> {
        let [host, aarch64, armv7] = &LINUX;
        let whole = Self {
            form: Form::Variables,
            level: "-O2",
            platform: host,
            link_order: None,
            checks_memory: false,
        };
        let split = Self { level: "-O0", link_order: Some(batch), ..whole };
        // The period is odd, so that each build meets every kind of batch. The suite's batches come first.
        let turn = batch % 25;
        let costly = match turn {
            1 => Some(Self { level: "-O2", ..split }),
            2 => Some(Self { platform: armv7, ..whole }),
            3 => Some(whole),
            8 => Some(Self { platform: armv7, ..split }),
            18 => Some(Self { platform: aarch64, ..split }),
            _ => None,
        };
        let constants = Self { form: Form::Constants, level: "-O0", ..whole };
        [constants, Self { checks_memory: matches!(turn, 0 | 13), ..split }]
            .into_iter()
            .chain(costly)
            .collect()
    }

    /// Builds `files` and host.c, and runs the result.
    pub fn script(&self, files: &[File], checks_overflow: bool) -> String {
        let Platform { triple, cc, runner, .. } = self.platform;
        let compiler = std::env::var("FERRULE").unwrap_or_else(|_| FERRULE.to_owned());
        let compiler = shlex::try_quote(&compiler).expect("a path has no zero byte");
        let checks = if checks_overflow { "all" } else { "default" };
        let build = format!(
            "{compiler} build {} --checks {checks} --target {triple} -j 1 -w --message-format short",
            self.level
        );
        let mut script = format!("{cc} -Wall -Wextra -Werror -c host.c\n");
        let mut inputs: Vec<_> = files.iter().map(|file| file.name.clone()).collect();
        if let Some(order) = self.link_order {
            for name in &mut inputs {
                script += &format!("{build} -c {name} -i .\n");
                *name = name.replace(".st", ".o");
            }
            Rng::with_seed(order).shuffle(&mut inputs);
        }
        let valgrind = format!("valgrind --quiet --error-exitcode={MEMORY_ERROR} --leak-check=no");
        let runner = if self.checks_memory { &valgrind } else { *runner };
        script + &format!("{build} {} host.o -o batch\ntimeout 900 {runner} ./batch\n", inputs.join(" "))
    }
}

impl fmt::Display for Build {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let split = if self.link_order.is_some() { "objects" } else { "whole" };
        let checker = if self.checks_memory { "-valgrind" } else { "" };
        let processor = self.platform.triple.split('-').next().unwrap_or_default();
        write!(out, "{processor}{}-{:?}-{split}{checker}", self.level, self.form)
    }
}
