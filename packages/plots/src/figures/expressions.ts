/** An array of labels, each of one line or several, in Vega's expression language. That forbids two of JSON's characters. */
export function labelList(labels: ReadonlyArray<string | string[]>): string {
  return JSON.stringify(labels).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}

/** The position among `names` of the text that `expression` gives, or -1. */
export function indexIn(names: readonly string[], expression: string): string {
  return `indexof(${labelList(names)}, ${expression})`;
}
