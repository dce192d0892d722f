"""Compile time on a generated program of small blocks, over clang's on the same program in C."""

from pathlib import Path

from measure import Command, Cost, side_by_side

BLOCK_IN_ST = """
FUNCTION_BLOCK Station{n}
VAR_INPUT level : DINT; END_VAR
VAR_OUTPUT total : DINT; END_VAR
VAR state : DINT; i : DINT; history : ARRAY[0..15] OF DINT; END_VAR
    CASE state OF
        0: IF level > {n} THEN state := 1; END_IF;
        1: history[level MOD 16] := level * {k}; state := 2;
        2: total := total - {k}; state := 0;
    END_CASE;
    FOR i := 0 TO 15 DO
        total := total + history[i] * {k};
    END_FOR;
END_FUNCTION_BLOCK
"""

BLOCK_IN_C = """
typedef struct {{ int level, total, state, i, history[16]; }} Station{n};
void station{n}(Station{n} *s) {{
    switch (s->state) {{
    case 0: if (s->level > {n}) s->state = 1; break;
    case 1: s->history[s->level % 16] = s->level * {k}; s->state = 2; break;
    case 2: s->total = s->total - {k}; s->state = 0; break;
    }}
    for (s->i = 0; s->i <= 15; s->i++) s->total = s->total + s->history[s->i] * {k};
}}
"""

LONG_BODY = """FUNCTION_BLOCK Plant
VAR relays : ARRAY[0..999] OF BOOL; levels : ARRAY[0..999] OF DINT; index : DINT; END_VAR
{}END_FUNCTION_BLOCK
"""

STATEMENTS = [
    "relays[{a}] := relays[{b}] AND NOT relays[{c}] OR relays[{a}];\n",
    "IF relays[{a}] THEN levels[{b}] := levels[{c}] + {a}; END_IF;\n",
    "levels[{a}] := levels[{b}] * 3 - levels[index];\n",
    "index := levels[{c}] MOD 1000;\n",
]

STEPS = {"check": ["-fsyntax-only"], "-c -O0": ["-c", "-O0"], "-c -O2": ["-c", "-O2"]}


def generate(folder: Path, blocks: int) -> tuple[Path, Path]:
    st, c = folder / f"blocks{blocks}.st", folder / f"blocks{blocks}.c"
    for path, block in ((st, BLOCK_IN_ST), (c, BLOCK_IN_C)):
        path.write_text("".join(block.format(n=n, k=n % 89 + 2) for n in range(blocks)))
    return st, c


def costs(ferrule: Path, step: str, folder: Path, blocks: int, rounds: int) -> dict[str, Cost]:
    st, c = generate(folder, blocks)
    output = [] if step == "check" else ["-o", str(folder / "blocks.o")]
    ours = ["check"] if step == "check" else ["build", *step.split()]
    commands: dict[str, Command] = {
        "Ferrule": [ferrule, *ours, st, *output],
        "clang": ["clang-22", *STEPS[step], c, *output],
    }
    return side_by_side(commands, rounds)


def long_body_growth(ferrule: Path, folder: Path, statements: int, rounds: int) -> float:
    """The time to optimise one body of this many statements, over that for a tenth as many."""
    commands: dict[str, Command] = {}
    for name, count in (("long", statements), ("short", statements // 10)):
        lines = (
            STATEMENTS[n % 4].format(a=n * 7 % 997, b=n * 13 % 991, c=n * 31 % 983) for n in range(count)
        )
        source = folder / f"{name}.st"
        source.write_text(LONG_BODY.format("".join(lines)))
        commands[name] = [ferrule, "build", "-c", "--deny-warnings", source, "-o", folder / "body.o"]
    costs = side_by_side(commands, rounds)
    return costs["long"].processor_seconds / costs["short"].processor_seconds
