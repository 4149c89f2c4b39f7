/** Which agents to name. The questions grow with the square or the cube of their number, so a few are tried first. */
import { hasLevel, type Argument, type Witness } from '../checkers/families/argument.ts';
import { isIndicator } from '../checkers/families/census.ts';
import type { Goal, Schema } from '../checkers/families/schema.ts';
import * as T from '../checkers/families/terms.ts';
import type { Term } from '../checkers/families/terms.ts';
import { distinct, type Features } from './features.ts';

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
  const present = unasked(
    useful(partsWith(({ op, args }) => op === 'not' && args[0].op === '<=' && args[0].args[1].value === 0n)),
  );
  const amounts = unasked(large.filter((body) => !isIndicator(body)));
  const counts = unasked(large.filter(isIndicator));
  const pigeons = large.flatMap((body) =>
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
    [...dissent, ...extremes(amounts, many), ...some],
    [...dissent, ...oneEach.slice(0, MOST), ...extremes(amounts, 1), ...some],
    [...dissent, ...extremes(distinct([...amounts, ...present, ...counts]).slice(0, MOST + 1), many)],
  ];
  const last =
    plain.length < invariants.length
      ? [{ witnesses: [...dissent, ...oneEach.slice(0, MOST), ...some], levels: true }]
      : [];
  return [...sets.map((witnesses) => ({ witnesses, levels: false })), ...last];
}
