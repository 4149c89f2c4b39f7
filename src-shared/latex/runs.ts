/** Runs as tables of steps, for a paper. */
import type { LoopStep } from '../answers/verification.ts';
import { grouped } from '../basics/wording.ts';
import { nameMath } from '../figures/tex-names.ts';
import { escapeTex } from '../figures/tex-text.ts';
import { fire, type Configuration, type Counts } from '../protocol/configuration.ts';
import { kindOf } from '../protocol/protocol.ts';
import { COMMA } from './formulas.ts';
import { paragraph, snippet, tableTex } from './layout.ts';

/** `further` are more meetings that change nothing, folded into this one. */
type ShownStep = LoopStep & { readonly further?: readonly (readonly [number, number])[] };

export interface ShownRun {
  readonly title: string;
  readonly start: Configuration;
  readonly steps: readonly ShownStep[];
  /** The steps from this one on repeat for ever. */
  readonly loopFrom?: number;
  /** Those steps are only one of the ways in which the run can go on. */
  readonly cyclic?: boolean;
  /** The state of each agent where the loop begins, if its steps say who meets. */
  readonly named?: readonly string[];
}

function multisetMath(counts: Counts): string {
  const entries = Object.entries(counts).map(
    ([name, count]) => (count === 1 ? '' : `${count} \\cdot `) + nameMath(name),
  );
  return `\\{${entries.join(COMMA)}\\}`;
}

function stepTex(step: ShownStep): string {
  const [pre, post] = [step.pre, step.post].map((side) => side.map(nameMath));
  const times = step.times > 1 ? ` (${grouped(step.times)} times)` : '';
  if (step.crash) return `$${pre.join(COMMA)}$ crashes${times}`;
  const label = step.name === undefined ? '' : `$${nameMath(step.name)}$: `;
  const kind = kindOf(step);
  const message = kind === 'send' ? `${post[1]}{+}` : kind === 'receive' && `${pre[1]}{-}`;
  const rule = message
    ? `${pre[0]} \\xrightarrow{${message}} ${post[0]}`
    : `${pre.join(COMMA)} \\to ${post.join(COMMA)}`;
  const pairs = step.agents && [step.agents, ...(step.further ?? [])].map((pair) => pair.join(' and '));
  return `${step.idle ? 'no change' : `${label}$${rule}$`}${times}${pairs ? ` (agents ${pairs.join('; ')})` : ''}`;
}

function runTable({ title, start, steps, loopFrom, cyclic }: ShownRun): ReturnType<typeof tableTex> {
  const pooled = Object.keys(start.pool).length > 0 || steps.some((step) => kindOf(step) === 'send' && !step.crash);
  const cells = ({ agents, pool }: Configuration): string[] =>
    [agents, ...(pooled ? [pool] : [])].map((counts) => `$${multisetMath(counts)}$`);
  const rows: (string | string[])[] = [['', 'start', ...cells(start)]];
  let current = start;
  steps.forEach((step, at) => {
    if (at === loopFrom)
      rows.push(`\\emph{${cyclic ? 'From here, this can go on for ever:' : 'Then, over and over:'}}`);
    current = fire(current, step, step.times);
    rows.push([String(at + 1), stepTex(step), ...cells(current)]);
  });
  return tableTex({
    title: escapeTex(title),
    alignment: 'rlll',
    heading: ['', 'Step', 'Agents', ...(pooled ? ['Messages'] : [])],
    rows,
  });
}

export function runsLatex(runs: readonly ShownRun[]): string {
  const tables = runs.map(runTable);
  return snippet(
    runs.flatMap(({ named }, at) => [
      tables[at].tex,
      ...(named
        ? [paragraph(`Where the loop begins, agents 1 to ${named.length} are in $${named.map(nameMath).join(COMMA)}$.`)]
        : []),
    ]),
    tables.flatMap(({ packages }) => packages),
  );
}
