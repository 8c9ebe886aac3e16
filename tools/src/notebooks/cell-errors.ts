// What a failing cell tells a reader who knows the mathematics but not TypeScript.
import { format } from 'node:util';

/** Type errors that users of this package make, and their fixes. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/'Promise</, 'Put await before the call that gives this value.'],
  [/'Simulation' is not assignable to .*\[\]'/, 'Pass its rows: result.rows.'],
  [/'string' is not assignable to type 'Test'/, "A test is a value, without quotes: [AR, CLR], from 'weak-iv/core'."],
  [/type 'Estimator'/, "The estimators are '2SLS', 'LIML' and 'Fuller'."],
  [/'string' is not assignable to .*'Data'/, "Open a file with await openDataFile(name), from 'weak-iv/core/io'."],
  [/Cannot find name '(sqrt|log|exp|abs|min|max|sin|cos|pow)'/, 'Write Math. before it, as in Math.sqrt(x).'],
  [/Cannot find name/, 'Import it, or run the cell that defines it.'],
  [/side of an arithmetic operation/, 'Arithmetic does not apply to whole arrays; use x.map((value, i) => ...).'],
];

/** The text for the arguments with which tslab reports a failure: a type error's format, or what was thrown. */
export function describeFailure(args: readonly unknown[]): string {
  const [first] = args;
  if (first instanceof Error && ['InputError', 'RunError'].includes(first.name) && !process.env.WEAK_IV_DEBUG) {
    return `${first.name}: ${first.message}`;
  }
  const text = format(...args);
  const hint = args.length > 1 ? HINTS.find(([pattern]) => pattern.test(text)) : undefined;
  return hint ? `${text}\n  ${hint[1]}` : text;
}
