// All four papers, with the report in Chromium and the tables in LaTeX.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { csvParse } from 'd3-dsv';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { which } from 'zx';
import { WITH_TOOLS, execute, filesIn, scratch, succeeds, weakIv } from './support/cli.mjs';

describe.skipIf(!WITH_TOOLS)('the report of a quick run', () => {
  let results, printed, browser, page;
  const problems = [];
  beforeAll(async () => {
    results = join(scratch(), 'results');
    printed = (
      await succeeds(
        weakIv(scratch(), ['replicate', '--quick', '--out', results], {
          WEAK_IV_CACHE: process.env.WEAK_IV_CACHE ?? '',
        }),
      )
    ).stdout;
    browser = await chromium.launch({
      executablePath: await which('chromium'),
      args: ['--disable-background-networking', '--disable-component-update'],
    });
    page = await (await browser.newContext({ offline: true })).newPage();
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => /^(file|data):/.test(request.url()) || problems.push(request.url()));
    await page.goto(pathToFileURL(join(results, 'index.html')).href);
  }, 800_000);
  afterAll(() => browser?.close());

  it('covers 61 exhibits and every printed entry', () => {
    expect(printed).toMatch(/^All +61 /m);
    const checks = csvParse(readFileSync(join(results, 'checks.csv'), 'utf8'));
    expect(new Set(checks.map(({ id }) => id)).size).toBe(checks.length);
    expect(checks.filter(({ id }) => /^(moreira\/[IV]+|mills\/[ABC])\//.test(id))).toHaveLength(570 + 390);
    expect(checks.filter(({ verdict, reason }) => verdict !== 'reproduced' && reason === '')).toEqual([]);
    for (const path of filesIn(results, /\.(csv|md|tex)$/))
      expect(readFileSync(path, 'utf8'), path).not.toMatch(/NaN|undefined/);
  });

  it('opens offline with the findings first, every image drawn and every link whole', async () => {
    expect(await page.locator('h2').first().innerText()).toBe('Findings');
    expect(await page.locator('.banner').innerText()).toMatch(/^Quick run/);
    expect(await page.locator('body').innerText()).not.toMatch(/NaN|undefined/);
    const widths = await page.$$eval('img', (images) => images.map((image) => image.naturalWidth));
    expect([widths.length > 100, Math.min(...widths) > 200]).toEqual([true, true]);
    const links = await page.$$eval('a:not([href^="#"])', (anchors) => anchors.map((anchor) => anchor.href));
    expect(filesIn(results)).toEqual(expect.arrayContaining([...new Set(links.map((link) => fileURLToPath(link)))]));
    expect(links.filter((link) => link.includes('/notebooks/'))).toHaveLength(6);
    expect(problems).toEqual([]);
  });

  it("shows the one panel of Mills' appendix that the reader picks", async () => {
    const picker = page.locator('.picker').last();
    for (const [name, value] of [
      ['ρ', '0.95'],
      ['k', '20'],
      ['λ/k', '4'],
    ])
      await picker.locator(`input[name="${name}"][value="${value}"]`).check();
    const shown = picker.locator('img:visible');
    expect(await shown.count()).toBe(1);
    expect(Buffer.from((await shown.getAttribute('src')).split(',')[1], 'base64').toString()).toContain(
      'ρ = 0.95, k = 20, λ/k = 4',
    );
  });

  it('fits a phone without scrolling sideways', async () => {
    await page.setViewportSize({ width: 400, height: 800 });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(400);
  });

  it('every table compiles in LaTeX', async () => {
    const folder = scratch();
    const tables = filesIn(results, /\.tex$/).map((path) => `${readFileSync(path, 'utf8')}\\clearpage\n`);
    expect(tables).toHaveLength(15);
    writeFileSync(
      join(folder, 'all.tex'),
      `\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n${tables.join('')}\\end{document}`,
    );
    const { stdout } = await succeeds(
      execute('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', 'all.tex'], folder),
    );
    expect(stdout).toContain('Output written on all.pdf');
    expect(tables.join()).not.toContain('[U+');
  });
});
