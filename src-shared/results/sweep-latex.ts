/** A sweep's table, for a paper. */
import { nameMath } from '../figures/tex-names.ts';
import { escapeTex } from '../figures/tex-text.ts';
import { valuationPairs } from '../language/evaluation/subject.ts';
import { outcomeOf, remarkWords } from './outcome.ts';
import { gridOf, MEASURES, sweepCaption, type Point } from './sweep-figures.ts';
import type { Question } from '../answers/verification.ts';
import { snippet, tableTex } from '../latex/layout.ts';

const SHOWN = [MEASURES.states, MEASURES.rules, MEASURES.time];

export function sweepLatex(all: readonly Point[], question: Question): string {
  const { points } = gridOf(all);
  const parameters = valuationPairs(points[0].sweep).map(([name]) => `$${nameMath(name)}$`);
  const remarks = points.map((point) =>
    [point.failingInput && 'fails on', remarkWords(point)].filter(Boolean).join(' '),
  );
  const remarked = remarks.some(Boolean);
  const { tex, packages } = tableTex({
    title: escapeTex(sweepCaption(points, question)),
    alignment: `${'r'.repeat(parameters.length)}lrrrl`,
    heading: [...parameters, 'Verdict', ...SHOWN.map(({ title }) => title), ...(remarked ? ['Remark'] : [])],
    rows: points.map((point, at) => [
      ...valuationPairs(point.sweep).map(([, value]) => `$${value}$`),
      ...[outcomeOf(point), ...SHOWN.map(({ text }) => text(point)), ...(remarked ? [remarks[at]] : [])].map((text) =>
        escapeTex(text).replaceAll(' = ', '~=~'),
      ),
    ]),
  });
  return snippet([tex], packages);
}
