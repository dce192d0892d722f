#!/usr/bin/env python3
"""Runs the benchmarks, checks their checksums, and prints each time as a ratio to clang's."""

import argparse
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import chart
import compile_time
import scan_time

ROOT = Path(__file__).resolve().parent.parent
BLOCKS = 6000


def compiler() -> Path:
    if "FERRULE" in os.environ:
        return Path(os.environ["FERRULE"]).resolve()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / "target/release/ferrule"


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def report_scans(ferrule: Path, folder: Path, rounds: int, scale: float) -> dict[str, dict[str, float]]:
    rows = {kernel: scan_time.ratios(ferrule, kernel, folder, rounds, scale) for kernel in scan_time.SCANS}
    names = [name for name in chart.COLOURS if any(name in row for row in rows.values())]
    print_row("Scan time over C", *names)
    print_row(*["---"] * (len(names) + 1))
    for kernel, row in rows.items():
        print_row(kernel, *(f"{row[name]:.2f}" if name in row else "–" for name in names))
    means = (statistics.geometric_mean(row[name] for row in rows.values() if name in row) for name in names)
    print_row("geometric mean", *(f"{mean:.2f}" for mean in means))
    return rows


def report_compiles(ferrule: Path, folder: Path, rounds: int, scale: float) -> None:
    blocks = max(10, int(BLOCKS * scale))
    tenfold = f"{blocks} over {blocks // 10} blocks"
    print_row("Compile time", "1 block, over clang", f"{blocks} blocks, over clang", f"{tenfold}: time", "memory")
    print_row(*["---"] * 5)
    for step in compile_time.STEPS:
        sizes = ((1, 3 * rounds), (blocks // 10, rounds), (blocks, min(rounds, 2 if step == "-c -O2" else 5)))
        one, tenth, whole = (compile_time.costs(ferrule, step, folder, *size) for size in sizes)
        over_clang = (f"{costs['Ferrule'].seconds / costs['clang'].seconds:.2f}" for costs in (one, whole))
        large, small = whole["Ferrule"], tenth["Ferrule"]
        growth = (large.seconds / small.seconds, large.megabytes / small.megabytes)
        print_row(f"`{step}`", *over_clang, *(f"{factor:.1f}" for factor in growth))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["scan", "compile"])
    parser.add_argument("--rounds", type=int, default=7, help="runs of each command; the quickest counts")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the numbers of scans and blocks")
    parser.add_argument("--chart", type=Path, help="writes the scan times to this SVG file")
    options = parser.parse_args()
    ferrule = compiler()
    with tempfile.TemporaryDirectory() as folder:
        if options.only != "compile":
            rows = report_scans(ferrule, Path(folder), options.rounds, options.scale)
            if options.chart:
                options.chart.write_text(chart.draw(rows), encoding="utf-8")
            print()
        if options.only != "scan":
            report_compiles(ferrule, Path(folder), options.rounds, options.scale)


if __name__ == "__main__":
    main()
