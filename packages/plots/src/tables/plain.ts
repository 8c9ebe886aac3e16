import { wrap } from '../text.js';
import type { Table } from '../types.js';
import { layoutOf, lengthOf, oneLine, pad, widthsOf } from './layout.js';

const GAP = '  ';

/** The table in aligned columns, for a terminal. */
export function toText(table: Table): string {
  const { aligns, spans } = layoutOf(table);
  const [head, ...body] = [table.columns.map((column) => column.label), ...table.rows].map((row) => row.map(oneLine));
  const widths = widthsOf([head, ...body]);
  const across = (first: number, count: number): number =>
    widths.slice(first, first + count).reduce((sum, width) => sum + width + GAP.length, -GAP.length);
  for (const { label, first, count } of spans) widths[first] += Math.max(0, lengthOf(label) - across(first, count));

  const line = (row: string[]): string => row.map((cell, j) => pad(cell, widths[j], aligns[j])).join(GAP);
  const total = across(0, widths.length);
  const groups = [
    spans.map(({ label, first, count }) => pad(oneLine(label), across(first, count), 'center')).join(GAP),
    spans.map(({ label, first, count }) => (label ? '-' : ' ').repeat(across(first, count))).join(GAP),
  ];
  const notes = (table.notes ?? []).flatMap((note) => wrap(oneLine(note), Math.max(80, total)));
  return [
    ...(table.title ? [oneLine(table.title), ''] : []),
    ...(spans.length > 0 ? groups : []),
    line(head),
    '-'.repeat(total),
    ...body.map(line),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ]
    .map((text) => `${text.trimEnd()}\n`)
    .join('');
}

function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|~&$]/g, '\\$&');
}

/** The table in GitHub's Markdown. That has no spanning headers, so a group goes before each of its labels. */
export function toMarkdown(table: Table): string {
  const { aligns } = layoutOf(table);
  const labels = table.columns.map(({ group, label }) => [group, label].filter(Boolean).join(': '));
  const [head, ...body] = [labels, ...table.rows].map((row) => row.map(escapeMarkdown));
  const widths = widthsOf([head, ...body]).map((width) => Math.max(3, width));
  const line = (row: string[]): string => `| ${row.map((cell, j) => pad(cell, widths[j], aligns[j])).join(' | ')} |`;
  const rule = aligns.map(
    (a, j) => (a === 'right' ? '-' : ':') + '-'.repeat(widths[j] - 2) + (a === 'left' ? '-' : ':'),
  );
  // A note must not open a heading or a list.
  const notes = (table.notes ?? []).map((note) =>
    escapeMarkdown(note.trim()).replace(/^(\d*)([#+-]|[.)](?= ))/, '$1\\$2'),
  );
  const title = table.title.trim() ? [`**${escapeMarkdown(table.title.trim())}**`] : [];
  return `${[...title, [head, rule, ...body].map(line).join('\n'), ...notes].join('\n\n')}\n`;
}
