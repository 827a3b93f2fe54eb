"""Writes the raw declarations of the Python and Fortran bindings from the public headers.

Usage: generate.py FOLDER, which receives _constants.py, _raw.py and enums.py in python/bfsens, and
fortran/bfsens.f90. It relies on the habits of the headers: every enum value is written out, an array is
followed by NAME_length, and any other pointer to a number is one output.
"""

from __future__ import annotations

import functools
import os
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parents[1] / "include"
NOTICE = "Generated from the C headers by `make bindings`. Do not edit."
WIDTH = 110

#: A C number as a Python kind, a Python type and a Fortran type.
NUMBERS = {"int": ("INT", "int", "integer(c_int)"),
           "bfsens_index": ("INDEX", "int", "integer(bfsens_index)"),
           "double": ("DOUBLE", "float", "real(c_double)")}
#: The arrays of a callback have no NAME_length, so its pointers to one number are listed.
CALLBACK_SCALARS = {("bfsens_value_fn", "value")}


class Variable(NamedTuple):
    name: str
    base: str
    stars: int
    const: bool
    array: bool


class Routine(NamedTuple):
    name: str
    result: Variable
    parameters: list[Variable]


def parse_routine(result: str, name: str, parameters: str) -> Routine:
    def variable(declaration: str) -> Variable:
        base, label = re.findall(r"\w+", re.sub(r"\bconst\b", "", declaration))
        stars = declaration.count("*")
        in_callback = name.endswith("_fn") and (name, label) not in CALLBACK_SCALARS
        array = stars == 1 and base in NUMBERS and (in_callback or f" {label}_length" in parameters)
        return Variable(label, base, stars, "const " in declaration, array)

    listed = [] if parameters == "void" else parameters.split(",")
    return Routine(name, variable(f"{result} result"), [variable(each) for each in listed])


find = functools.partial(re.findall, flags=re.DOTALL)
UMBRELLA = (INCLUDE / "bfsens.h").read_text()
TEXT = "".join((INCLUDE / name).read_text() for name in re.findall(r'#include "(.*)"', UMBRELLA))
CONSTANTS = re.findall(r'#define BFSENS_(\w+) (\d+|".*")', TEXT)
HANDLES = re.findall(r"typedef struct (\w+) \1;", TEXT)
ENUMS = {name: (doc, find(r"(BFSENS_\w+) =\s+(-?\d+),?\s*/\*\*<(.*?)\*/", body))
         for doc, name, body in find(r"/\*\*((?:(?!\*/).)*)\*/\ntypedef enum (\w+) {(.*?)}", TEXT)}
CALLBACKS = [parse_routine(*found) for found in find(r"typedef (\w+) \(\*(\w+)\)\((.*?)\);", TEXT)]
FUNCTIONS = [parse_routine(*found) for found in find(r"\nBFSENS_API (.*?)(\w+)\((.*?)\);", TEXT)]


def is_number(base: str) -> bool:
    return base in NUMBERS or base in ENUMS


def number(base: str) -> tuple[str, str, str]:
    return NUMBERS["int" if base in ENUMS else base]


def short(name: str) -> str:
    return name[len("bfsens_"):]


def class_name(name: str) -> str:
    return short(name).title().replace("_", "")


def fill(text: str, first: str, later: str, end: str = "") -> str:
    """Wraps a line at its blanks, with `end` on each line that is continued."""
    lines = textwrap.wrap(text, WIDTH - len(end), initial_indent=first, subsequent_indent=later,
                          break_on_hyphens=False)
    return f"{end}\n".join(lines)


def python_enums() -> Iterator[str]:
    def docstring(comment: str) -> str:
        words = re.sub(r"\n \*|@p |::", "", comment).split()
        return fill('"""' + " ".join(words) + '"""', "    ", "    ")

    yield f'"""The enumerations. {NOTICE}"""\n\nfrom enum import IntEnum'
    for name, (doc, members) in ENUMS.items():
        shared = os.path.commonprefix([member.split("_")[:-1] for member, _, _ in members])
        yield f"\n\nclass {class_name(name)}(IntEnum):\n{docstring(doc)}\n"
        for member, value, comment in members:
            yield f"    {'_'.join(member.split('_')[len(shared):])} = {value}\n{docstring(comment)}"


def python_kind(variable: Variable) -> str:
    """How _kinds.py passes a variable."""
    base, stars = variable.base, variable.stars
    if base in NUMBERS and variable.array:
        return f"k.{'Input' if variable.const else 'Output'}Array(k.{NUMBERS[base][0]})"
    if base in NUMBERS:
        return f"k.Output(k.{NUMBERS[base][0]})" if stars else f"k.{NUMBERS[base][0]}"
    if base in HANDLES:
        return f'k.{"Given" if stars == 1 else "Made"}("{class_name(base)}")'
    if (variable.name, base) == ("result", "bfsens_status"):
        return "k.STATUS"
    if base in ENUMS:
        return "k.Output(k.INT)" if stars else f"k.Choice(e.{class_name(base)})"
    if base.endswith("_fn"):
        return short(base)
    return {("void", 0): "k.VOID", ("void", 1): "k.DATA", ("void", 2): "k.Output(k.DATA)",
            ("char", 1): "k.TEXT"}[base, stars]


def python_result(function: Routine) -> str:
    """The type of what the call returns: its C result, or else its outputs."""
    base = function.result.base
    if base not in ("void", "bfsens_status"):
        return "str" if base == "char" else number(base)[1]
    outputs = ["Array" if each.array else number(each.base)[1] for each in function.parameters
               if is_number(each.base) and each.stars and not each.const]
    return f"tuple[{', '.join(outputs)}]" if len(outputs) > 1 else (outputs or ["None"])[0]


def python_constants() -> Iterator[str]:
    yield f'"""The constants of the C API. {NOTICE}"""\n'
    yield from (f"{name} = {value}" for name, value in CONSTANTS)


def python_raw() -> Iterator[str]:
    def declare(routine: Routine, maker: str) -> str:
        sizes = [f"{each.name}_length" for each in routine.parameters if each.array]
        kinds = [f"{each.name}={python_kind(each)}" for each in routine.parameters if each.name not in sizes]
        head = f"{short(routine.name)} = {maker}("
        body = ", ".join([f'"{routine.name}"', python_kind(routine.result), *kinds]) + ")"
        return head + body if len(head + body) <= WIDTH else f"{head}\n{fill(body, '    ', '    ')}"

    yield f'"""The C API, declaration by declaration. {NOTICE}"""\n'
    yield "from . import _kinds as k\nfrom . import enums as e"
    yield "from ._arrays import Array\nfrom ._function import Function\n"
    yield from (declare(callback, "k.Callback") for callback in CALLBACKS)
    yield ""
    yield from (declare(function, f"Function[{python_result(function)}]") for function in FUNCTIONS)


def fortran_type(variable: Variable) -> str:
    if is_number(variable.base):
        return number(variable.base)[2]
    return "type(c_funptr)" if variable.base.endswith("_fn") else "type(c_ptr)"


def fortran_dummy(routine: Routine, variable: Variable) -> tuple[str, str]:
    """The type with its attributes, and the name with its shape."""
    if variable.base == "char":
        return "character(kind=c_char), intent(in)", f"{variable.name}(*)"
    opaque = variable.base == "void" or variable.base in HANDLES
    if variable.stars == (1 if opaque else 0):
        return f"{fortran_type(variable)}, value", variable.name
    intent = "in" if variable.const else "inout" if variable.array and routine in CALLBACKS else "out"
    return f"{fortran_type(variable)}, intent({intent})", variable.name + ("(*)" if variable.array else "")


def fortran_interface(routine: Routine) -> str:
    word = "subroutine" if routine.result.base == "void" else "function"
    result = f"{fortran_type(routine.result)} " if word == "function" else ""
    head = f"{result}{word} {routine.name}({', '.join(each.name for each in routine.parameters)}) bind(c)"
    groups: dict[str, list[str]] = {}
    for declaration, name in (fortran_dummy(routine, each) for each in routine.parameters):
        groups.setdefault(declaration, []).append(name)
    dummies = [fill(f"{key} :: {', '.join(names)}", " " * 6, " " * 8, " &") for key, names in groups.items()]
    return "\n".join([fill(head, " " * 4, " " * 8, " &"), "      import", *dummies, f"    end {word}"])


def fortran_module() -> Iterator[str]:
    def constant(name: str, value: str) -> str:
        if f"bfsens_{name.lower()}" in (function.name for function in FUNCTIONS):  # Fortran ignores case
            name = f"MODULE_{name}"
        kind = "integer(bfsens_index)" if value.isdigit() else "character(len=*)"
        return f"  {kind}, parameter :: BFSENS_{name} = {value}"

    def enum(name: str) -> str:
        members = "".join(f"    enumerator :: {member} = {value}\n" for member, value, _ in ENUMS[name][1])
        return f"  enum, bind(c) ! {name}\n{members}  end enum"

    yield (HERE / "module.f90.in").read_text().rstrip().format(
        notice=NOTICE,
        constants="\n".join(constant(*each) for each in CONSTANTS),
        enums="\n\n".join(map(enum, ENUMS)),
        callbacks="\n\n".join(map(fortran_interface, CALLBACKS)),
        functions="\n\n".join(map(fortran_interface, FUNCTIONS)))


if __name__ == "__main__":
    for file, lines in (("python/bfsens/_raw.py", python_raw()), ("python/bfsens/enums.py", python_enums()),
                        ("python/bfsens/_constants.py", python_constants()),
                        ("fortran/bfsens.f90", fortran_module())):
        text = "\n".join(lines) + "\n"
        path = Path(sys.argv[1], file)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
