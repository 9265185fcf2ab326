"""Holds `rewrite functions` against CPython's ast. Usage: python3 bench/graph-python-functions.py FOLDER"""
import ast
import collections
import json
import pathlib
import subprocess
import sys
import warnings

BINARY = pathlib.Path(__file__).resolve().parent.parent / "bin" / "rewrite.js"
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


def functions(node, prefix):
    for child in ast.iter_child_nodes(node):
        is_named = isinstance(child, (*FUNCTIONS, ast.ClassDef))
        name = f"{prefix}.{child.name}" if is_named else prefix
        if isinstance(child, FUNCTIONS):
            yield name, min(part.lineno for part in [child, *child.decorator_list]), child.end_lineno
        yield from functions(child, name)


warnings.simplefilter("ignore")
root = pathlib.Path(sys.argv[1])
listing = subprocess.run(["node", BINARY, "functions", "--json", "--no-ignore"], cwd=root, stdout=subprocess.PIPE)
ours = collections.defaultdict(set)
for function in json.loads(listing.stdout)["functions"]:
    ours[function["file"]].add((function["qualifiedName"], function["startLine"], function["endLine"]))

files = total = differing = 0
for path in sorted(root.rglob("*.py")):
    try:
        tree = ast.parse(path.read_bytes())
    except (SyntaxError, ValueError):
        continue
    relative = path.relative_to(root)
    expected = set(functions(tree, ".".join(relative.with_suffix("").parts).removesuffix(".__init__")))
    files += 1
    total += len(expected)
    if difference := expected ^ ours[relative.as_posix()]:
        differing += 1
        print(relative, sorted(difference)[:4])
print(f"{total} functions in {files} files; {differing} files differ")
sys.exit(differing > 0)
