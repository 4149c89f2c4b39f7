/**
 * Proves PP, IT and DT protocols correct for all inputs, in the manner of the stage graphs of Blondin, Esparza,
 * Helfrich, Kučera and Meyer. These models are well behaved: every fair run ends in a bottom component of the
 * configuration graph, and visits all of it. The prover gathers facts about that component:
 *
 * - ranking: a rule that lowers a count which no live rule raises is dead, so its left side never shows;
 * - foresight: nor does a pattern from which live rules lead to one that never shows;
 * - drain: firing only rules that lower some count ends, inside the component. If the solver rules out some
 *   patterns wherever it can end, and no live rule brings them back, they never show;
 * - split: patterns that cannot come back show never or always, and the two cases go on apart.
 *
 * It is done when every branch has ruled out the states of the wrong output.
 */
import type { Pattern, Proof, Reason, Stage } from '../../../src-shared/answers/proof.ts';
import type { Answer, Counterexample } from '../../../src-shared/answers/verification.ts';
import { counted } from '../../../src-shared/basics/wording.ts';
import type { Output } from '../../../src-shared/protocol/configuration.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { LimitReached, type Budget } from '../budget.ts';
import { configurationOf, literalNet, type Marking, type Net } from '../net.ts';
import { solve } from '../smt/solver.ts';
import { and, not } from '../smt/terms.ts';
import { weigh } from '../smt/weights.ts';
import { tryCandidate } from './candidates.ts';
import { detoursFrom, type Detour } from './detours.ts';
import { after, dissent, knowledgeText, loweredBy, noKnowledge, type Knowledge } from './knowledge.ts';
import { drainingMeasure, poolBound, ranking, sparse, type Measure } from './measures.ts';
import { Oracle, type Candidate } from './oracle.ts';
import { barrier, PatternSet, searchBackwards, shows, showsText } from './patterns.ts';
import { declareInput } from './reachability.ts';

const MOST_STAGES = 400;
const MOST_MEASURES = 24;
const LONGEST_DETOUR = 4;
const FORESIGHT = { patterns: 300, size: 8 };

interface Node {
  readonly index: number;
  readonly known: Knowledge;
}

/** Ends the search for a proof, with a counterexample or without. */
class Halt {
  readonly candidate?: Candidate;
  readonly counterexample?: Counterexample;

  constructor(candidate?: Candidate, counterexample?: Counterexample) {
    this.candidate = candidate;
    this.counterexample = counterexample;
  }
}

class Prover {
  readonly stages: Stage[] = [];
  readonly oracle: Oracle;
  /** The stage being worked on. */
  current = 0;
  readonly #protocol: Protocol;
  readonly #net: Net;
  readonly #budget: Budget;
  readonly #leaves: Node[] = [];
  readonly #tried = new Set<string>();

  constructor(protocol: Protocol, net: Net, budget: Budget) {
    this.#protocol = protocol;
    this.#net = net;
    this.#budget = budget;
    this.oracle = new Oracle(net, budget);
    this.stages.push({ reason: { kind: 'start' }, dead: [], live: net.transitions.length });
  }

  async prove(): Promise<void> {
    const net = this.#net;
    const root = await this.#simplify({ index: 0, known: noKnowledge(net) });
    if (this.#protocol.predicate) {
      for (const value of [0, 1] as const) await this.#converge(this.#add(root, { kind: 'value', value }), value);
      return;
    }
    // With no predicate: a component is all 1, or else must be all 0, and no input may lead to one of each.
    const patterns = this.#barrier(root, dissent(net, 1));
    const accepting = this.#add(root, { kind: 'never', patterns });
    this.stages[accepting.index] = { ...this.stages[accepting.index], consensus: 1 };
    await this.#converge(this.#add(root, { kind: 'always', patterns }), 0);
    for (const leaf of this.#leaves) {
      this.current = leaf.index;
      const both = await this.oracle.find(
        [leaf, accepting].map(
          ({ known }) =>
            (counts) =>
              knowledgeText(net, known, counts),
        ),
        true,
      );
      if (typeof both === 'string') continue;
      await this.#try(both);
      throw new Halt(both);
    }
  }

  #add({ index: parent, known: before }: Node, reason: Reason): Node {
    const known = after(this.#net, before, reason);
    const live = new Set(known.live);
    this.current =
      this.stages.push({ parent, reason, dead: before.live.filter((rule) => !live.has(rule)), live: live.size }) - 1;
    return { index: this.current, known };
  }

  #barrier({ known }: Node, goals: readonly Pattern[]): Pattern[] {
    return barrier(this.#net, known.live, goals, new PatternSet(known.never));
  }

  /** Takes the steps that need no knowledge of the input, for as long as they kill rules. */
  async #simplify(node: Node): Promise<Node> {
    for (let live = Infinity; node.known.live.length < live;) {
      const measures = await ranking(this.#net, node.known.live, this.#budget);
      if (measures.length > 0) node = this.#add(node, { kind: 'ranking', measures: measures.map(sparse) });
      live = node.known.live.length;
      const { never } = node.known;
      const { steps } = searchBackwards(this.#net, node.known.live, never, new PatternSet(never), FORESIGHT);
      if (steps.length > 0) node = this.#add(node, { kind: 'foresight', steps });
    }
    return node;
  }

  async #converge(node: Node, output: Output): Promise<void> {
    const net = this.#net;
    const patterns = this.#barrier(node, dissent(net, output));
    const found = patterns.length > 0 ? await this.#drain(node, patterns, output) : node;
    if ('index' in found) {
      this.stages[found.index] = { ...this.stages[found.index], consensus: output };
      this.#leaves.push(found);
      return;
    }
    await this.#try(found);
    const enabled = node.known.live.filter((rule) => shows(found.runs[0].end, net.transitions[rule].pre));
    const decided = new Set(node.known.always.map(String));
    const choices = enabled
      .map((rule) => this.#barrier(node, [net.transitions[rule].pre]))
      .filter((choice) => !decided.has(String(choice)));
    // The rules enabled in the solution come first, since the death of one of them rules it out.
    const others =
      enabled.length > 0 ? node.known.live.map((rule) => this.#barrier(node, [net.transitions[rule].pre])) : [];
    const split = [...choices, ...others].find((choice) => !decided.has(String(choice)));
    if (!split || this.stages.length > MOST_STAGES) throw new Halt(found);
    await this.#converge(await this.#simplify(this.#add(node, { kind: 'never', patterns: split })), output);
    await this.#converge(this.#add(node, { kind: 'always', patterns: split }), output);
  }

  /** The stage in which the patterns are gone, or a solution that stands in the way. */
  async #drain(node: Node, patterns: readonly Pattern[], output: Output): Promise<Node | Candidate> {
    const net = this.#net;
    const { known } = node;
    const obstacles: Marking[] = [];
    let detours: Detour[] = [];
    let depth = 1;
    // The first guess is that agents of the wrong output get fewer, and otherwise the pool shrinks.
    let measure: Measure = net.places.map((_, place) =>
      known.live.length === 0 ? 0n : place >= net.states ? 1n : net.output[place] === output ? 0n : 2n,
    );
    for (let thorough = known.live.length === 0; ;) {
      const reason = {
        kind: 'drain',
        measure: sparse(measure),
        detours: detours.map(({ rules }) => rules),
        patterns,
      } as const;
      const exhausted = loweredBy(net, known.live, reason.measure, reason.detours);
      const condition = (counts: readonly string[]): string =>
        and([knowledgeText(net, known, counts), not(showsText(counts, exhausted)), showsText(counts, patterns)]);
      const found = await this.oracle.find([condition], thorough);
      if (typeof found === 'string') return this.#add(node, { ...reason, precision: found });
      const met = [...obstacles, found.runs[0].end];
      let next: Measure | undefined;
      for (let length = depth; !next && length <= LONGEST_DETOUR && met.length <= MOST_MEASURES; length++) {
        const ways = met.map((marking) => detoursFrom(net, known.live, marking, length));
        if (ways.some((list) => list.length === 0)) break;
        const lower = (next = await drainingMeasure(
          net,
          ways.map((list) => list.map(({ effect }) => effect)),
          this.#budget,
        ));
        if (!lower) continue;
        detours = ways
          .map((list) => list.find(({ effect }) => weigh(lower, effect) < 0n)!)
          .filter(({ rules }) => rules.length > 1);
        depth = length;
      }
      if (next) obstacles.push(found.runs[0].end);
      else if (thorough) return found;
      else thorough = true;
      measure = next ?? measure;
    }
  }

  async #try(candidate: Candidate): Promise<void> {
    const key = JSON.stringify(candidate.input);
    if (this.#tried.has(key)) return;
    this.#tried.add(key);
    const counterexample = await tryCandidate(this.#protocol, this.#net, candidate, this.#budget);
    if (counterexample) throw new Halt(candidate, counterexample);
  }
}

export async function proveByStages(protocol: Protocol, budget: Budget): Promise<Answer> {
  const net = literalNet(protocol);
  const method = 'stages';
  const bound = net.model === 'QT' ? await poolBound(net, budget) : undefined;
  if (net.model === 'QT' && !bound) {
    const reason =
      'The pool may grow without bound, and whether correctness is decidable for QT at all is an open problem.';
    return { verdict: 'unknown', method, reason };
  }
  const prover = new Prover(protocol, net, budget);
  budget.status = () =>
    `Proving: ${counted(prover.stages.length, 'stage')}, ${counted(prover.oracle.lemmas.length, 'lemma', 'lemmas')}`;
  const proof = (): Proof => ({
    places: net.places,
    states: net.states,
    rules: net.transitions.map(({ pre, post }) => ({ pre, post })),
    lemmas: prover.oracle.lemmas,
    stages: prover.stages,
    ...(bound && { poolBound: sparse(bound) }),
  });
  try {
    await prover.prove();
    const vacuous = protocol.precondition !== undefined && !(await solve(declareInput(net), budget));
    return { verdict: 'correct', method, proof: proof(), ...(vacuous && { vacuous }) };
  } catch (thrown) {
    const stuck = { stage: prover.current, partial: proof() };
    if (thrown instanceof LimitReached) return { verdict: 'unknown', method, reason: thrown.message, stuck };
    if (!(thrown instanceof Halt)) throw thrown;
    const { candidate, counterexample } = thrown;
    if (counterexample) return { verdict: 'incorrect', method, counterexample };
    const found = candidate && { input: candidate.input, configuration: configurationOf(net, candidate.runs[0].end) };
    return {
      verdict: 'unknown',
      method,
      reason: `The proof is stuck at stage ${prover.current + 1}.`,
      stuck: { ...stuck, ...found },
    };
  }
}
