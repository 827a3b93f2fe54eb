"""Runs the command that $BFSENS names."""

import json
import os
import subprocess
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "meshes"


def run(*arguments):
    return subprocess.run([os.environ["BFSENS"], *map(str, arguments)], capture_output=True, text=True)


def answer(*arguments):
    """The JSON document of a run that must succeed."""
    done = run(*arguments, "--json")
    if done.returncode != 0:
        raise RuntimeError(f"bfsens {arguments[0]} ended with status {done.returncode}: {done.stderr}")
    return json.loads(done.stdout)


def example(command, name, *arguments):
    return answer(command, "--case", EXAMPLES / f"{name}.ini", *arguments)


def require(condition: object, what: str) -> None:
    if not condition:
        raise RuntimeError(f"Not true: {what}")


def print_table(rows):
    """Prints (name, ours, reference, tolerance in percent) as Markdown, and returns how many are missed."""
    print("| Quantity | bfsens | Reference | Difference | Tolerance |\n|---|--:|--:|--:|--:|")
    missed = 0
    for name, ours, reference, tolerance in rows:
        percent = 100 * (ours / reference - 1)
        passes = abs(percent) <= tolerance
        missed += not passes
        print(f"| {name} | {ours:.7g} | {reference:.7g} | {percent:+.4f} % | {tolerance:g} %"
              f"{'' if passes else ' **MISSED**'} |", flush=True)
    print()
    return missed
