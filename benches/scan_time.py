"""The kernels' scan time, over that of their twins in C."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from kernel import CLANG, FOLDER, Kernel
from measure import Command, side_by_side

OPTIMIZING_CLANG = [*CLANG, "-O2"]

MATIEC_MAIN = """
#include <stdio.h>
#include <stdlib.h>
#include "POUS.h"
TIME __CURRENT_TIME;
BOOL __DEBUG;
#include "POUS.c"
static KERNEL machine;
int main(void) {
    KERNEL_init__(&machine, 0);
    for (int scans = atoi(getenv("SCANS")); scans > 0; scans--) KERNEL_body__(&machine);
    printf("%u\\n", machine.CHECKSUM.value);
}
"""


def succeeds(*commands: Command) -> bool:
    return all(
        subprocess.run(command, capture_output=True, check=False).returncode == 0 for command in commands
    )


def build_peer(peer: str, kernel: Kernel, program: Path) -> bool:
    """A peer may lack what a kernel uses."""
    if peer == "RuSTy":
        linking = ["--linker=cc", "-liec61131std", "-o", str(program)]
        return succeeds(["plc", "-O", "aggressive", kernel.source, FOLDER / "main.st", *linking])
    library = Path(os.environ.get("MATIEC_LIB", Path(shutil.which("iec2c") or "").resolve().parent / "lib"))
    folder = program.with_suffix(".d")
    folder.mkdir()
    (folder / "main.c").write_text(MATIEC_MAIN)
    return succeeds(
        ["iec2c", "-I", library, "-T", folder, kernel.source],
        [*OPTIMIZING_CLANG, "-w", "-I", library / "C", folder / "main.c", "-lm", "-o", program],
    )


def ratios(ferrule: Path, kernel: Kernel, folder: Path, rounds: int, scale: float) -> dict[str, float]:
    """Each compiler's time over clang's. Ferrule's checksum must be C's; a peer's that is not is left out."""
    programs = {name: folder / f"{kernel.name}-{name}" for name in ("C", "Ferrule")}
    subprocess.run([*OPTIMIZING_CLANG, kernel.twin, FOLDER / "main.c", "-o", programs["C"]], check=True)
    sources = [kernel.source, FOLDER / "main.st"]
    if kernel.has_timers:
        sources.append(folder / "clock.o")
        subprocess.run([*OPTIMIZING_CLANG, "-c", FOLDER / "clock.c", "-o", sources[-1]], check=True)
    subprocess.run([ferrule, "build", *kernel.options, *sources, "-o", programs["Ferrule"]], check=True)
    for peer, command in (("matiec", "iec2c"), ("RuSTy", "plc")):
        if shutil.which(command) and build_peer(peer, kernel, folder / f"{kernel.name}-{peer}"):
            programs[peer] = folder / f"{kernel.name}-{peer}"
    scans = {"SCANS": str(max(1, int(kernel.scans * scale)))}
    costs = side_by_side({name: [program] for name, program in programs.items()}, rounds, scans)
    twin = costs.pop("C")
    if costs["Ferrule"].output != twin.output:
        sys.exit(f"{kernel.name}: the checksum is {costs['Ferrule'].output!r}, and C's is {twin.output!r}")
    correct = {name: cost for name, cost in costs.items() if cost.output == twin.output}
    return {
        name: cost.processor_seconds / max(twin.processor_seconds, 1e-6) for name, cost in correct.items()
    }
