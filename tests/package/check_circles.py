"""Usage: check_circles.py SOURCE_FOLDER

No file may depend on itself through others. In C, x.c and x.h count as one file. In Python, imports inside
functions and under TYPE_CHECKING count too. And no bfs_ type may be defined in two places.
"""

import ast
import re
import sys
from collections import defaultdict, deque
from pathlib import Path

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)
COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.DOTALL)
DEFINITIONS = [re.compile(pattern, re.MULTILINE) for pattern in (
    r"\b(?:struct|union|enum)\s+(bfs_\w+)\s*\{",
    r"^(?:typedef\b[^;\n]*)?\}\s*(bfs_\w+);",
    r"^typedef\b[^;{(]*\(\s*\*?\s*(bfs_\w+)\s*\)",
    # Any other typedef, unless it only announces a tag of the same name.
    r"^typedef\b(?!\s+(?:struct|union|enum)\s+(?P<tag>\w+)\s+(?P=tag);)"
    r"[^;{(]*?\b(bfs_\w+)\s*(?:[(\[][^;]*)?;")]


def c_files(root):
    return sorted(root.rglob("*.[ch]"))


def includes(root):
    """What each pair of x.c and x.h includes. The search is the compiler's: beside the file, then from the
    command's folder for its clients, or from the root for the library."""
    graph = defaultdict(set)
    for file in c_files(root):
        top = root / "cli" if file.relative_to(root).parts[0] in ("cli", "mpi") else root
        for name in INCLUDE.findall(file.read_text()):
            found = [folder / name for folder in (file.parent, top) if (folder / name).exists()]
            graph[file.with_suffix("")].update(path.resolve().with_suffix("") for path in found[:1])
    return graph


def module_at(path):
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.exists()), None)


def imported(file, node):
    """The modules that one statement loads."""
    package = file.parent
    while (package / "__init__.py").exists():
        package = package.parent
    if isinstance(node, ast.Import):
        return [module_at(package.joinpath(*alias.name.split("."))) for alias in node.names]
    base = (file.parents[node.level - 1] if node.level else package).joinpath(*(node.module or "").split("."))
    if not base.is_dir():
        return [module_at(base)]
    return [module_at(base / alias.name) or module_at(base) for alias in node.names]


def imports(root):
    return {file: {module for node in ast.walk(ast.parse(file.read_text()))
                   if isinstance(node, (ast.Import, ast.ImportFrom))
                   for module in imported(file, node) if module}
            for file in root.rglob("*.py")}


def shortest_circle(graph, start):
    paths, seen = deque([[start]]), {start}
    while paths:
        path = paths.popleft()
        if len(path) > 1 and start in graph.get(path[-1], ()):
            return path
        for following in sorted(graph.get(path[-1], set()) - seen):
            seen.add(following)
            paths.append(path + [following])
    return None


def circles(graph, root):
    found = {}
    for start in sorted(graph):
        if circle := shortest_circle(graph, start):
            found.setdefault(frozenset(circle), circle + [start])
    return ["circle: " + " -> ".join(str(file.relative_to(root)) for file in each) for each in found.values()]


def repeated_types(root):
    places = defaultdict(set)
    for file in c_files(root):
        code = COMMENT_OR_STRING.sub("", file.read_text())
        for pattern in DEFINITIONS:
            for match in pattern.finditer(code):
                places[match[pattern.groups]].add(str(file.relative_to(root)))
    return [f"two meanings: {name} is defined in {' and '.join(sorted(files))}"
            for name, files in sorted(places.items()) if len(files) > 1]


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve(strict=True)
    faults = circles(includes(folder), folder) + circles(imports(folder), folder) + repeated_types(folder)
    sys.exit("\n".join(faults) or 0)
