const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Makes text safe in HTML or XML, between tags or in a quoted attribute. */
export function escapeHtml(text: string): string {
  return String(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

// Only a lone letter takes a subscript, so that a column name such as log_wage or x_1_lag stays as it was typed.
const SUBSCRIPT =
  /(?<=(?:(?<![\p{Script=Latin}_]\d*)[A-Za-z]|(?<!_)\p{Script=Greek})\p{M}*)_(?:\{([^{}]+)\}|([A-Za-z0-9]{1,6}|\p{Script=Greek})(?![A-Za-z0-9_]))/u;

/** Splits `q_T = 1` into the runs `q`, `T` (a subscript) and ` = 1`. */
export function splitSubscripts(text: string): Array<{ text: string; subscript: boolean }> {
  return text
    .split(SUBSCRIPT)
    .map((part, index) => ({ text: part, subscript: index % 3 !== 0 }))
    .filter((run) => run.text);
}

/** Breaks text at spaces into lines of at most `width` characters; a longer word keeps a line to itself. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/[ \t\r\n]+/).filter(Boolean)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A number to so many significant digits, without trailing zeros and with a true minus sign. */
export function shortNumber(value: number, digits = 4): string {
  if (Math.abs(value) === Infinity) return value > 0 ? '∞' : '−∞';
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(digits))).replace(/^-/, '−');
}
