#!/usr/bin/env python3
"""Times the language server on a folder of sources, beside `ferrule check`, and watches its memory."""

import argparse
import json
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from run import compiler, print_row

# The edited file gains this program, whose last statement has an error after every other edit.
PROBE = "\nPROGRAM EditorProbe\nVAR probe : TON; END_VAR\nprobe(IN := probe.Q, PT := {});\nEND_PROGRAM\n"
SAMPLES = 20


class Client:
    """Speaks the protocol to one `ferrule lsp`."""

    def __init__(self, ferrule: Path, root: Path) -> None:
        self.server = subprocess.Popen([ferrule, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.request("initialize", {"rootUri": root.as_uri(), "capabilities": {}})
        self.send("initialized", {})

    def send(self, method: str, params: object, **more: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, is_wanted: Callable[[Any], bool]) -> Any:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            self.server.stdout.readline()
            if is_wanted(message := json.loads(self.server.stdout.read(length))):
                return message

    def request(self, method: str, params: object) -> Any:
        self.send(method, params, id=1)
        return self.receive(lambda message: "id" in message)["result"]

    def megabytes(self) -> float:
        resident = re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{self.server.pid}/status").read_text())
        return int(resident[0]) / 1024


def seconds(action: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    action(*arguments)
    return time.perf_counter() - start


def measure(ferrule: Path, root: Path, edited: Path, edits: int) -> None:
    client, text = Client(ferrule, root), edited.read_text(errors="replace")
    document = {"uri": edited.as_uri()}
    client.send("textDocument/didOpen", {"textDocument": {**document, "version": 0, "text": text}})

    def edit(version: int) -> None:
        is_wrong = version % 2 == 1
        changes = [{"text": text + PROBE.format(f"unknown{version}" if is_wrong else f"T#{version}ms")}]
        change = {"textDocument": {**document, "version": version}, "contentChanges": changes}
        client.send("textDocument/didChange", change)
        published = client.receive(lambda message: message.get("params", {}).get("version") == version)
        assert any(each["severity"] == 1 for each in published["params"]["diagnostics"]) == is_wrong

    def ask(method: str, column: int) -> None:
        position = {"line": text.count("\n") + 3, "character": column}
        assert client.request(f"textDocument/{method}", {"textDocument": document, "position": position})

    def check() -> None:
        subprocess.run([ferrule, "check", "-w"], cwd=root, check=True)

    times: dict[str, list[float]] = {}
    memory = []
    for version in range(1, edits + 1):
        edit_time = seconds(edit, version)
        memory.append(client.megabytes())
        # They take turns, so that a busy moment hits them all. Code with no error costs the most to check.
        if version % 2 == 0 and version <= 2 * SAMPLES:
            taken = {
                "diagnostics": edit_time,
                "hover": seconds(ask, "hover", 13),
                "completion": seconds(ask, "completion", 18),
                "completion of all names": seconds(ask, "completion", 12),
                "check": seconds(check),
            }
            for name, value in taken.items():
                times.setdefault(name, []).append(value)
    client.request("shutdown", None)
    client.send("exit", None)
    client.server.wait()

    print_row("", "median, ms", "share of `ferrule check`")
    print_row("---", "---", "---")
    for name, values in times.items():
        median = statistics.median(values)
        print_row(name, f"{1000 * median:.1f}", f"{median / statistics.median(times['check']):.3f}")
    quarters = [max(memory[edits * part // 4 : edits * (part + 1) // 4]) for part in range(4)]
    sizes = ", ".join(f"{most:.0f} MB" for most in quarters)
    print(f"\nMost memory in each quarter of {edits} edits: {sizes}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="sources that have no errors; the largest is edited")
    parser.add_argument("--dialect", default="iec")
    parser.add_argument("--edits", type=int, default=1000)
    options = parser.parse_args()
    folder = options.folder.resolve()
    sources = [path for path in folder.rglob("*") if path.suffix.lower() == ".st"]
    if not sources or options.edits < 4:
        parser.error("it needs a folder with .st files, and at least 4 edits")
    with tempfile.TemporaryDirectory() as root:
        settings = f"sources = [{json.dumps(str(folder))}]\ndialect = {json.dumps(options.dialect)}\n"
        (Path(root) / "ferrule.toml").write_text(settings)
        measure(compiler(), Path(root), max(sources, key=lambda path: path.stat().st_size), options.edits)


if __name__ == "__main__":
    main()
