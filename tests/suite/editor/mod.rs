//! The formatter, `ferrule.toml` and the language server, through the command.

mod format;
mod project;
mod server;
