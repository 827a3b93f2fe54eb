"""Both bindings against the headers, as clang reads them. This shares no parser with the generator."""

import ast
import ctypes
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import bfsens
from bfsens import _kinds, _library, _raw, enums, errors
from bfsens._function import Function, status_name

ROOT = Path(__file__).resolve().parents[2]
BINDINGS = ROOT / "src/bindings"
FORTRAN = re.sub(r"&\n", "", (BINDINGS / "fortran/bfsens.f90").read_text())


def walk(node):
    yield node
    for child in node.get("inner", []):
        yield from walk(child)


def declarations(kind):
    return {node["name"]: node for node in NODES
            if node.get("kind") == kind and node.get("name", "").startswith("bfsens_")}


def signature(node):
    """The result and the parameters of a function or a callback, as C types."""
    result, parameters = re.fullmatch(r"(.*?) ?(?:\(\*\))?\((.*)\)", node["type"]["qualType"]).groups()
    return [result, *filter(None, parameters.split(", "))]


NODES = list(walk(json.loads(subprocess.check_output(
    ["clang++", "-xc++", "-fsyntax-only", "-Xclang", "-ast-dump=json", ROOT / "include/bfsens.h"]))))
FUNCTIONS = declarations("FunctionDecl")
CALLBACKS = {name: node for name, node in declarations("TypedefDecl").items()
             if "(" in node["type"]["qualType"]}
HANDLES = declarations("CXXRecordDecl")
ENUMS = {name: {member["name"]: next(int(each["value"]) for each in walk(member) if "value" in each)
                for member in node["inner"] if member["kind"] == "EnumConstantDecl"}
         for name, node in declarations("EnumDecl").items()}


def parse(c_type):
    """The base type, with `int` for an enumeration and `void` for a handle, and the number of stars."""
    base = re.sub(r"const |[ *]", "", c_type)
    return "int" if base in ENUMS else "void" if base in HANDLES else base, c_type.count("*")


def camel(name):
    return name.removeprefix("bfsens_").title().replace("_", "")


def ctype(c_type):
    base, stars = parse(c_type)
    if base in CALLBACKS:
        return ctypes.CFUNCTYPE(*map(ctype, signature(CALLBACKS[base])))
    levels = {"void": [None, ctypes.c_void_p], "char": [None, ctypes.c_char_p], "int": [ctypes.c_int],
              "double": [ctypes.c_double], "bfsens_index": [ctypes.c_int64]}[base]
    return [*levels, ctypes.POINTER(levels[-1])][stars]


def fortran_type(c_type, is_result):
    base, stars = parse(c_type)
    if is_result and (stars or base == "void"):
        return "type(c_ptr)" if stars else ""
    name = {"void": "type(c_ptr)", "char": "character(kind=c_char)", "int": "integer(c_int)",
            "double": "real(c_double)", "bfsens_index": "integer(bfsens_index)"}.get(base, "type(c_funptr)")
    if is_result:
        return name
    return name + (", value" if stars == (base == "void") else ", read" if "const" in c_type else ", written")


def fortran_signatures():
    found = {}
    interface = r"^ *(\S*) ?(?:function|subroutine) (\w+)\((.*?)\)\s+bind\(c\)\n((?:.*\n)*?) *end"
    for result, name, dummies, body in re.findall(interface, FORTRAN, re.M):
        body = re.sub(r"intent\((in)?out\)", "written", body.replace("intent(in)", "read"))
        types = {dummy: declared for declared, names in re.findall(r"(\S.*) :: (.*)", body)
                 for dummy in re.findall(r"\w+", names)}
        found[name] = [result, *(types[dummy] for dummy in re.findall(r"\w+", dummies))]
    return found


def test_the_library_exports_the_functions_of_the_headers_with_c_linkage():
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", _library.library()._name], text=True)
    assert set(re.findall(r" T (\w+)", symbols)) == {node["mangledName"] for node in FUNCTIONS.values()}


def test_the_generated_files_are_fresh(tmp_path):
    subprocess.run([sys.executable, BINDINGS / "generate.py", tmp_path], check=True)
    files = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")]
    stale = [file for file in files if (tmp_path / file).read_text() != (BINDINGS / file).read_text()]
    assert files and not stale, "Run `make bindings`."


def test_python_declares_every_function_with_its_signature():
    declared = {each.symbol: [each.result.ctype, *(c for _, kind in each.parameters for c in kind.ctypes)]
                for each in vars(_raw).values() if isinstance(each, Function)}
    assert declared == {name: list(map(ctype, signature(node))) for name, node in FUNCTIONS.items()}


def test_python_declares_every_callback_with_its_signature():
    declared = {kind.symbol: kind.ctype for kind in vars(_raw).values() if isinstance(kind, _kinds.Callback)}
    assert declared == {name: ctype(name) for name in CALLBACKS}


def test_python_asks_for_the_right_class_of_handle_and_enumeration():
    for name, node in FUNCTIONS.items():
        given = [each for each in signature(node)[1:] if parse(each) != ("int", 1)]
        wanted = [camel(base) for base in re.findall(r"\w+", " ".join(given))
                  if base in ENUMS or base in HANDLES]
        kinds = [kind for _, kind in getattr(_raw, name.removeprefix("bfsens_")).parameters]
        assert wanted == [kind.members.__name__ if isinstance(kind, _kinds.Choice) else kind.class_name
                          for kind in kinds if isinstance(kind, (_kinds.Choice, _kinds.Given, _kinds.Made))]


@pytest.mark.parametrize("name", ENUMS)
def test_python_has_every_enum_value(name):
    members = getattr(enums, camel(name))
    assert [member.value for member in members] == list(ENUMS[name].values())
    assert all(c_name.endswith(f"_{member.name}") for c_name, member in zip(ENUMS[name], members))
    # Methods stand in for these: `adjoint=`, `Context.statistics`, the fields of a Zero and of a
    # DiagramPoint, and the docstrings of the analyses.
    hidden = ("Side", "Statistic", "ZeroQuantity", "DiagramQuantity", "About", "Trait")
    assert camel(name) in bfsens.__all__ or camel(name) in hidden


def test_python_has_a_class_for_every_handle_and_every_failure():
    assert all(getattr(bfsens, camel(name))._free.symbol == f"{name}_free" for name in HANDLES)
    assert set(errors.BY_STATUS) == set(ENUMS["bfsens_status"].values()) - {0}
    assert {error.__name__ for error in errors.BY_STATUS.values()} <= set(bfsens.__all__)


def test_the_python_classes_use_every_function_and_callback():
    used = {f"bfsens_{node.attr}" for path in (BINDINGS / "python/bfsens").glob("*.py")
            for node in ast.walk(ast.parse(path.read_text()))
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == "raw"}
    assert used | {status_name.symbol} == {*FUNCTIONS, *CALLBACKS}


def test_every_public_python_name_has_a_docstring():
    classes = [each for each in map(vars(bfsens).get, bfsens.__all__) if callable(each)]
    members = [getattr(each, name) for each in classes if hasattr(each, "_free")
               for name in vars(each) if not name.startswith("_")]
    assert members and [each for each in classes + members if not each.__doc__] == []


def test_fortran_declares_every_function_and_callback_with_its_signature():
    wanted = {name: [fortran_type(each, position == 0) for position, each in enumerate(signature(node))]
              for name, node in {**FUNCTIONS, **CALLBACKS}.items()}
    assert fortran_signatures() == wanted


def test_fortran_has_every_enum_value():
    declared = {name: int(value) for name, value in re.findall(r"enumerator :: (\w+) = (\d+)", FORTRAN)}
    assert declared == {name: value for members in ENUMS.values() for name, value in members.items()}
