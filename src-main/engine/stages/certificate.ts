/**
 * A stage proof as SMT-LIB files, each to be unsatisfiable. They are built from the protocol and the proof, and owe
 * nothing to the search: the rules come from the protocol, what each stage knows is worked out again from the
 * reasons, and a proof that is malformed or leaves a case open gets a file that is satisfiable.
 */
import type { Pattern, Proof, Reason, Stage } from '../../../src-shared/answers/proof.ts';
import { printName, printRule } from '../../../src-shared/protocol/notation.ts';
import type { Protocol } from '../../../src-shared/protocol/protocol.ts';
import { netOf, literalNet, type Net } from '../net.ts';
import { and, assert, declare, declareNonNegative, implies, not, or, plus, variables } from '../smt/terms.ts';
import { composed } from './detours.ts';
import { after, dissent, knowledgeText, loweredBy, noKnowledge, patternText, type Knowledge } from './knowledge.ts';
import { PatternSet, showsText } from './patterns.ts';
import { declareInput, declareRun, equationText, flowSums, lemmaText, runTerms, weighted } from './reachability.ts';

export interface Obligation {
  readonly name: string;
  readonly text: string;
}

type Claim = readonly [name: string, statement: string, script: string];

/** Declares a configuration c and a successor d. `e` says which rule fires. */
function declareStep(net: Net): string {
  const [before, next, fired] = [
    variables('c', net.places.length),
    variables('d', net.places.length),
    variables('e', net.transitions.length),
  ];
  const choices = variables('r', fired.length);
  return [
    declareNonNegative(before),
    declare(next, 'Int'),
    declare(choices, 'Bool'),
    ...fired.map((name, rule) => `(define-fun ${name} () Int (ite ${choices[rule]} 1 0))\n`),
    assert(`(= ${plus(fired)} 1)`),
    assert(or(choices)),
    ...flowSums(net, fired).map((change, place) => assert(`(= ${next[place]} (+ ${before[place]} ${change}))`)),
    ...net.transitions.map(({ pre }, rule) => assert(implies(choices[rule], showsText(before, [pre])))),
  ].join('');
}

function trimmingClaim(protocol: Protocol, net: Net): Claim {
  const whole = netOf(protocol);
  const kept = [new Set(net.protocol.states), new Set(net.protocol.messages)];
  const dropped = whole.places.flatMap((name, place) =>
    kept[Number(place >= whole.states)].has(name) ? [] : [[place]],
  );
  const [before, next] = ['c', 'd'].map((prefix) => variables(prefix, whole.places.length));
  const entered = and([not(showsText(before, dropped)), showsText(next, dropped)]);
  return [
    'unreachable',
    'No rule of the whole protocol leads into the places that the proof leaves out. Here all its places are numbered, in the order declared.',
    declareStep(whole) + assert(entered),
  ];
}

function lemmaClaims(net: Net, proof: Proof): Claim[] {
  const run = runTerms(net);
  const next = {
    ...run,
    counts: variables('d', net.places.length),
    firings: run.firings.map((name, rule) => `(+ ${name} e${rule})`),
  };
  const start = { ...run, counts: run.start, firings: run.firings.map(() => '0') };
  const script = declareInput(net) + declareStep(net) + declareNonNegative(run.firings);
  const inductive = (text: (terms: typeof run) => string): string =>
    script + assert(or([not(text(start)), and([text(run), not(text(next))])]));
  const sameSize = ({ counts }: typeof run): string => `(= ${plus(counts.slice(0, net.states))} ${plus(start.counts)})`;
  return [
    [
      'equation',
      'The state equation holds at the start, and every step keeps it.',
      inductive((terms) => equationText(net, terms)),
    ],
    ['population', 'No step changes the number of agents.', inductive(sameSize)],
    ...proof.lemmas.map((lemma, index): Claim => {
      const name = `lemma-${index + 1}`;
      if (lemma.kind !== 'modular')
        return [
          name,
          `This ${lemma.kind} lemma holds at the start, and every step keeps it.`,
          inductive((terms) => lemmaText(net, lemma, terms)),
        ];
      const changes = net.transitions.map(({ effect }) => {
        const change = net.places.map(() => '0');
        for (const [place, amount] of effect) change[place] = amount < 0 ? `(- ${-amount})` : `${amount}`;
        return `(distinct 0 (mod ${weighted(
          change,
          lemma.weights.filter(([place]) => change[place] !== '0'),
        )} ${lemma.modulus}))`;
      });
      return [name, `Every rule changes this weighted count by a multiple of ${lemma.modulus}.`, assert(or(changes))];
    }),
  ];
}

function reasonClaims(net: Net, proof: Proof, known: Knowledge, reason: Reason): Claim[] {
  const [before, next] = ['c', 'd'].map((prefix) => variables(prefix, net.places.length));
  const stepWithin = (stage: Knowledge): string =>
    declareStep(net) + assert(patternText(stage, before)) + assert(patternText(stage, next));
  const closed = (patterns: readonly Pattern[]): Claim => [
    'closed',
    'Within the stage before, no step brings these patterns back once none shows.',
    stepWithin(known) + assert(and([not(showsText(before, patterns)), showsText(next, patterns)])),
  ];
  switch (reason.kind) {
    case 'ranking': {
      let stage = known;
      const rises = reason.measures.map((measure) => {
        const live = new Set(stage.live);
        stage = after(net, stage, { kind: 'ranking', measures: [measure] });
        return and([
          or([...live].map((rule) => `r${rule}`)),
          `(> ${weighted(next, measure)} ${weighted(before, measure)})`,
        ]);
      });
      return [
        ['ranking', 'No rule that is still live raises the measure in its turn.', declareStep(net) + assert(or(rises))],
      ];
    }
    case 'foresight': {
      const never = new PatternSet(known.never);
      const escapes = reason.steps.map(({ pattern, rule, leadsTo }) => {
        const { pre, effect } = net.transitions[rule];
        const moved = [...before];
        for (const [place, change] of effect)
          moved[place] = `(${change < 0 ? '-' : '+'} ${before[place]} ${Math.abs(change)})`;
        const leads = never.covers(leadsTo) ? and([showsText(before, [pre]), showsText(moved, [leadsTo])]) : 'false';
        never.add(pattern);
        return and([showsText(before, [pattern]), not(leads)]);
      });
      return [
        [
          'foresight',
          'Wherever one of the patterns shows, its rule leads to a pattern that was ruled out earlier.',
          declareNonNegative(before) + assert(or(escapes)),
        ],
      ];
    }
    case 'drain': {
      const detours = reason.detours.map((rules) => composed(net, rules));
      const exhausted = not(showsText(before, loweredBy(net, known.live, reason.measure, reason.detours)));
      const onMessages = reason.measure.filter(([place]) => place >= net.states);
      const blocked = detours.map(({ rules, pre }) => {
        const stops = rules.map((rule, done) => {
          const { effect } = composed(net, rules.slice(0, done));
          const counts = before.map((count, place) =>
            effect.reduce(
              (term, [other, change]) =>
                other === place ? `(${change < 0 ? '-' : '+'} ${term} ${Math.abs(change)})` : term,
              count,
            ),
          );
          return not(showsText(counts, [net.transitions[rule].pre]));
        });
        return and([showsText(before, [pre]), or(stops)]);
      });
      return [
        closed(reason.patterns),
        [
          'ends',
          'The measure cannot fall for ever, as no pool weighs less than nothing; and each detour can be taken in full.',
          declareNonNegative(before) + assert(or([`(< ${weighted(before, onMessages)} 0)`, ...blocked])),
        ],
        [
          'drained',
          'No reachable configuration of the stage before, in which the measure cannot be lowered, shows one of the patterns.',
          declareInput(net) +
            declareRun(net, proof.lemmas, runTerms(net), reason.precision) +
            assert(and([knowledgeText(net, known, before), exhausted, showsText(before, reason.patterns)])),
        ],
      ];
    }
    case 'never':
    case 'always':
      return [closed(reason.patterns)];
    default:
      return [];
  }
}

/** Whether the stages after one cover all its cases. */
function exhaustive(children: readonly Stage[], protocol: Protocol): boolean {
  const reasons = children.map(({ reason }) => reason);
  if (reasons.length === 1) return ['ranking', 'foresight', 'drain'].includes(reasons[0].kind);
  const [a, b] = reasons;
  if (reasons.length !== 2) return false;
  if (a.kind === 'value' && b.kind === 'value') return a.value + b.value === 1 && protocol.predicate !== undefined;
  return a.kind === 'never' && b.kind === 'always' && JSON.stringify(a.patterns) === JSON.stringify(b.patterns);
}

function stageClaims(net: Net, proof: Proof): Claim[] {
  const counts = variables('c', net.places.length);
  const knowledge: Knowledge[] = [];
  const faults: string[] = proof.stages.length === 0 ? ['there is no stage'] : [];
  const claims = proof.stages.flatMap(({ parent, reason, consensus }, index): Claim[] => {
    const before = index === 0 ? noKnowledge(net) : knowledge[parent ?? index];
    if (!before || (index === 0) !== (reason.kind === 'start'))
      faults.push(`stage ${index + 1} follows no earlier one`);
    const known = (knowledge[index] = after(net, before ?? noKnowledge(net), reason));
    const own = reasonClaims(net, proof, before ?? noKnowledge(net), reason);
    if (consensus !== undefined) {
      if (net.protocol.predicate && known.value !== consensus)
        faults.push(`stage ${index + 1} ends in an output that the predicate does not call for`);
      const script =
        declareNonNegative(counts) +
        assert(and([patternText(known, counts), showsText(counts, dissent(net, consensus))]));
      own.push(['consensus', `In this last stage every agent has output ${consensus}.`, script]);
    } else if (
      !exhaustive(
        proof.stages.filter((stage) => stage.parent === index),
        net.protocol,
      )
    ) {
      faults.push(`the stages after stage ${index + 1} leave a case open`);
    }
    return own.map(([name, ...rest]) => [`stage-${index + 1}-${name}`, ...rest]);
  });
  if (!net.protocol.predicate) {
    const runs = [0, 1].map((output) => {
      const run = runTerms(net, `c${output}_`, `y${output}_`);
      const ends = proof.stages.flatMap(({ consensus }, index) =>
        consensus === output ? [patternText(knowledge[index], run.counts)] : [],
      );
      return declareRun(net, proof.lemmas, run, 'integral') + assert(or(ends));
    });
    claims.push([
      'one-output',
      'No input leads both to a last stage of output 0 and to one of output 1.',
      declareInput(net) + runs.join(''),
    ]);
  }
  return [
    ...claims,
    ...faults.map((fault, index): Claim => [`malformed-${index + 1}`, `The proof is malformed: ${fault}.`, '']),
  ];
}

function poolClaim(net: Net, { poolBound = [] }: Proof): Claim {
  const [before, next] = ['c', 'd'].map((prefix) => variables(prefix, net.places.length));
  const weightOf = new Map(poolBound);
  const light = net.places
    .slice(net.states)
    .map((_, message) => `(< ${weighted(['1'], [[0, weightOf.get(net.states + message) ?? '0']])} 1)`);
  const script =
    declareStep(net) + assert(or([`(> ${weighted(next, poolBound)} ${weighted(before, poolBound)})`, ...light]));
  return [
    'bounded-pool',
    'Every message adds to a count that no step raises, so each input has finitely many configurations.',
    script,
  ];
}

export function certificate(protocol: Protocol, proof: Proof): Obligation[] {
  const net = literalNet(protocol);
  const claims = [
    trimmingClaim(protocol, net),
    ...(net.model === 'QT' ? [poolClaim(net, proof)] : []),
    ...lemmaClaims(net, proof),
    ...stageClaims(net, proof),
  ];
  const legend = [
    'Every .smt2 file here must be unsatisfiable. Together they show the protocol correct for all inputs.',
    'x: the input. c, d: counts before and after a step. y: how often a rule has fired. r, e: the rule of the step.',
    '',
    ...net.inputs.map(({ symbol }, at) => `x${at}\t${printName(symbol)}`),
    ...net.places.map((name, place) => `c${place}\t${place < net.states ? 'state' : 'message'} ${printName(name)}`),
    ...net.transitions.map(({ rule }, index) => `y${index}\t${printRule(rule)}`),
  ];
  return [
    { name: 'legend.txt', text: `${legend.join('\n')}\n` },
    ...claims.map(([name, statement, script]) => ({
      name: `${name}.smt2`,
      text: `; ${statement}\n; This file states the contrary, and must be unsatisfiable.\n(set-logic ALL)\n${script}(check-sat)\n`,
    })),
  ];
}
