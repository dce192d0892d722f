"""Configures LLVM's lit. The substitutions are described in docs/development.md."""

import os
import shlex
from pathlib import Path
from typing import Any

import lit.formats  # type: ignore[import-not-found]

# lit defines these before it runs this file.
config: Any = globals()["config"]
lit_config: Any = globals()["lit_config"]

here = Path(__file__).resolve().parent
compiler = Path(os.environ.get("FERRULE", here.parent / "target/debug/ferrule")).resolve()
if not compiler.is_file():
    lit_config.fatal(f"there is no compiler at {compiler}: run `cargo build`, or set FERRULE")

config.name = "ferrule"
config.suffixes = [".st"]
config.excludes = ["Inputs"]
config.test_format = lit.formats.ShTest(execute_external=False)
config.test_source_root = str(here)
config.test_exec_root = str(compiler.parent / "lit")
config.environment["FERRULE"] = str(compiler)

run_everywhere = shlex.quote(str(here / "run-everywhere"))
ferrule = shlex.quote(str(compiler))
config.substitutions += [
    (f"%ferrule {command}", f"{ferrule} {command} --deny-warnings")
    for command in ["build", "check", "run", "test"]
]
config.substitutions += [
    ("%ferrule", ferrule),
    ("%run", f"{run_everywhere} 0"),
    ("%fault", f"{run_everywhere} 70"),
    ("%exits", run_everywhere),
    (r"\bFileCheck(?![-\w])", "FileCheck-22"),
]
