// results/index.html: a referee's report. Findings first, then for each paper what fails, what holds, and the exhibits.
import { type Table, escapeHtml, toHtml } from '@weak-iv/plots';
import { countVerdicts } from '@weak-iv/sims';
import { VERDICTS } from '@weak-iv/sims/runner';
import type { FiledCheck, Replicated } from '../replicate/compute.js';
import { paperIds } from '../replicate/selection.js';
import type { Files } from '../results/folder.js';
import type { Request } from '../results/manifest.js';
import { exhibitBlock, page } from './page.js';
import { PICKER_SCRIPT, pickerBlock, pickersOf } from './picker.js';

export interface Report {
  readonly request: Request;
  readonly papers: readonly Replicated[];
  readonly files: Files;
  readonly panels: ReadonlyMap<string, string>;
  readonly notebooks: readonly string[];
}

const METHOD = `<h2 id="method">What was checked, and how</h2>
<p>Each printed table entry and each checkable sentence was recomputed under the design as its paper describes it, and judged by one rule fixed beforehand. The papers' figures were not available as data, so they are redrawn, and checked through what the text says about them. Every check is a row of <a href="checks.csv">checks.csv</a>.</p>
<ul>
<li><span class="reproduced">reproduced</span>: within 3.5 standard errors, counting the paper's simulation error, ours and rounding. Near 0 and 100% an exact binomial bound is used, and for Mills' critical values a tolerance of 0.025.</li>
<li><span class="explained">explained</span>: not so, but a named, computed alternative accounts for it. Both numbers are shown.</li>
<li><span class="differs">differs</span>: neither. A misprint may be that of the scan we read, and not the author's.</li>
<li><span class="not-checkable">not-checkable</span>: the paper does not give enough to check it.</li>
</ul>`;

export function verdictTable(papers: readonly Replicated[]): Table {
  const line = (name: string, exhibits: number, checks: readonly FiledCheck[]): string[] => {
    const counts = countVerdicts(checks);
    return [name, ...[exhibits, counts.all, ...VERDICTS.map((verdict) => counts[verdict])].map(String)];
  };
  const own = ({ outputs }: Replicated): number => outputs.filter(({ exhibit }) => !exhibit.extension).length;
  const total = line(
    'All',
    papers.reduce((sum, paper) => sum + own(paper), 0),
    papers.flatMap(({ checks }) => checks),
  );
  return {
    kind: 'table',
    title: 'Verdicts',
    columns: ['paper', 'exhibits', 'checks', ...VERDICTS].map((label) => ({ label })),
    rows: [
      ...papers.map((paper) => line(paper.paper.title, own(paper), paper.checks)),
      ...(papers.length > 1 ? [total] : []),
    ],
  };
}

function number(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined) return '';
  const rounded = Number(value.toPrecision(digits));
  return (rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential(0) : String(rounded)).replace(/^-/, '−');
}

/** Escaped, with q_T and ρ_uv given their subscripts. */
function prose(text: string): string {
  return escapeHtml(text).replace(/(?<!\p{L})(\p{L})_(\p{L}+)/gu, '$1<sub>$2</sub>');
}

function checksTable(checks: readonly FiledCheck[]): string {
  const rows = checks.map(({ id, exhibit, printed, computed, se, verdict, alternative, reason }) => {
    const numbers = [number(printed), number(computed) + (se ? ` (${number(se, 2)})` : ''), number(alternative)];
    return `<tr><td>${prose(reason)}<br><small>${escapeHtml(`${exhibit} · ${id}`)}</small></td>${numbers.map((text) => `<td class="number">${text}</td>`).join('')}<td class="${verdict}">${verdict}</td></tr>`;
  });
  const head = ['paper', 'computed (se)', 'alternative'].map((label) => `<th class="number">${label}</th>`).join('');
  return `<div class="scroll"><table class="checks"><thead><tr><th>check</th>${head}<th>verdict</th></tr></thead><tbody>${rows.join('\n')}</tbody></table></div>`;
}

function paperSection(replicated: Replicated, { files, panels, notebooks }: Report): string {
  const { paper, outputs, checks, claims } = replicated;
  const entries = checks.filter((check) => !claims.includes(check));
  const failing = [
    ...claims.filter(({ verdict }) => verdict !== 'reproduced'),
    ...entries.filter(({ verdict }) => verdict === 'differs'),
  ];
  const folded = (summary: string, list: readonly FiledCheck[]): string =>
    list.length > 0 ? `<details><summary>${summary} (${list.length})</summary>${checksTable(list)}</details>` : '';
  const blocks = (extension: boolean): string[] =>
    outputs
      .filter(({ exhibit }) => !exhibit.picker && !!exhibit.extension === extension)
      .map(({ exhibit, view }) =>
        exhibitBlock(files, `${paper.id}/${exhibit.id}`, view, extension ? 'Not in the paper. ' : ''),
      );
  const notebook = notebooks.includes(paper.id) ? ` <a href="notebooks/${paper.id}.html">Read the notebook.</a>` : '';
  return [
    `<h2 id="${paper.id}">${escapeHtml(paper.title)}</h2><p>${escapeHtml(paper.citation)}${notebook}</p>`,
    failing.length > 0 ? `<h3>What does not reproduce, and why</h3>${checksTable(failing)}` : '',
    folded(
      'Table entries that are explained',
      entries.filter(({ verdict }) => verdict === 'explained'),
    ),
    folded(
      'Claims that reproduce',
      claims.filter(({ verdict }) => verdict === 'reproduced'),
    ),
    '<h3>Exhibits</h3>',
    ...blocks(false),
    ...pickersOf(replicated).map((picker) => pickerBlock(picker, panels, files)),
    ...(blocks(true).length > 0 ? ['<h3>Extensions</h3>', ...blocks(true)] : []),
  ].join('\n');
}

export function replicationReport(report: Report): string {
  const { request, papers, notebooks } = report;
  const only = request.command === 'replicate' ? request.only : [];
  const scope =
    only.length > 0 || papers.length < paperIds().length
      ? `<p class="banner">This run covers only ${escapeHtml([...only, ...papers.map(({ paper }) => paper.title)].join(only.length > 0 ? ', ' : ' and '))}.</p>`
      : '';
  const findings = papers.map(({ paper, checks }) => {
    const sentences = paper.findings(checks).map((sentence) => `<li>${prose(sentence)}</li>`);
    return `<h4><a href="#${paper.id}">${escapeHtml(paper.title)}</a></h4><ul>${sentences.join('')}</ul>`;
  });
  const tutorials = notebooks.filter((name) => !papers.some(({ paper }) => paper.id === name));
  return page(
    'Inference with weak instruments: what reproduces',
    request,
    [
      scope,
      '<h2 id="findings">Findings</h2>',
      `<div class="scroll">${toHtml(verdictTable(papers))}</div>`,
      ...findings,
      METHOD,
      ...papers.map((paper) => paperSection(paper, report)),
      ...(tutorials.length > 0
        ? [
            '<h2>Further notebooks</h2>',
            `<nav>${tutorials.map((name) => `<a href="notebooks/${name}.html">${name}</a>`).join('')}</nav>`,
          ]
        : []),
      PICKER_SCRIPT,
    ].join('\n'),
  );
}
