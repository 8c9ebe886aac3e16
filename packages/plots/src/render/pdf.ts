import { buffer } from 'node:stream/consumers';
import { fontFile } from './fonts.js';
import { sizeOf } from './svg.js';

const POINTS_PER_PIXEL = 0.75;

/** A vector PDF cropped to the figure, with its fonts embedded. */
export async function pdfOf(svg: string, title: string): Promise<Uint8Array> {
  const [{ default: Document }, { default: draw }] = await Promise.all([import('pdfkit'), import('svg-to-pdfkit')]);
  const { width, height } = sizeOf(svg);
  const document = new Document({
    size: [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL],
    margin: 0,
    font: fontFile('regular'),
    info: { Title: title, Creator: 'weak-iv', CreationDate: new Date(0) },
  });
  // PDFKit needs a date, from which it makes the file's id, but writes only what it can enumerate.
  Object.defineProperty(document.info, 'CreationDate', { enumerable: false });
  draw(document, svg, 0, 0, { fontCallback: (_family, bold) => fontFile(bold ? 'bold' : 'regular') });
  document.end();
  return buffer(document);
}
