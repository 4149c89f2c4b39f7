/** Which text, under which parameters, something is about. */
import { printSetting, type Subject } from '../../src-shared/language/evaluation/subject.ts';

export function sameSubject(a: Subject, b: Subject): boolean {
  const setting = ({ parameter }: Subject): string => (parameter ? printSetting(parameter) : '');
  return a.source === b.source && setting(a) === setting(b);
}

/** As in "revision 2 with c = 7". */
export function describeSubject({ parameter, run }: Subject & { run?: { revision: number } }): string {
  return `${run ? `revision ${run.revision}` : 'an earlier text'}${parameter ? ` with ${printSetting(parameter)}` : ''}`;
}
