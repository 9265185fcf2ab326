"""Reads a JSON list of sources, and prints for each its tree as CPython sees it, or null if it does not compile."""
import ast
import json
import sys
import warnings


class LeftToRight(ast.NodeTransformer):
    """The language reference groups `a or b or c` to the left; CPython's tree makes one list of it."""

    def visit_BoolOp(self, node):
        self.generic_visit(node)
        first = node.values[0]
        if isinstance(first, ast.BoolOp) and type(first.op) is type(node.op):
            node.values[:1] = first.values
        return node


def tree_of(source):
    try:
        compile(source, "case", "exec")
    except SyntaxError:
        return None
    return ast.dump(LeftToRight().visit(ast.parse(source)))


warnings.simplefilter("ignore")
json.dump([tree_of(source) for source in json.load(sys.stdin)], sys.stdout)
