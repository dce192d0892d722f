"""Timing commands side by side."""

import os
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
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
        return Cost(seconds, usage.ru_maxrss / 1024, output.read())


def side_by_side(
    commands: Mapping[str, Command], rounds: int, variables: Mapping[str, str] | None = None
) -> dict[str, Cost]:
    """Each command's quickest run. They take turns, so that a busy moment hits them all."""
    runs = [{name: once(command, variables or {}) for name, command in commands.items()} for _ in range(rounds)]
    return {name: min((run[name] for run in runs), key=lambda cost: cost.seconds) for name in commands}
