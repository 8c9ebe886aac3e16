import { escapeHtml, splitSubscripts } from '../text.js';
import type { Table } from '../types.js';
import { layoutOf } from './layout.js';

function html(text: string): string {
  return splitSubscripts(text)
    .map((run) => (run.subscript ? `<sub>${escapeHtml(run.text)}</sub>` : escapeHtml(run.text)))
    .join('');
}

/** The table as one `<table>` element, with its title as the caption and its notes in the footer. */
export function toHtml(table: Table): string {
  const { aligns, spans } = layoutOf(table);
  const row = (cells: string[]): string => `<tr>${cells.join('')}</tr>`;
  const groups = spans.map(({ label, count }) =>
    label
      ? `<th scope="colgroup" colspan="${count}" style="text-align:center;border-bottom:1px solid">${html(label)}</th>`
      : '<td></td>',
  );
  const labels = table.columns.map((c, j) => `<th scope="col" style="text-align:${aligns[j]}">${html(c.label)}</th>`);
  const body = table.rows.map((cells) =>
    row(cells.map((c, j) => `<td style="text-align:${aligns[j]}">${html(c)}</td>`)),
  );
  const notes = (table.notes ?? []).map((note) =>
    row([`<td colspan="${aligns.length}" style="text-align:left;white-space:normal">${html(note)}</td>`]),
  );
  // Jupyter's MathJax would read the text between two dollar signs as a formula.
  return `${[
    '<table class="weak-iv tex2jax_ignore mathjax_ignore">',
    ...(table.title ? [`<caption>${html(table.title)}</caption>`] : []),
    `<thead>${spans.length > 0 ? row(groups) : ''}${row(labels)}</thead>`,
    '<tbody>',
    ...body,
    '</tbody>',
    ...(notes.length > 0 ? [`<tfoot>${notes.join('')}</tfoot>`] : []),
    '</table>',
  ].join('\n')}\n`;
}
