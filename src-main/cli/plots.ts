/** `--plot`: the plots of an answer as files. */
import { extname } from 'node:path';
import type { Flag } from '../../src-shared/analyses/flags.ts';
import { Refusal } from '../../src-shared/basics/refusal.ts';
import type { Plot } from '../../src-shared/figures/plot-figure.ts';
import { writeFile } from '../files.ts';
import { note } from './terminal.ts';

export const PLOT_FLAG: Flag = {
  usage: '--plot <file>',
  description: 'draw the answer into FILE.svg, or as TikZ into FILE.tex; further plots go to FILE-2.svg and so on',
};

export function requirePlotFile(file: unknown): void {
  if (typeof file === 'string' && !/\.(svg|tex)$/i.test(file))
    throw new Refusal(`--plot takes a file whose name ends in .svg or .tex, and not ${file}.`);
}

export async function writePlots(file: string, plots: readonly Plot[]): Promise<void> {
  if (plots.length === 0) return note(`Nothing was written to ${file}, since this answer has no plot.`);
  const { writeSvg } = await import('../../src-shared/figures/drawing.ts');
  const { plotFigure } = await import('../../src-shared/figures/plot-figure.ts');
  const { writeTikz } = await import('../../src-shared/figures/tikz.ts');
  const extension = extname(file);
  const write = extension.toLowerCase() === '.tex' ? writeTikz : writeSvg;
  plots.forEach((plot, at) => {
    const path = at === 0 ? file : `${file.slice(0, -extension.length)}-${at + 1}${extension}`;
    writeFile(path, write(plotFigure(plot)));
    note(`${path}: ${plot.title}`);
  });
}
