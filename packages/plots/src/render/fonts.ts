import { createRequire } from 'node:module';
import type { Font } from 'fontkit';

export type Weight = 'regular' | 'bold';

/** The width of plain text at a font size of 1. */
export type Measure = (text: string, weight: Weight) => number;

export function fontFile(weight: Weight): string {
  const name = weight === 'bold' ? 'DejaVuSansCondensed-Bold' : 'DejaVuSansCondensed';
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}

let measure: Promise<Measure> | undefined;

/** Measures with the fonts that are drawn. Kerning is left out: it is slow, and only ever gains a pixel or two. */
export function loadMeasure(): Promise<Measure> {
  return (measure ??= import('fontkit').then(({ openSync }) => {
    const fonts = { regular: openSync(fontFile('regular')) as Font, bold: openSync(fontFile('bold')) as Font };
    return (text, weight) => {
      const font = fonts[weight];
      let width = 0;
      for (const character of text) width += font.glyphForCodePoint(character.codePointAt(0)!).advanceWidth;
      return width / font.unitsPerEm;
    };
  }));
}
