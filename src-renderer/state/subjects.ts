/** Which text, under which parameters, something is about. */
import { printValuation, type Subject } from '../../src-shared/language/evaluation/subject.ts';

export function sameSubject(a: Subject, b: Subject): boolean {
  const valuation = ({ parameter }: Subject): string => (parameter ? printValuation(parameter) : '');
  return a.source === b.source && valuation(a) === valuation(b);
}

/** As in "revision 2 with c = 7". */
export function describeSubject({
  parameter,
  run,
  title,
}: Subject & { run?: { revision: number }; title?: string }): string {
  if (title !== undefined) return title;
  return `${run ? `revision ${run.revision}` : 'an earlier text'}${parameter ? ` with ${printValuation(parameter)}` : ''}`;
}
