/** What a drawing loses as TikZ, for a warning. */
import { unique } from '../basics/collections.ts';
import { listed } from '../basics/wording.ts';
import type { Drawing } from './drawing.ts';
import { missingInTex } from './tex-text.ts';
import { LEGIBLE, tikzScale } from './tikz.ts';

export function lostCharacters(missing: readonly string[]): string[] {
  return missing.length > 0
    ? [`the characters that LaTeX's own fonts lack (${listed(unique(missing))} show as code points)`]
    : [];
}

export function lostInTikz(drawing: Drawing): string[] {
  const missing = drawing.shapes.flatMap((shape) => (shape.kind === 'text' ? missingInTex(shape.text) : []));
  const scale = tikzScale(drawing);
  return [
    ...lostCharacters(missing),
    ...(scale < LEGIBLE ? [`legible text (to fit a page, the figure is shrunk to ${Math.round(100 * scale)}%)`] : []),
  ];
}
