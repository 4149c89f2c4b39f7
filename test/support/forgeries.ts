/**
 * Proofs that must not pass. A true proof is carried over to a protocol that is wrong, and then changed at random. Its
 * numbering and its lists of dead rules are put right, so that it fails for what it claims and not for its form.
 */
import { literalNet } from '../../src-main/engine/model/net.ts';
import { withCrashes } from '../../src-main/engine/reachability/crashes.ts';
import { after, dissent, noKnowledge } from '../../src-main/engine/stages/knowledge.ts';
import { range } from '../../src-shared/basics/collections.ts';
import { printCondition } from '../../src-shared/language/syntax/printer.ts';
import { dice } from './protocols.ts';

const PATTERNS = new Set(['pattern', 'leadsTo', 'from', 'to', 'places', 'base', 'resting']);

/** One rule dropped, bent, or added with a bend, or one output switched. */
export function neighbourOf(protocol, seed) {
  const { between, choose } = dice(seed);
  const { model, states, rules, trueStates } = protocol;
  const [at, state] = [between(0, rules.length - 1), choose(states)];
  const { pre, post } = rules[at];
  const bent = { pre, post: post.with(pre.length === post.length ? between(0, post.length - 1) : 0, state) };
  const change = choose([
    { rules: rules.toSpliced(at, 1) },
    { rules: rules.with(at, bent) },
    { rules: [...rules, bent] },
    { trueStates: trueStates.includes(state) ? trueStates.filter((other) => other !== state) : [...trueStates, state] },
  ]);
  return { ...protocol, model: model === 'IT' ? 'PP' : model, ...change };
}

/** The stages as a tree, and the lemmas, in the numbering of the net. What it lacks is replaced by something else. */
function carriedOver(proof, net) {
  const key = (places, { pre, post }) => JSON.stringify([pre, post].map((side) => side.map((at) => places[at]).sort()));
  const rules = net.transitions.map((rule) => key(net.places, rule));
  const place = (at) => Math.max(0, net.places.indexOf(proof.places[at]));
  const pattern = (places) => places.map(place).sort((a, b) => a - b);
  const weights = (list) => [...new Map(list.map(([at, weight]) => [place(at), weight]))];
  const rule = (at) =>
    at < proof.rules.length
      ? Math.max(0, rules.indexOf(key(proof.places, proof.rules[at])))
      : at - proof.rules.length + rules.length;
  const renumber = (name, value) => {
    if (PATTERNS.has(name)) return pattern(value);
    if (name === 'cases') return value.map((patterns) => patterns.map(pattern));
    if (name === 'patterns') return value.map(pattern);
    if (name === 'measure' || name === 'weights' || name === 'poolBound') return weights(value);
    if (name === 'measures' || name === 'order') return value.map(weights);
    if (name === 'detours') return value.map((detour) => detour.map(rule));
    return name === 'path' ? value.map(rule) : name === 'rule' ? rule(value) : value;
  };
  const { stages, ...rest } = JSON.parse(JSON.stringify({ ...proof, places: undefined }), renumber);
  const nodes = stages.map(({ reason, consensus, met }) => ({ reason, ending: { consensus, met }, children: [] }));
  stages.forEach(({ parent }, at) => nodes[parent]?.children.push(nodes[at]));
  return { ...rest, root: nodes[0] };
}

function flattened(net, root, condition) {
  const stages = [];
  const visit = ({ reason, ending, children }, parent, before) => {
    let known = before;
    try {
      known = after(net, before, reason, condition);
    } catch {
      // The reason is too garbled to kill any rule.
    }
    const dead = before.live.filter((rule) => !known.live.includes(rule));
    const index = stages.push({ parent, reason, dead, live: known.live.length, ...ending }) - 1;
    for (const child of children) visit(child, index, known);
  };
  visit(root, undefined, noKnowledge(net, true));
  return stages;
}

/** Things that a proof might say, true or not. */
function inventions(net, { between, choose, chance }) {
  const places = [...net.places.keys()];
  const some = (make, most = 3) => range(1, between(1, most)).map(make);
  const pattern = () => some(() => choose(places), 2).sort((a, b) => a - b);
  const rule = () => between(0, net.transitions.length - 1);
  const weights = () => {
    const place = choose(places);
    if (chance(0.1)) return ['-1', '1'].map((weight) => [place, weight]);
    return places.filter((each) => each === place || chance(0.3)).map((each) => [each, choose(['-1', '1', '1', '2'])]);
  };
  const basis = () => ({
    precision: choose(['invariants', 'rational', 'integral']),
    ...(chance(0.2) && { cases: some(() => some(pattern), 2) }),
  });
  const descent = (patterns) => ({
    order: [
      patterns
        .flat()
        .slice(0, chance(0.5) ? 1 : 0)
        .map((place) => [place, '1']),
      weights(),
    ],
    shortcuts: (chance(0.5) ? patterns : []).map((from) => ({
      from,
      to: chance(0.5) ? [] : pattern(),
      path: [rule()],
      ...(chance(0.3) && { deadEnd: true }),
    })),
  });
  const foreseen = (rule) => ({ pattern: net.transitions[rule]?.pre ?? [], rule, leadsTo: [] });
  const pool = (patterns) => ({ kind: 'pool', patterns, perAgent: between(0, 9), ...descent([pattern()]), ...basis() });
  return {
    weights,
    pool,
    patterns: () => (chance(0.5) ? some(pattern) : some(() => net.transitions[rule()]?.pre ?? [])),
    reason: (patterns) =>
      choose([
        { kind: 'ranking', measures: some(weights) },
        { kind: 'foresight', steps: some(rule, 6).map(foreseen) },
        { kind: 'drain', measure: weights(), detours: chance(0.3) ? [some(rule)] : [], patterns, ...basis() },
        { kind: 'normal', patterns, ...descent(patterns), ...basis() },
        { kind: 'unreachable', patterns, ...basis() },
        { kind: choose(['never', 'escape']), patterns },
        pool([[]]),
        { kind: 'holds', ...basis() },
        { kind: 'kept', step: basis(), ...descent(patterns), ...basis() },
        { kind: 'kept', step: basis(), order: [weights()], shortcuts: [], ...basis() },
      ]),
    lemma: () =>
      choose([
        { kind: choose(['trap', 'siphon']), places: [...new Set(pattern())] },
        { kind: choose(['pattern-trap', 'pattern-siphon']), patterns: some(pattern) },
        { kind: 'barrier', patterns: chance(0.5) ? some(pattern) : dissent(net, between(0, 1)) },
        { kind: 'support', base: pattern(), resting: pattern() },
        { kind: 'conserved', weights: weights() },
        { kind: 'modular', weights: weights(), modulus: choose(['0', '2', '3', '1000']) },
        ...(net.protocol.hints ?? []).map((hint, at) => ({
          kind: 'hint',
          hint: at,
          text: printCondition(hint, net.protocol),
          ...basis(),
        })),
      ]),
  };
}

/** Drops, repeats or changes one thing, somewhere inside. */
export function garble(value, { choose, chance }) {
  const spots = [];
  const visit = (holder) => {
    for (const [key, part] of Object.entries(holder)) {
      spots.push([holder, key]);
      if (typeof part === 'object' && part) visit(part);
    }
  };
  visit(value);
  if (spots.length === 0) return;
  const [holder, key] = choose(spots);
  const part = holder[key];
  if (typeof part === 'number') holder[key] = choose([part + 1, part - 1, 1 - part, part + 0.5, `${part}`]);
  else if (/^-?\d+$/.test(part) && typeof part === 'string') holder[key] = choose([`${-part}`, '0', `${part}0`, 'x']);
  else if (Array.isArray(holder)) holder.splice(key, 1, ...(chance(0.5) ? [] : [part, part]));
  else holder[key] = choose([undefined, null, []]);
}

/** Gives a forgery for each seed. `check` is what the proof is to be about, if not the predicate. */
export function forger(protocol, proof, check = undefined) {
  const net = withCrashes(literalNet(protocol));
  const weak = protocol.setting?.fairness !== undefined;
  const original = carriedOver(proof, net);
  return (seed) => {
    const random = dice(seed);
    const { between, choose, chance } = random;
    const invent = inventions(net, random);
    const { root, ...rest } = structuredClone(original);
    const forged = {
      ...rest,
      places: net.places,
      states: net.states,
      rules: net.transitions.map(({ pre, post }) => ({ pre: [...pre], post: [...post] })),
      unboundedPool: net.model === 'QT' || undefined,
      weakFairness: weak || undefined,
      check: check && { when: check.when, condition: printCondition(check.condition, protocol) },
    };
    const below = (node) => [node, ...node.children.flatMap(below)];
    const anywhere = () => choose(below(root));
    const open = (node) => Object.assign(node, { ending: {} });
    const shortCircuit = (node) => {
      const { ending } = choose(below(node).filter(({ children }) => children.length === 0));
      const wrong = check ? invent.patterns() : dissent(net, ending.consensus);
      if (chance(0.2)) Object.assign(node, { ending, children: [] });
      else {
        const last = { reason: invent.reason(wrong), ending, children: [] };
        const holds = { ...last, reason: { kind: 'holds', precision: 'integral' } };
        open(node).children = [chance(0.6) ? last : { ...last, ending: {}, children: [holds] }];
      }
    };
    const edits = [
      () => shortCircuit(anywhere()),
      () => shortCircuit(root),
      () => shortCircuit(choose([root, ...root.children])),
      () =>
        below(root)
          .filter(({ reason }) => reason.kind === 'value')
          .forEach(shortCircuit),
      (node = anywhere()) => {
        node.children = [{ ...node, reason: invent.reason(invent.patterns()) }];
        open(node);
      },
      (node = anywhere()) => {
        const [patterns, [gone, stays]] = [invent.patterns(), chance(0.7) ? ['never', 'always'] : ['escape', 'pool']];
        const twin = { ...structuredClone(node), reason: { ...invent.pool(patterns), kind: stays } };
        node.children = [{ ...node, reason: { kind: gone, patterns } }, twin];
        open(node);
      },
      () => {
        forged.lemmas.push(invent.lemma());
        for (const { reason } of below(root)) for (const basis of [reason, reason.step ?? {}]) delete basis.lemmas;
      },
      (node = anywhere()) => node.children.splice(between(0, 1), 1),
      (node = anywhere()) => node.ending.consensus !== undefined && (node.ending = { consensus: between(0, 1) }),
      () => (forged.poolBound = invent.weights()),
      () => net.model === 'QT' && (root.children = [{ ...root, reason: invent.pool([[]]) }]),
      () => garble(anywhere().reason, random),
      () => garble(forged.lemmas, random),
    ];
    const insert = (reason, node = anywhere()) => {
      node.children = [{ reason, ending: node.ending, children: node.children }];
      open(node);
    };
    const pairs = range(0, net.states ** 2 - 1).map((at) => [Math.floor(at / net.states), at % net.states]);
    // These ranks let all pairs of states be left, or keep them together, or are anything.
    const meeting = () => ({
      kind: 'meeting',
      ranks: pairs.map(choose([(_, at) => at, () => 0, () => between(0, 2)])),
      patterns: pairs.filter(([a, b]) => a <= b && chance(0.7)),
    });
    const tolerance = () => ({
      kind: 'tolerance',
      removals: [...net.inputs.keys()]
        .filter(() => chance(0.7))
        .map((symbol) => ({ symbol, amount: range(0, net.inputs.length + 1).map(() => String(between(-1, 2))) })),
    });
    if (weak) {
      for (const { reason } of below(root)) if (reason.kind === 'ranking' && chance(0.8)) reason.kind = 'tiring';
      edits.push(...range(1, 6).map(() => () => insert(meeting(), choose([root, anywhere()]))));
    }
    if (protocol.setting?.crashes)
      edits.push(
        ...range(1, 4).map(() => () => {
          forged.lemmas.push(tolerance(), tolerance());
          for (const { reason } of below(root)) delete reason.lemmas;
        }),
      );
    for (let left = choose([0, 1, 1, 1, 1, 2, 2, 3]); left > 0; left--) choose(edits)();
    forged.stages = flattened(net, root, check?.condition);
    const stored = JSON.parse(JSON.stringify(forged));
    if (chance(0.05)) garble(stored, random);
    return stored;
  };
}
