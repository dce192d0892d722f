"""The kernels: each is a function block in Structured Text, with a twin in plain C."""

from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "kernels"
CLANG = ["clang-22", "-ffp-contract=off"]


@dataclass(frozen=True)
class Kernel:
    name: str
    # Enough for about a fifth of a second in C.
    scans: int
    dialect: str = "iec"
    # It moves the clock of kernels/clock.c.
    has_timers: bool = False

    @property
    def source(self) -> Path:
        return FOLDER / f"{self.name}.st"

    @property
    def twin(self) -> Path:
        return FOLDER / f"{self.name}.c"

    @property
    def options(self) -> list[str]:
        return ["--no-warnings", "--dialect", self.dialect]


KERNELS = [
    Kernel("alarms", 2_500_000),
    Kernel("analog", 5_000_000),
    Kernel("commands", 1_000_000, dialect="codesys"),
    Kernel("conveyors", 250_000),
    Kernel("crc", 300_000),
    Kernel("drives", 1_000_000),
    Kernel("fir", 250_000),
    Kernel("frames", 3_000_000),
    Kernel("matrix", 150_000),
    Kernel("median", 250_000),
    Kernel("nmea", 2_000_000),
    Kernel("pid", 7_000_000),
    Kernel("pointers", 1_500_000, dialect="codesys"),
    Kernel("quoting", 1_500_000),
    Kernel("relays", 4_000_000),
    Kernel("sequencer", 1_500_000, has_timers=True),
    Kernel("starters", 4_000_000),
    Kernel("telegram", 2_000_000),
    Kernel("timers", 600_000, has_timers=True),
    Kernel("trends", 1_000_000),
]
