"""The kernels' scan time, over that of their twins in C."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from measure import Command, side_by_side

KERNELS = Path(__file__).resolve().parent / "kernels"
CLANG = ["clang-22", "-O2", "-ffp-contract=off"]

# Enough scans for about a fifth of a second in C.
SCANS = {
    "conveyors": 250_000,
    "crc": 300_000,
    "fir": 250_000,
    "matrix": 150_000,
    "median": 250_000,
    "pid": 7_000_000,
    "telegram": 2_000_000,
    "timers": 600_000,
    "frames": 3_000_000,
    "drives": 1_000_000,
}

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
    return all(subprocess.run(command, capture_output=True, check=False).returncode == 0 for command in commands)


def build_peer(peer: str, kernel: str, program: Path) -> bool:
    """A peer may lack what a kernel uses."""
    source = KERNELS / f"{kernel}.st"
    if peer == "RuSTy":
        linking = ["--linker=cc", "-liec61131std", "-o", str(program)]
        return succeeds(["plc", "-O", "aggressive", source, KERNELS / "main.st", *linking])
    library = Path(os.environ.get("MATIEC_LIB", Path(shutil.which("iec2c") or "").resolve().parent / "lib"))
    folder = program.with_suffix(".d")
    folder.mkdir()
    (folder / "main.c").write_text(MATIEC_MAIN)
    return succeeds(
        ["iec2c", "-I", library, "-T", folder, source],
        [*CLANG, "-w", "-I", library / "C", folder / "main.c", "-lm", "-o", program],
    )


def ratios(ferrule: Path, kernel: str, folder: Path, rounds: int, scale: float) -> dict[str, float]:
    """Each compiler's time over clang's. Ferrule's checksum must be C's; a peer's that is not is left out."""
    programs = {name: folder / f"{kernel}-{name}" for name in ("C", "Ferrule")}
    clock = folder / "clock.o"
    subprocess.run([*CLANG, "-c", KERNELS / "clock.c", "-o", clock], check=True)
    subprocess.run([*CLANG, KERNELS / f"{kernel}.c", KERNELS / "main.c", "-o", programs["C"]], check=True)
    sources = [KERNELS / f"{kernel}.st", KERNELS / "main.st", *([clock] if kernel == "timers" else [])]
    subprocess.run([ferrule, "build", *sources, "-o", programs["Ferrule"]], check=True)
    for peer, command in (("matiec", "iec2c"), ("RuSTy", "plc")):
        if shutil.which(command) and build_peer(peer, kernel, folder / f"{kernel}-{peer}"):
            programs[peer] = folder / f"{kernel}-{peer}"
    scans = {"SCANS": str(max(1, int(SCANS[kernel] * scale)))}
    costs = side_by_side({name: [program] for name, program in programs.items()}, rounds, scans)
    twin = costs.pop("C")
    if costs["Ferrule"].output != twin.output:
        sys.exit(f"{kernel}: the checksum is {costs['Ferrule'].output!r}, and C's is {twin.output!r}")
    return {name: cost.seconds / twin.seconds for name, cost in costs.items() if cost.output == twin.output}
