import type TypeScript from 'typescript';

/**
 * A cell in a form that tslab compiles correctly. It rewrites every name that an earlier cell declared, but misses the
 * shorthand `{ designs }` and wrongly rewrites the `rows` of `const { rows: mine } = result`. Both then throw.
 */
export function spelledOut(ts: typeof TypeScript, code: string): string {
  const file = ts.createSourceFile('cell.ts', code, ts.ScriptTarget.Latest);
  const edits: { name: TypeScript.Identifier; text: string }[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) {
      edits.push({ name: node.name, text: `${node.name.text}: ${node.name.text}` });
    } else if (ts.isBindingElement(node) && node.propertyName && ts.isIdentifier(node.propertyName)) {
      edits.push({ name: node.propertyName, text: `'${node.propertyName.text}'` });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return edits.reduceRight(
    (cell, { name, text }) => cell.slice(0, name.getStart(file)) + text + cell.slice(name.end),
    code,
  );
}
