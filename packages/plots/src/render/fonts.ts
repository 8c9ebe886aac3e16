import { createRequire } from 'node:module';
import type { Font } from 'fontkit';

export type Weight = 'regular' | 'bold';

export function fontFile(weight: Weight): string {
  const name = weight === 'bold' ? 'DejaVuSansCondensed-Bold' : 'DejaVuSansCondensed';
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}

let fonts: Promise<Record<Weight, Font>> | undefined;

/** The fonts, parsed once: parsing them for each PDF took half of its time. */
export function loadFonts(): Promise<Record<Weight, Font>> {
  return (fonts ??= import('fontkit').then(({ openSync }) => ({
    regular: openSync(fontFile('regular')) as Font,
    bold: openSync(fontFile('bold')) as Font,
  })));
}

/** The width of text at a font size of 1. Kerning is left out: it is slow, and only ever gains a pixel or two. */
export function measure(font: Font, text: string): number {
  let width = 0;
  for (const character of text) width += font.glyphForCodePoint(character.codePointAt(0)!).advanceWidth;
  return width / font.unitsPerEm;
}
