/** Which agents to name. The questions grow with the square or the cube of their number, so a few are tried first. */
import { of, sameState } from '../checkers/families/agents.ts';
import { hasLevel, Situations, type Argument, type Witness } from '../checkers/families/argument.ts';
import { isIndicator } from '../checkers/families/census.ts';
import type { Goal, Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import { distinct, type Features } from './features.ts';
import type { Oracle } from './oracle.ts';

/** Of each sort of witness. */
const MOST = 3;

const bodiesOf = (terms: readonly Term[]): Term[] =>
  T.sumsIn(...terms).flatMap(({ args: [body] }) => (body.value === undefined ? [body] : []));

/** The sets of witnesses to try, in turn. */
export function witnessSets(
  schema: Schema,
  goal: Goal,
  features: Features,
  invariants: readonly Term[],
): Pick<Argument, 'witnesses' | 'levels'>[] {
  const many = Math.max(2, ...schema.rules.map(({ pre }) => pre.length));
  const plain = invariants.filter((invariant) => !hasLevel(invariant));
  const isEmpty = (body: Term): boolean =>
    isIndicator(body) && plain.some(({ text }) => text === T.equal(T.sumOf(body), T.ZERO).text);
  const asked = bodiesOf([goal.condition]);
  const useful = (terms: readonly Term[]): Term[] => bodiesOf(terms).filter((body) => !isEmpty(body));
  const unasked = (bodies: readonly Term[]): Term[] =>
    bodies.filter((body) => !asked.some(({ text }) => text === body.text)).slice(0, MOST);
  const extremes = (bodies: readonly Term[], count: number): Witness[] =>
    bodies.flatMap((body) => {
      const kinds = features.leastOf(body) < 0 ? (['largest', 'smallest'] as const) : (['largest'] as const);
      return kinds.map((kind) => ({ kind, body, count }));
    });
  const partsWith = (test: (part: Term) => boolean): Term[] => T.partsOf(plain, test, false);
  // Sums of which an invariant says that they are large, and counts of which it says that they may be positive.
  const large = useful(partsWith(({ op, args }) => op === '=' || (op === '<=' && args[1].op === 'sum')));
  const positive = useful(
    partsWith(({ op, args }) => op === 'not' && args[0].op === '<=' && args[0].args[1].value === 0n),
  );
  const isAlarm = (body: Term): number => Number(features.alarms.some(({ text }) => text === body.text));
  const present = unasked(positive.toSorted((a, b) => isAlarm(b) - isAlarm(a)));
  const amounts = unasked(large.filter((body) => !isIndicator(body)));
  const pigeons = distinct([...amounts, ...large]).flatMap((body) =>
    features.fields.flatMap(({ index: key, within }): Witness[] => {
      const reads = T.partsOf([body], ({ args }) => args.some(({ text }) => text === key.text));
      const base = reads.find(({ op }) => op === 'pow')?.args[0];
      const spread = isIndicator(body) && (reads.some(({ op }) => op === '<=') || body.args[0].text === within.text);
      return body.text.includes(within.text) && (base ?? spread) ? [{ kind: 'pigeons', body, key, base }] : [];
    }),
  );
  const oneEach = [...Map.groupBy(pigeons, (each) => ('key' in each ? each.key.text : '')).values()].map(
    ([first]) => first,
  );
  const dissent = extremes(
    asked.filter((body) => !isEmpty(body)),
    goal.check === undefined ? 1 : many,
  );
  const some = extremes(present, 1);
  const sets = [
    [...dissent, ...extremes(amounts.slice(0, 1), many), ...some.slice(0, 1)],
    ...pigeons.slice(0, MOST).map((each) => [...dissent, each, ...some.slice(0, 1)]),
    ...(oneEach.length > 1 ? [[...dissent, ...oneEach.slice(0, MOST), ...some]] : []),
  ];
  const last =
    plain.length < invariants.length
      ? [{ witnesses: [...dissent, ...oneEach.slice(0, MOST), ...some], levels: true }]
      : [];
  return [...sets.map((witnesses) => ({ witnesses, levels: false })), ...last];
}

/**
 * One more witness, where the solver's wrong end has a sum that the named agents do not account for. A count that no
 * named agent adds to comes first. Nothing if there is none.
 */
export async function missingWitness(
  schema: Schema,
  goal: Goal,
  argument: Argument,
  oracle: Oracle,
): Promise<Witness | undefined> {
  const many = Math.max(2, ...schema.rules.map(({ pre }) => pre.length));
  const census = new Situations(schema, goal, argument).bottom(argument.measures.length, true);
  census.assume(T.not(goal.condition));
  const { anyAgent, stateKinds } = schema.states;
  const kinds =
    stateKinds.length > 1 ? stateKinds.map(({ code }) => T.indicator(T.equal(anyAgent[0], T.number(code)))) : [];
  const bodies = distinct([
    ...bodiesOf([goal.condition]),
    ...kinds,
    ...bodiesOf(argument.invariants.filter((invariant) => !hasLevel(invariant))),
  ]);
  const options = [1, many].flatMap((count) =>
    bodies.flatMap((body) =>
      (isIndicator(body) ? (['largest'] as const) : (['largest', 'smallest'] as const)).map((kind) => ({
        kind,
        body,
        count,
      })),
    ),
  );
  const untried = options.filter(
    ({ kind, body, count }) =>
      !argument.witnesses.some((known) => known.kind === kind && known.body.text === body.text && known.count >= count),
  );
  const unexplained = untried.map(({ kind, body, count }) => {
    const signed = kind === 'largest' ? body : T.negated(body);
    const shares = count === 1 ? [] : census.states.map((state) => of(signed, state));
    const unseen = count === 1 ? census.states.map((state) => T.atMost(of(signed, state), T.ZERO)) : [];
    return T.allOf([...unseen, ...[T.ZERO, ...shares].map((share) => T.below(share, T.sumOf(signed)))]);
  });
  // Two agents that were named apart show a count to be 2 only once its own two largest are named.
  const doubles = untried.filter(({ body, count }) => count > 1 && isIndicator(body));
  const doubled = doubles.map(({ body }) => {
    const counted = census.states.map((state) => ({ state, holds: of(body.args[0], state) }));
    const pairs = counted.flatMap((one, at) =>
      counted.slice(0, at).map((other) => T.and(one.holds, other.holds, T.not(sameState(one.state, other.state)))),
    );
    return T.and(T.atMost(T.sumOf(body), T.ONE), T.anyOf(pairs));
  });
  const conditions = [...doubled, ...unexplained];
  const [first] = await oracle.among(census.facts(conditions), conditions, (ask) => ask([], [...conditions.keys()]));
  return [...doubles, ...untried][first];
}
