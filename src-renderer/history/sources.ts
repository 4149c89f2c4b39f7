/** Where a history comes from: a counterexample, a random run, a file, or what is saved with the project. */
import { startOf } from '../../src-shared/answers/verification.ts';
import type { AttachmentContent } from '../../src-shared/api.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { readHistory } from '../../src-shared/formats/history-json.ts';
import { historyOfRun } from '../../src-shared/history/runs.ts';
import { printProtocol } from '../../src-shared/language/syntax/printer.ts';
import type { Counts } from '../../src-shared/protocol/configuration.ts';
import { beginningOf, printBeginning } from '../run/beginnings.ts';
import { failingRuns } from '../run/failures.ts';
import type { Analysis } from '../state/analysis.ts';
import { evaluate } from '../state/evaluation.ts';
import { readProtocol } from '../state/protocols.svelte.ts';
import type { ShownHistory } from '../state/session.svelte.ts';
import { sameSubject } from '../state/subjects.ts';
import type { Shown } from '../state/verifier.svelte.ts';
import type { Derivation } from './derivations.ts';

export async function fromText({
  name,
  source,
  data,
}: Pick<AttachmentContent, 'name' | 'source' | 'data'>): Promise<ShownHistory> {
  const protocol = await readProtocol({ source });
  return { title: name, source, protocol, history: readHistory(data, protocol) };
}

export async function fromRandomRun(source: string, input: Counts, steps: number, seed: number): Promise<ShownHistory> {
  const protocol = await readProtocol({ source });
  const beginning = beginningOf(protocol, input);
  const { agents } = startOf(protocol, beginning);
  const { history, ended } = await evaluate('randomRun', [protocol, agents, steps, seed]);
  const cut = ended ? '' : `, cut off after ${counted(history.length - 1, 'step')}`;
  return { title: `Random run, ${printBeginning(beginning)}${cut}`, source, protocol, history };
}

/** The counterexample to the predicate, or else to the first check that has one. */
export function failureOf(shown: Shown | undefined): { moves: boolean; open(): Promise<ShownHistory> } | undefined {
  const check = shown?.result.counterexample ? undefined : shown?.result.checks?.find((each) => each.counterexample);
  const failure = (check ?? shown?.result)?.counterexample;
  if (!shown || !failure) return undefined;
  const { steps, loop = [], cycle = [] } = failure;
  return {
    moves: steps.length + cycle.length > 0 || loop.some(({ idle }) => !idle),
    async open() {
      const [{ trail }] = failingRuns(shown, await readProtocol(shown));
      const { title, source, parameter, protocol, start } = trail;
      return { title, source, parameter, protocol, history: historyOfRun({ ...trail, start: start.agents }) };
    },
  };
}

/** What a construction made of a history. It may no longer be a counterexample, so its title says only what it came from. */
export function resultOf(shown: ShownHistory, { label, sheet }: Derivation): ShownHistory {
  return { ...shown, title: `${label}, from: ${shown.title.replace(/^[\w ]+, from: /, '')}`, history: sheet.history };
}

/** Whether the history's protocol is that of the text, which a comment or a change of layout leaves as it is. */
export function isOfText(shown: ShownHistory, analysis: Analysis | undefined): boolean {
  if (!analysis) return false;
  if (sameSubject(shown, analysis)) return true;
  const protocol = analysis.drawn?.document.protocol;
  return (
    protocol?.rules.length === shown.protocol.rules.length && printProtocol(protocol) === printProtocol(shown.protocol)
  );
}

/** The protocol is stored written out where the history belongs to a value of a sweep. */
export function toAttachment({ source, parameter, protocol, history }: ShownHistory, name: string): AttachmentContent {
  return { kind: 'history', name, source: parameter ? printProtocol(protocol) : source, data: JSON.stringify(history) };
}
