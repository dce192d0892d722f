"""Timing commands side by side."""

import os
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    # In the process and in the kernel for it. Other processes disturb this less.
    processor_seconds: float
    megabytes: float
    output: bytes


def once(command: Command, variables: Mapping[str, str]) -> Cost:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, env={**os.environ, **variables})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output.read())


def side_by_side(
    commands: Mapping[str, Command], rounds: int, variables: Mapping[str, str] | None = None
) -> dict[str, Cost]:
    """Each command's least costs. They take turns, so that a busy moment hits them all."""
    runs = [
        {name: once(command, variables or {}) for name, command in commands.items()} for _ in range(rounds)
    ]
    return {name: least([run[name] for run in runs]) for name in commands}


def least(costs: Sequence[Cost]) -> Cost:
    quickest = min(costs, key=lambda cost: cost.seconds)
    return replace(quickest, processor_seconds=min(cost.processor_seconds for cost in costs))
