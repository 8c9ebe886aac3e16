// The frame and the parts that both reports are made of. A page needs no network: its figures are inside it.
import { escapeHtml, toHtml } from '@weak-iv/plots';
import { DEFAULT_DRAWS, QUICK_DRAWS } from '@weak-iv/sims/runner';
import type { View } from '../replicate/selection.js';
import type { Files } from '../results/folder.js';
import { type Request, codeVersion } from '../results/manifest.js';

const STYLE = `
body { font: 17px/1.5 Georgia, 'DejaVu Serif', serif; color: #1a1a1a; background: #fff; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, h3, h4, summary, nav, table, fieldset, .files, .banner { font-family: system-ui, 'DejaVu Sans', sans-serif; }
h2 { margin-top: 3rem; border-bottom: 1px solid #bbb; }
h4 { margin-bottom: 0.3rem; }
p, li { max-width: 48rem; }
a { color: #0b5394; }
nav a { margin-right: 1rem; }
.banner { background: #fff3cd; border: 1px solid #b8860b; padding: 0.6rem 1rem; max-width: none; }
.scroll { overflow-x: auto; }
table { font-size: 12.5px; border-collapse: collapse; }
caption { text-align: left; font-weight: bold; font-size: 14px; padding-bottom: 0.4rem; }
th, td { padding: 0.1rem 0.4rem; }
thead { border-top: 2px solid; border-bottom: 1px solid; }
tbody { border-bottom: 2px solid; }
figure tbody td { white-space: nowrap; }
figure tbody tr:nth-child(even) { background: #f4f4f4; }
tfoot td { color: #595959; padding: 0.2rem 0 0; max-width: 0; }
.checks { width: 100%; }
.checks th, .checks td { text-align: left; vertical-align: top; padding: 0.3rem 0.5rem; border-bottom: 1px solid #ddd; }
.checks .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.checks small { color: #595959; overflow-wrap: anywhere; }
.differs { color: #a63603; font-weight: bold; } .explained { color: #0b5394; } .not-checkable { color: #595959; white-space: nowrap; }
figure { margin: 2rem 0; }
figure img { max-width: 100%; height: auto; }
.files { font-size: 13px; color: #595959; }
summary { cursor: pointer; margin: 0.8rem 0; }
fieldset { display: inline-block; border: 1px solid #bbb; margin: 0 0.5rem 0.5rem 0; }
fieldset label { margin-right: 0.6rem; }
`;

export function page(title: string, request: Request, body: string): string {
  const few = request.quick ? QUICK_DRAWS : request.drawsFlag;
  const banner =
    few !== null && few < DEFAULT_DRAWS
      ? `<p class="banner"><strong>${request.quick ? 'Quick run' : 'Few draws'}.</strong> Simulated numbers here rest on ${few.toLocaleString('en-US')} draws. Their errors are wide, so verdicts are lenient. Do not cite them.</p>`
      : '';
  const { version, sha256 } = codeVersion();
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>${escapeHtml(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeHtml(title)}</h1>${banner}
${body}
<p class="files">Made by weak-iv ${version} (code ${sha256.slice(0, 12)}) with seed ${escapeHtml(request.seed)}. The <a href="manifest.json">manifest</a> records the run, and <code>weak-iv verify</code> repeats it.</p>
</body></html>
`;
}

/** As an image, so that its text, styles and ids cannot reach the page. */
export function image(svg: string, description: string): string {
  return `<img alt="${escapeHtml(description)}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}">`;
}

export function fileLinks(files: Files, stem: string): string {
  const formats = ['csv', 'tex', 'md', 'pdf', 'png', 'svg', 'vl.json'].filter((format) =>
    files.has(`${stem}.${format}`),
  );
  return formats.map((format) => `<a href="${escapeHtml(encodeURI(`${stem}.${format}`))}">${format}</a>`).join(' · ');
}

/** A figure or table with links to its files. */
export function exhibitBlock(files: Files, stem: string, view: View, note = ''): string {
  const content =
    view.kind === 'table'
      ? `<div class="scroll">${toHtml(view)}</div>`
      : image(String(files.get(`${stem}.svg`)), view.title);
  const id = `${stem.replace('/', '-')}`;
  return `<figure id="${escapeHtml(id)}">${content}<figcaption class="files">${note}${fileLinks(files, stem)}</figcaption></figure>`;
}
