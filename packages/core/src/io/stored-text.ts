import type { Warnings } from './batch.js';
import { cleanText, isMissingWord, isNumberText, wordValue, type Cell } from './cells.js';
import { quote } from './options.js';

/**
 * Reads a column that its file declares to be text. It stays text, so that codes such as 01 and 1 keep apart, but
 * missing values and true/false are read as in a CSV file. Warns if it begins with a number.
 */
export function storedTextReader(name: string, warnings: Warnings): (raw: string) => Cell {
  let first = true;
  return (raw) => {
    const text = cleanText(raw);
    if (isMissingWord(text)) return null;
    if (first && isNumberText(text)) {
      const message = `is stored as text, so values such as ${quote(text)} are labels; convert it if they are numbers.`;
      warnings.add(`stored ${name}`, `Column ${quote(name)} ${message}`);
    }
    first = false;
    const value = wordValue(text);
    return typeof value === 'boolean' ? value : text;
  };
}
