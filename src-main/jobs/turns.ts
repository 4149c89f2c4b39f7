/**
 * Shares the time of a verification. Claims take turns, since each may keep every core busy. Each gets an equal part of
 * the time that is left, and one that has used up its part gets another turn if the others leave it a longer one.
 * Checks that share a search take one turn together, and part only where their conjunction fails or stays open.
 */
import { DEFAULT_SECONDS } from '../../src-shared/analyses/options.ts';
import type { Unrefuted } from '../../src-shared/answers/verification.ts';
import { sum } from '../../src-shared/basics/collections.ts';
import type { Unfinished } from '../../src-shared/basics/limits.ts';
import { counted } from '../../src-shared/basics/wording.ts';
import { STOPPED, timeLimitReason } from '../engine/model/budget.ts';
import type { LaneAnswer } from '../engine/verify/lanes.ts';
import type { Goal, Plan, Race } from '../engine/verify/plan.ts';
import type { Finish } from './race.ts';
import type { JobOptions } from './runner.ts';

export type Racer = (race: Race, goal: Goal, options: JobOptions) => Promise<Finish>;

interface Turn {
  /** Checks, by their positions. The position after the last check stands for the outputs. */
  readonly claims: readonly number[];
  /** For a second turn: the seconds that were too few. */
  readonly spent?: number;
}

/** However many claims wait, a turn is long enough to decide something: these seconds, or this part of a short limit. */
const SHORTEST_TURN = { seconds: 2, part: 1 / 4 };
/** A second turn starts afresh, so it must be this much longer than the first. */
const WORTH_REPEATING = 1.2;
/** A larger conjunction is halved after a failure, so that many failures do not each pay for all of it. */
const LARGEST_RETRIED = 16;

function alone(claims: readonly number[]): Turn[] {
  return claims.map((claim) => ({ claims: [claim] }));
}

/** What is to be asked next about checks whose conjunction has failed. */
function parted(claims: readonly number[], suspects: readonly number[] = []): Turn[] {
  if (suspects.length === 0) return alone(claims);
  const suspected = new Set(suspects);
  const rest = claims.filter((claim) => !suspected.has(claim));
  const half = rest.length > LARGEST_RETRIED ? Math.ceil(rest.length / 2) : rest.length;
  const groups = [rest.slice(0, half), rest.slice(half)].filter((group) => group.length > 0);
  return [...alone(suspects), ...groups.map((group) => ({ claims: group }))];
}

class Turns {
  bytes = 0;
  readonly answers: LaneAnswer[] = [];
  readonly #plan: Plan;
  readonly #racer: Racer;
  readonly #options: JobOptions;
  readonly #since: number;
  readonly #seconds: number;
  readonly #waiting: Turn[];
  /** For each claim, how far a shared search found it right. */
  readonly #checkedUpTo: number[] = [];

  constructor(plan: Plan, racer: Racer, options: JobOptions) {
    this.#plan = plan;
    this.#racer = racer;
    this.#options = options;
    this.#since = options.since ?? Date.now();
    this.#seconds = options.seconds ?? DEFAULT_SECONDS;
    const { checks, shared, outputs } = plan;
    const turns = shared ? shared.groups.map((claims) => ({ claims })) : alone([...checks.keys()]);
    this.#waiting = [...turns, ...alone(outputs ? [checks.length] : [])];
  }

  async play(): Promise<void> {
    for (let turn; (turn = this.#waiting.shift());) {
      const left = this.#seconds - (Date.now() - this.#since) / 1000;
      if (this.#options.signal?.aborted) this.#skip(turn, { limit: 'stopped', reason: STOPPED });
      else if (left <= 0) this.#skip(turn, { limit: 'time', reason: timeLimitReason(this.#seconds) });
      else await this.#take(turn, left);
    }
  }

  #skip({ claims, spent }: Turn, unfinished: Unfinished): void {
    const { race, question } = this.#plan;
    const { method } = race.lanes[0];
    const answer: Unrefuted = { verdict: 'unknown', method, ...unfinished };
    if (spent === undefined) this.#settle(claims, question.scope === 'input' ? answer : { ...answer, checkedUpTo: 1 });
    else if (unfinished.limit === 'stopped') this.#settle(claims, { ...this.answers[claims[0]], ...unfinished });
  }

  #settle(claims: readonly number[], answer: LaneAnswer): void {
    for (const claim of claims) {
      const known = answer.verdict === 'unknown' && (this.#checkedUpTo[claim] ?? 0) > (answer.checkedUpTo ?? 0);
      this.answers[claim] = known ? { ...answer, checkedUpTo: this.#checkedUpTo[claim] } : answer;
    }
  }

  #partFor({ claims, spent }: Turn, left: number): number {
    const rivals = this.#waiting.filter((other) => (other.spent === undefined) === (spent === undefined));
    const part = (left * claims.length) / (claims.length + sum(rivals.map((other) => other.claims.length)));
    if (rivals.length === 0) return left;
    return Math.min(left, Math.max(part, Math.min(SHORTEST_TURN.seconds, SHORTEST_TURN.part * this.#seconds)));
  }

  async #take(turn: Turn, left: number): Promise<void> {
    const { claims, spent } = turn;
    const shared = claims.length > 1 ? this.#plan.shared : undefined;
    const trial = shared?.seconds;
    const part = Math.min(this.#partFor(turn, left), trial === undefined ? left : Math.min(trial, left / 2));
    if (spent !== undefined && part < WORTH_REPEATING * spent) return;
    const answer = await this.#race(claims, shared?.race ?? this.#plan.race, part < left ? part : undefined);
    if (shared)
      for (const at of claims) this.#checkedUpTo[at] = Math.max(this.#checkedUpTo[at] ?? 0, answer.checkedUpTo ?? 0);
    if (shared && answer.verdict === 'incorrect') this.#waiting.unshift(...parted(claims, answer.suspects));
    else if (trial !== undefined && answer.verdict === 'unknown') this.#waiting.push(...alone(claims));
    else {
      this.#settle(claims, answer);
      if (answer.limit === 'time' && part < left && spent === undefined) this.#waiting.push({ claims, spent: part });
    }
    this.#waiting.sort((a, b) => Number(a.spent !== undefined) - Number(b.spent !== undefined));
  }

  /** Without a `part`, the race has all the time that is left. */
  async #race(claims: readonly number[], race: Race, part?: number): Promise<LaneAnswer> {
    const { checks, outputs } = this.#plan;
    const options = this.#options;
    const check = checks.at(claims[0]);
    const title = claims.length > 1 ? counted(claims.length, 'check') : (check?.name ?? 'Predicate');
    const titled: JobOptions['onProgress'] = ({ text }) => options.onProgress?.({ text: `${title}: ${text}` });
    const limits =
      part === undefined
        ? { since: this.#since, seconds: this.#seconds }
        : { since: Date.now(), seconds: part, statedSeconds: this.#seconds };
    const { answer, bytes } = await this.#racer(
      race,
      check ? { kind: 'checks', positions: claims } : { kind: 'outputs' },
      {
        ...options,
        ...limits,
        onProgress: checks.length + Number(outputs) > 1 ? titled : options.onProgress,
      },
    );
    this.bytes = Math.max(this.bytes, bytes);
    return answer;
  }
}

/** The answers are those of the checks, and then that of the outputs if they are judged. */
export async function inTurns(
  plan: Plan,
  racer: Racer,
  options: JobOptions,
): Promise<{ answers: readonly LaneAnswer[]; bytes: number }> {
  const turns = new Turns(plan, racer, options);
  await turns.play();
  return turns;
}
