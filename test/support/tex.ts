/** A real LaTeX, to judge what Dunlin writes for it. */
import { spawnSync } from 'node:child_process';
import { dirname } from 'node:path';
import { test } from 'vitest';
import { scratchFile } from './processes.ts';

export const withTex = test.skipIf(
  spawnSync('kpsewhich', ['tikz.sty']).status !== 0 || spawnSync('pdflatex', ['-v']).error,
);

/** Sets each piece as a paragraph of an `article`, and gives what LaTeX complains of. */
export function complaintsOf(pieces, packages = 'tikz') {
  const body = `\\documentclass{article}\\usepackage{${packages}}\\begin{document}\n${pieces.join('\n\n')}\n\\end{document}\n`;
  const cwd = dirname(scratchFile('figures.tex', `\\tracinglostchars=2\n${body}`));
  const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', '-no-shell-escape', 'figures.tex'], {
    cwd,
    encoding: 'utf8',
  });
  return [...(stdout.match(/^(!|Overfull|Missing character).*/gm) ?? []), ...(status === 0 ? [] : ['failed'])];
}

/** The same, with only the packages that the pieces say they need. */
export function complaintsOfSnippets(pieces) {
  const needs = Map.groupBy(pieces, (piece) => /It needs \\usepackage\{(.*)\}/.exec(piece)[1]);
  return [...needs].flatMap(([packages, same]) => complaintsOf(same, packages));
}
