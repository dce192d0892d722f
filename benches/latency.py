#!/usr/bin/env python3
"""How well a 1 ms task keeps time beside a heavy one, as ratios to a plain C loop that runs alone."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from run import compiler, print_row

SOURCES = Path(__file__).resolve().parent / "latency"
PRIORITY = "50"

# In each group the first is the C loop, which the others are compared with.
ORDINARY = {"C loop": ["c"], "no option": ["ferrule"], "`--preempt`": ["ferrule", "--preempt"]}
REAL_TIME = {
    "C loop, SCHED_FIFO": ["c", PRIORITY],
    "`--preempt --realtime`": ["ferrule", "--preempt", "--realtime", PRIORITY],
}


def build(ferrule: Path, folder: Path) -> Path:
    program, host = folder / "latency", folder / "host.o"
    subprocess.run([ferrule, "runtime", "-o", folder], check=True)
    flags = ["-O2", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, "-I", folder, "-c", SOURCES / "host.c", "-o", host], check=True)
    subprocess.run([ferrule, "build", SOURCES / "tasks.st", host, "-o", program], check=True)
    return program


def lateness(program: Path, milliseconds: int, arguments: list[str]) -> list[int]:
    ran = subprocess.run([program, str(milliseconds), *arguments], capture_output=True, check=True)
    return [int(line) for line in ran.stdout.split()]


def percentile(values: list[int], share: float) -> int:
    return max(1, sorted(values)[int(share * (len(values) - 1))])


def report(program: Path, group: dict[str, list[str]], rounds: int, milliseconds: int) -> None:
    samples: dict[str, list[int]] = {name: [] for name in group}
    # They take turns, so that a busy moment hits them all.
    for _ in range(rounds):
        for name, arguments in group.items():
            samples[name] += lateness(program, milliseconds, arguments)
    plain = next(iter(samples.values()))
    for name, values in samples.items():
        worst = percentile(values, 0.99)
        runs = f"{len(values)}", f"{len(values) / len(plain):.1%}"
        late = f"{percentile(values, 0.5) / 1000:.0f}", f"{worst / 1000:.0f}"
        print_row(name, *runs, *late, f"{worst / percentile(plain, 0.99):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=20)
    parser.add_argument("--milliseconds", type=int, default=500, help="the length of each turn")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        program = build(compiler(), Path(folder))
        print_row("1 ms task", "Runs", "over C", "Median lateness (µs)", "99th percentile (µs)", "over C")
        print_row(*["---"] * 6)
        report(program, ORDINARY, options.rounds, options.milliseconds)
        try:
            report(program, REAL_TIME, options.rounds, options.milliseconds)
        except subprocess.CalledProcessError:
            print("SCHED_FIFO or locked memory was refused, so the real-time rows are missing.")


if __name__ == "__main__":
    main()
