// An esbuild plugin that compiles `for (const x of array)` to a counting loop, and `const [a, b] = array` to
// `const { 0: a, 1: b } = array`. Until V8 has optimized a function, the originals run the whole iterator protocol, and
// most of a run is spent in such functions. The type checker tells which values are arrays.
import { resolve } from "node:path";
import ts from "typescript";

const { factory } = ts;

export function indexArrays(configPath) {
  const config = ts.getParsedCommandLineOfConfigFile(configPath, {}, ts.sys);
  const program = ts.createProgram(config.fileNames, config.options);
  const compiled = new Map();
  return {
    name: "index-arrays",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const file = program.getSourceFile(resolve(path).replaceAll("\\", "/"));
        if (file && !compiled.has(path)) compiled.set(path, withIndexes(file, program.getTypeChecker()));
        return file && { contents: compiled.get(path), loader: "ts" };
      });
    },
  };
}

function withIndexes(file, checker) {
  const isArray = (node) => {
    const type = checker.getTypeAtLocation(node);
    return !(type.flags & ts.TypeFlags.Any) && checker.isArrayLikeType(type);
  };
  let loops = 0;
  const transformer = (context) => {
    const visit = (original) => {
      const node = ts.visitEachChild(original, visit, context);
      if (ts.isArrayBindingPattern(node) && !node.elements.some((each) => each.dotDotDotToken)) {
        const value = ts.isVariableDeclaration(original.parent) && original.parent.initializer;
        return isArray(value || original) ? byIndex(node) : node;
      }
      const isPlainLoop =
        ts.isForOfStatement(node) && !node.awaitModifier && ts.isVariableDeclarationList(node.initializer);
      return isPlainLoop && isArray(original.expression) ? counting(node, loops++) : node;
    };
    return (root) => ts.visitNode(root, visit);
  };
  return ts.createPrinter().printFile(ts.transform(file, [transformer]).transformed[0]);
}

function byIndex({ elements }) {
  return factory.createObjectBindingPattern(
    elements.flatMap(({ name, initializer }, index) =>
      name
        ? factory.createBindingElement(undefined, factory.createNumericLiteral(index), name, initializer)
        : [],
    ),
  );
}

/** Like an iterator, it reads the length anew in each turn, since some loops add to their array. */
function counting({ initializer, expression, statement }, number) {
  const [array, index] = ["$array", "$index"].map((name) => factory.createIdentifier(name + number));
  const declaring = (...pairs) =>
    factory.createVariableDeclarationList(
      pairs.map(([name, value]) => factory.createVariableDeclaration(name, undefined, undefined, value)),
      ts.NodeFlags.Let,
    );
  const item = declaring([
    initializer.declarations[0].name,
    factory.createElementAccessExpression(array, index),
  ]);
  return factory.createForStatement(
    declaring([array, expression], [index, factory.createNumericLiteral(0)]),
    factory.createLessThan(index, factory.createPropertyAccessExpression(array, "length")),
    factory.createPostfixIncrement(index),
    factory.createBlock([factory.createVariableStatement(undefined, item), statement]),
  );
}
