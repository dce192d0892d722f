"""The kernels on ARM, beside their twins: the instructions that a scan executes, and the size of the code.

QEMU logs every block that it runs, so a count is exact; it knows nothing of caches or of an
instruction's cost. Start-up is taken out by running two numbers of scans.
"""

import os
import re
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from kernel import CLANG, FOLDER, Kernel

FEW, MANY = 8, 16

# Builds a program in a folder, given the objects that it needs.
Builder = Callable[[list[str], Path], Path]


@dataclass(frozen=True)
class Target:
    triple: str
    gcc: str
    processor: str
    for_clang: str
    # How gcc finds the C library, and links with it.
    library: str
    is_linux: bool
    emulator: str


PICOLIBC = (
    "--specs=picolibc.specs --oslib=semihost --crt0=hosted -Wl,-z,noexecstack,--gc-sections,"
    "--defsym=__flash=0,--defsym=__flash_size=4M,--defsym=__ram=0x20000000,--defsym=__ram_size=4M"
)
CORTEX_M4 = Target(
    "thumbv7em-none-eabihf",
    "arm-none-eabi-gcc",
    "-mcpu=cortex-m4 -mfloat-abi=hard -mthumb",
    "-isystem /usr/lib/picolibc/arm-none-eabi/include -fshort-enums",
    PICOLIBC,
    False,
    "qemu-system-arm -M mps2-an386 -nographic -nic none -semihosting -kernel",
)
TARGETS = {
    "armv7": Target(
        "arm-linux-gnueabihf",
        "arm-linux-gnueabihf-gcc",
        "-march=armv7-a -mfpu=neon",
        "",
        "-static",
        True,
        "qemu-arm",
    ),
    "aarch64": Target("aarch64-linux-gnu", "aarch64-linux-gnu-gcc", "", "", "-static", True, "qemu-aarch64"),
    "Cortex-M4": CORTEX_M4,
}
LTO, LTO_TARGET = "`--lto`", "aarch64"


def run(folder: Path, *words: str | Path) -> str:
    return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def support(target: Target, kernel: Kernel, scans: int, folder: Path) -> list[str]:
    """Compiles what both programs need: the number of scans, the report and perhaps a clock."""
    sources = ["report.c", *["clock.c"] * kernel.has_timers]
    options = [*target.processor.split(), target.library.split()[0], "-O2", f"-DSCANS={scans}"]
    run(folder, target.gcc, *options, "-c", *(FOLDER / source for source in sources))
    return [source.replace(".c", ".o") for source in sources]


def build_ours(
    ferrule: Path, target: Target, kernel: Kernel, level: str, objects: list[str], folder: Path
) -> Path:
    options = [*kernel.options, level, "--target", target.triple, *["--static"] * target.is_linux]
    run(folder, ferrule, "build", *options, kernel.source, FOLDER / "counted.st", *objects, "-o", "ours")
    return folder / "ours"


def build_from_objects(
    ferrule: Path, target: Target, kernel: Kernel, objects: list[str], folder: Path
) -> Path:
    """As a Makefile would with --lto, with each block, class and function in a file of its own."""
    units = re.split(
        r"(?m)(?<=^END_FUNCTION\n)|(?<=^END_FUNCTION_BLOCK\n)|(?<=^END_CLASS\n)", kernel.source.read_text()
    )
    units = [unit for unit in units if unit.strip()] + [(FOLDER / "counted.st").read_text()]
    (folder / "src").mkdir(exist_ok=True)
    for number, unit in enumerate(units):
        (folder / f"src/{number}.st").write_text(unit)
    options = [*kernel.options, "--lto", "--target", target.triple]
    for number in range(len(units)):
        run(folder, ferrule, "build", "-c", *options, f"src/{number}.st", "-i", "src", "-o", f"{number}.o")
    ours = [f"{number}.o" for number in range(len(units))]
    run(folder, ferrule, "build", *options, *["--static"] * target.is_linux, *ours, *objects, "-o", "joined")
    return folder / "joined"


def build_twin(target: Target, kernel: Kernel, level: str, objects: list[str], folder: Path) -> Path:
    options = [*target.processor.split(), level]
    run(folder, *CLANG, f"--target={target.triple}", *options, *target.for_clang.split(), "-c", kernel.twin)
    sources: list[str | Path] = [f"{kernel.name}.o", FOLDER / "counted.c", *objects]
    run(folder, target.gcc, *options, *target.library.split(), *sources, "-o", "twin")
    return folder / "twin"


def executed(emulator: str, program: Path) -> tuple[int, bytes]:
    """The number of instructions that the program runs, and what it prints."""
    log, log_end = os.pipe()
    name, *options = emulator.split()
    process = subprocess.Popen(
        [name, "-d", "in_asm,exec,nochain", "-D", f"/dev/fd/{log_end}", *options, program],
        pass_fds=[log_end],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    os.close(log_end)
    sizes: dict[int, int] = {}
    total, block = 0, None
    with os.fdopen(log, "rb") as lines:
        for line in lines:
            if line.startswith(b"Trace"):
                total += sizes[int(line.split(b"/")[1], 16)]
            elif line.startswith(b"IN:"):
                block = None
            elif line.startswith(b"0x"):
                if block is None:
                    block = int(line.split(b":")[0], 16)
                    sizes[block] = 0
                sizes[block] += 1
    output = process.communicate()[0]
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, process.args, output)
    return total, output


def per_scan(target: Target, kernel: Kernel, builders: list[Builder]) -> list[float]:
    """The instructions that a scan takes in each program. Their checksums must agree."""
    totals = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for scans in FEW, MANY:
            objects = support(target, kernel, scans, folder)
            runs = [executed(target.emulator, build(objects, folder)) for build in builders]
            if len({checksum for _, checksum in runs}) > 1:
                raise SystemExit(f"{kernel.name}: on {target.triple} the checksums differ")
            totals.append([total for total, _ in runs])
    return [(many - few) / (MANY - FEW) for few, many in zip(*totals)]


def instructions(ferrule: Path, kernel: Kernel) -> dict[str, float]:
    """For each target, a scan's instructions over the twin's; and with --lto over the whole program's."""
    ratios = {}
    for name, target in TARGETS.items():
        builders: list[Builder] = [
            partial(build_ours, ferrule, target, kernel, "-O2"),
            partial(build_twin, target, kernel, "-O2"),
        ]
        if name == LTO_TARGET:
            builders.append(partial(build_from_objects, ferrule, target, kernel))
        ours, twin, *joined = per_scan(target, kernel, builders)
        ratios[name] = ours / twin
        ratios.update((LTO, count / ours) for count in joined)
    return ratios


def flash(ferrule: Path, kernel: Kernel) -> tuple[int, int]:
    """The bytes of code and data in Ferrule's firmware for a Cortex-M4 at -Os, and in the twin's."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        objects = support(CORTEX_M4, kernel, 1, folder)
        ours = build_ours(ferrule, CORTEX_M4, kernel, "-Os", objects, folder)
        twin = build_twin(CORTEX_M4, kernel, "-Os", objects, folder)
        rows = run(folder, "arm-none-eabi-size", ours, twin).splitlines()[1:]
    our_size, twin_size = (sum(map(int, row.split()[:2])) for row in rows)
    return our_size, twin_size
