import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import { escapeHtml } from '@weak-iv/plots';
import { Marked, type MarkedExtension } from 'marked';
import { textOf, type Cell, type Notebook, type Output, type Text } from './format.js';

const require = createRequire(import.meta.url);

const STYLE = `
body { max-width: 52rem; margin: 2.5rem auto; padding: 0 1rem; font: 17px/1.55 Georgia, serif; color: #1c1c1c; }
h1, h2, h3 { font-family: system-ui, sans-serif; line-height: 1.25; }
h2 { margin-top: 2.2rem; }
a { color: #005a8f; }
code, pre { font: 13.5px/1.45 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
pre { margin: 0.8rem 0; padding: 0.6rem 0.8rem; overflow-x: auto; }
pre.code { background: #f5f6f7; border-left: 3px solid #c9ced3; white-space: pre-wrap; }
pre.stderr { color: #7a3b00; }
.comment { color: #5f6a72; } .string { color: #00684a; } .keyword { color: #332288; } .number { color: #a34500; }
.output { margin: 1rem 0; overflow-x: auto; }
.katex { font-size: 1.08em; } .katex-display { overflow: auto hidden; padding: 2px 0; }
img { max-width: 100%; }
table { border-collapse: collapse; font: 14px/1.4 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
caption { padding-bottom: 0.4rem; font-weight: 600; text-align: left; }
th, td { padding: 0.2rem 0.6rem; }
thead { border-top: 2px solid; border-bottom: 1px solid; } tbody { border-bottom: 2px solid; }
tfoot { color: #555; font-size: 12.5px; }
`;

const KEYWORDS =
  'as async await break case catch class const continue else export false for from function if import in ' +
  'interface let new null of return switch throw true try type typeof undefined while';
const TOKEN = new RegExp(
  [
    /(?<comment>\/\/.*|\/\*[^]*?\*\/)/.source,
    /(?<string>'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`)/.source,
    `(?<keyword>(?<![.\\w$])(?:${KEYWORDS.replaceAll(' ', '|')})(?![\\w$:]))`,
    /(?<number>\b\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?)/.source,
    /[\w$]+|[^]/.source,
  ].join('|'),
  'g',
);

function codeBlock(code: string): string {
  const tokens = [...code.matchAll(TOKEN)].map(({ 0: text, groups = {} }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    return kind ? `<span class="${kind}">${escapeHtml(text)}</span>` : escapeHtml(text);
  });
  return `<pre class="code"><code>${tokens.join('')}</code></pre>`;
}

/** KaTeX's style sheet with its fonts inside. */
function mathStyle(): string {
  const read = (name: string): Buffer => readFileSync(require.resolve(`katex/dist/${name}`));
  return read('katex.min.css')
    .toString()
    .replace(/src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g, (_, font) => {
      return `src:url(data:font/woff2;base64,${read(font).toString('base64')})`;
    });
}

/** Jupyter lets a formula run over the lines of a paragraph, and the KaTeX extension does not. Code is left alone. */
function joinFormulas(markdown: string): string {
  return markdown.replace(/(`+)[^]*?\1|\\\$|(\$\$?)(?:[^$\n]|\n(?!\n))+\2/g, (text, _ticks, dollars) =>
    dollars ? text.replaceAll('\n', ' ') : text,
  );
}

function plain(text: string, kind: string): string {
  return `<pre class="${kind}">\n${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}

function outputHtml(output: Output, markdown: (text: string) => string): string {
  if (output.output_type === 'stream')
    return plain(textOf(output.text), output.name === 'stderr' ? 'stderr' : 'stdout');
  if (output.output_type === 'error') return plain(`${output.ename}: ${output.evalue}`, 'stderr');
  const has = (type: string): boolean => output.data[type] !== undefined;
  const part = (type: string): string => textOf((output.data[type] ?? '') as Text);
  const block = (html: string): string => `<div class="output">${html}</div>`;
  const image = ['image/svg+xml', 'image/png', 'image/jpeg', 'image/gif'].find(has);
  if (image) {
    const base64 = image === 'image/svg+xml' ? Buffer.from(part(image)).toString('base64') : part(image);
    return block(`<img alt="${escapeHtml(part('text/plain'))}" src="data:${image};base64,${escapeHtml(base64)}">`);
  }
  if (has('text/html')) return block(part('text/html'));
  const prose = ['text/markdown', 'text/latex'].find(has);
  return prose ? block(markdown(part(prose))) : plain(part('text/plain'), 'stdout');
}

/** A notebook as one page that needs no network and runs no script. */
export function notebookToHtml(notebook: Notebook): string {
  // KaTeX is loaded only here, because every command imports this file.
  const katex: (options: object) => MarkedExtension = require('marked-katex-extension');
  const marked = new Marked(katex({ nonStandard: true, throwOnError: false, strict: false }));
  const markdown = (text: string): string => marked.parse(joinFormulas(text), { async: false });
  const cellHtml = ({ cell_type: type, source, outputs = [] }: Cell): string[] => {
    if (type === 'markdown') return [markdown(textOf(source))];
    if (type !== 'code' || textOf(source).trim() === '') return [];
    return [codeBlock(textOf(source).trimEnd()), ...outputs.map((output) => outputHtml(output, markdown))];
  };
  const body = notebook.cells.flatMap(cellHtml).join('\n');
  const prose = notebook.cells.filter((cell) => cell.cell_type === 'markdown').map((cell) => textOf(cell.source));
  const title = /^# +(.+)/m.exec(prose.join('\n'))?.[1] ?? 'Notebook';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<title>${escapeHtml(title)}</title>
<style>${body.includes('class="katex') ? mathStyle() : ''}${STYLE}</style>
</head>
<body>
<main>
${body}
</main>
</body>
</html>
`;
}
