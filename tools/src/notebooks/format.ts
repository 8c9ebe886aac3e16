// The .ipynb format, version 4.5: https://nbformat.readthedocs.io/en/latest/format_description.html
import { readFile } from 'node:fs/promises';
import { InputError } from '@weak-iv/core';

/** Text, whole or as its lines. */
export type Text = string | string[];

export type Output =
  | { output_type: 'stream'; name: string; text: Text }
  | { output_type: 'display_data' | 'execute_result'; data: Record<string, unknown>; metadata: Record<string, unknown> }
  | { output_type: 'error'; ename: string; evalue: string; traceback: string[] };

export interface Cell {
  cell_type: 'markdown' | 'code' | 'raw';
  source: Text;
  id?: string;
  metadata?: Record<string, unknown>;
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
  metadata?: Record<string, unknown>;
  nbformat?: number;
  nbformat_minor?: number;
}

export const KERNEL_NAME = 'tslab';

const METADATA = {
  kernelspec: { display_name: 'TypeScript', language: 'typescript', name: KERNEL_NAME },
  language_info: {
    codemirror_mode: { mode: 'typescript', name: 'javascript', typescript: true },
    file_extension: '.ts',
    mimetype: 'text/typescript',
    name: 'typescript',
  },
};

export function textOf(text: Text): string {
  return [text].flat().join('');
}

function linesOf(text: Text): string[] {
  return textOf(text).match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export async function readNotebook(path: string): Promise<Notebook> {
  const text = await readFile(path, 'utf8').catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot read the notebook ${path} (${error.code}); check its name.`);
  });
  try {
    const notebook = JSON.parse(text) as Notebook;
    const isText = (source: unknown): boolean => [source].flat().every((line) => typeof line === 'string');
    if (notebook.nbformat === 4 && notebook.cells.every((cell) => isText(cell.source))) return notebook;
  } catch {
    // Whatever is wrong with the file, the advice is the same.
  }
  throw new InputError(`${path} is not a notebook in format 4; open it in Jupyter and save it again.`);
}

/** The text of an .ipynb file. Cell ids, the kernel's name and empty outputs are filled in where they are missing. */
export function serializeNotebook(notebook: Notebook): string {
  const taken = new Set<string>();
  const cells = notebook.cells.map((cell, index) => {
    let id = cell.id && /^[\w-]{1,64}$/.test(cell.id) ? cell.id : `cell-${index + 1}`;
    for (let n = 1; taken.has(id); n++) id = `cell-${index + 1}-${n}`;
    taken.add(id);
    const code = cell.cell_type === 'code';
    const outputs = (cell.outputs ?? []).map((o) => (o.output_type === 'stream' ? { ...o, text: linesOf(o.text) } : o));
    return {
      ...cell,
      id,
      metadata: cell.metadata ?? {},
      source: linesOf(cell.source),
      execution_count: code ? (cell.execution_count ?? null) : undefined,
      outputs: code ? outputs : undefined,
    };
  });
  const metadata = { ...METADATA, ...notebook.metadata };
  return `${JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }, null, 1)}\n`;
}
