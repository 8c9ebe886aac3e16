import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError } from '@weak-iv/core';
import { toPdf, toPng } from './render/formats.js';
import { toSvg } from './render/svg.js';
import { toHtml } from './tables/html.js';
import { toLatex } from './tables/latex.js';
import { toMarkdown, toText } from './tables/plain.js';
import type { Figure, Table } from './types.js';

type Formats<T> = Record<string, (item: T) => string | Promise<string | Uint8Array>>;

const FIGURE_FORMATS: Formats<Figure> = {
  '.svg': toSvg,
  '.png': toPng,
  '.pdf': toPdf,
  '.vl.json': (figure) => `${JSON.stringify(figure.spec)}\n`,
};

const TABLE_FORMATS: Formats<Table> = {
  '.tex': toLatex,
  '.md': toMarkdown,
  '.html': (table) => `<!doctype html>\n<meta charset="utf-8">\n${toHtml(table)}`,
  '.txt': toText,
};

async function render<T extends Figure | Table>(item: T, path: string, formats: Formats<T>): Promise<Buffer> {
  const endings = Object.keys(formats);
  const ending = endings.find((candidate) => path.toLowerCase().endsWith(candidate));
  if (ending) return Buffer.from(await formats[ending](item));
  throw new InputError(
    `Cannot save a ${item.kind} as ${path}; end the name with one of ${endings.join(', ')}. For CSV, write toCsv(rows) to a file.`,
  );
}

/** Writes a figure (.svg, .png, .pdf, .vl.json) or a table (.tex, .md, .html, .txt), making its folder if need be. */
export async function save(item: Figure | Table, path: string): Promise<void> {
  if (item?.kind !== 'figure' && item?.kind !== 'table') {
    throw new InputError('save takes a figure or a table, then a file name; for rows, use rowsTable or toCsv.');
  }
  const bytes = await (item.kind === 'figure' ? render(item, path, FIGURE_FORMATS) : render(item, path, TABLE_FORMATS));
  const { default: writeFileAtomic } = await import('write-file-atomic');
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, bytes);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot write ${path} (${code}); choose a file in a folder that you can write to, with room.`);
  }
}
