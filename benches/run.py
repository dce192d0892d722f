#!/usr/bin/env python3
"""Runs the benchmarks, checks their checksums, and prints each figure beside clang's."""

import argparse
import os
import statistics
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import arm
import chart
import compile_time
import scan_time
from kernel import KERNELS, Kernel

ROOT = Path(__file__).resolve().parent.parent
BLOCKS = 6000
STATEMENTS = 20_000
SECTIONS = ["scan", "arm", "size", "compile"]


def compiler() -> Path:
    if "FERRULE" in os.environ:
        return Path(os.environ["FERRULE"]).resolve()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / "target/release/ferrule"


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_ratios(title: str, columns: Sequence[str], rows: Mapping[str, Mapping[str, float]]) -> None:
    print_row(title, *columns)
    print_row(*["---"] * (len(columns) + 1))
    for kernel, row in rows.items():
        print_row(kernel, *(f"{row[column]:.2f}" if column in row else "–" for column in columns))
    ratios = [[row[column] for row in rows.values() if column in row] for column in columns]
    print_row("geometric mean", *(f"{statistics.geometric_mean(column):.2f}" for column in ratios))
    print_row("worst", *(f"{max(column):.2f}" for column in ratios))


def report_scans(ferrule: Path, kernels: Sequence[Kernel], folder: Path, options: argparse.Namespace) -> None:
    rows = {
        each.name: scan_time.ratios(ferrule, each, folder, options.rounds, options.scale) for each in kernels
    }
    print_ratios(
        "Scan time over C",
        [name for name in chart.COLOURS if any(name in row for row in rows.values())],
        rows,
    )
    if options.chart:
        options.chart.write_text(chart.draw(rows), encoding="utf-8")


def report_instructions(ferrule: Path, kernels: Sequence[Kernel]) -> None:
    rows = {kernel.name: arm.instructions(ferrule, kernel) for kernel in kernels}
    print_ratios("Instructions over C", [*arm.TARGETS, arm.LTO], rows)


def report_sizes(ferrule: Path, kernels: Sequence[Kernel]) -> None:
    print_row("Bytes of flash at `-Os`", "Ferrule", "C")
    print_row(*["---"] * 3)
    bases = arm.flash(ferrule, Kernel("idle", scans=0))
    sizes = [[size - base for size, base in zip(arm.flash(ferrule, kernel), bases)] for kernel in kernels]
    for kernel, row in zip(kernels, sizes):
        print_row(kernel.name, *map(str, row))
    print_row("total", *(str(sum(column)) for column in zip(*sizes)))


def report_compiles(ferrule: Path, folder: Path, rounds: int, scale: float) -> None:
    blocks = max(10, int(BLOCKS * scale))
    tenfold = f"{blocks} over {blocks // 10} blocks"
    print_row(
        "Compile time", "1 block, over clang", f"{blocks} blocks, over clang", f"{tenfold}: time", "memory"
    )
    print_row(*["---"] * 5)
    for step in compile_time.STEPS:
        sizes = ((1, 3 * rounds), (blocks // 10, rounds), (blocks, min(rounds, 2 if step == "-c -O2" else 5)))
        one, tenth, whole = (compile_time.costs(ferrule, step, folder, *size) for size in sizes)
        over_clang = (f"{costs['Ferrule'].seconds / costs['clang'].seconds:.2f}" for costs in (one, whole))
        large, small = whole["Ferrule"], tenth["Ferrule"]
        growth = (large.seconds / small.seconds, large.megabytes / small.megabytes)
        print_row(f"`{step}`", *over_clang, *(f"{factor:.1f}" for factor in growth))
    statements = max(40, int(STATEMENTS * scale))
    factor = compile_time.long_body_growth(ferrule, folder, statements, min(rounds, 2))
    print(f"\nAt `-O2`, one body of {statements} statements over one of {statements // 10}: {factor:.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, nargs="+", default=SECTIONS)
    parser.add_argument("--kernels", choices=[kernel.name for kernel in KERNELS], nargs="+", metavar="NAME")
    parser.add_argument("--rounds", type=int, default=7, help="runs of each command; the quickest counts")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the numbers of scans and blocks")
    parser.add_argument("--chart", type=Path, help="writes the scan times to this SVG file")
    options = parser.parse_args()
    ferrule = compiler()
    kernels = [kernel for kernel in KERNELS if not options.kernels or kernel.name in options.kernels]
    with tempfile.TemporaryDirectory() as folder:
        for section in options.only:
            if section == "scan":
                report_scans(ferrule, kernels, Path(folder), options)
            elif section == "arm":
                report_instructions(ferrule, kernels)
            elif section == "size":
                report_sizes(ferrule, kernels)
            else:
                report_compiles(ferrule, Path(folder), options.rounds, options.scale)
            print()


if __name__ == "__main__":
    main()
