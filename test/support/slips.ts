/** Seeded one-token slips in the examples that have parameters. They are made on the plain text, not as `mend` undoes them. */
import { Budget } from '../../src-main/engine/model/budget.ts';
import { Trials } from '../../src-main/engine/repair/trials.ts';
import { examples } from '../../src-main/examples.ts';
import { read } from '../../src-shared/formats/reading.ts';
import { dice } from './protocols.ts';

export const examplesWithParameters = () =>
  examples().filter(({ verdict, input, source }) => verdict === 'correct' && !input && /^param /m.test(source));

/** What may be mistyped, and into what. `names` are the statement's variables and the text's parameters. */
const SLIPS = [
  [/<->/g, () => ['->']],
  [/(?<!<)->/g, () => ['<->']],
  [/(?<= )(<=?|>=?|[=!]=)(?= )/g, () => ['<', '<=', '>', '>=', '==', '!=']],
  [/(?<=[\w)] ?)[-+](?= ?[\w(])/g, () => ['+', '-']],
  [/&&|\|\|/g, () => ['&&', '||']],
  [/\b(min|max)\b/g, () => ['min', 'max']],
  [/\b\d+\b/g, (number) => [number - 1, Number(number) + 1].filter((other) => other >= 0)],
  [/ ?[-+] ?1\b/g, () => ['']],
  [
    /(?<!for |, |\.)\b[a-zA-Z]\w*\b(?![[(]| in | = )/g,
    (name, names) => (names.includes(name) ? [...names, `${name}+1`, `${name}-1`, '0'] : []),
  ],
];

function slipsOf(source) {
  const parameters = [...source.matchAll(/^param (\w+)/gm)].map(([, name]) => name);
  return [...source.matchAll(/^\S.*(\n[ \t]+\S.*)*/gm)]
    .filter(
      ([statement]) =>
        !/^(#|protocol|model|param|predicate|assume|check|hint|answer|start|crashes|fairness)/.test(statement),
    )
    .flatMap(({ 0: statement, index: start }) => {
      const names = [...parameters, ...[...statement.matchAll(/(\w+) (?:in|=) /g)].map(([, name]) => name)];
      return SLIPS.flatMap(([pattern, others]) =>
        [...statement.matchAll(pattern)].flatMap(({ 0: token, index }) => {
          const texts = others(token, names).map(
            (other) => source.slice(0, start + index) + other + source.slice(start + index + token.length),
          );
          return texts.length > 0 ? [texts] : [];
        }),
      );
    });
}

/** A text that is valid, asks the same, and fails on a small input, or nothing if a hundred tries give none. */
export async function slippedText(source, seed) {
  const { choose } = dice(seed);
  const slips = slipsOf(source);
  const asked = ({ inputs, predicate, checks }) =>
    JSON.stringify([inputs.map(({ symbol }) => symbol), predicate, checks], (_, value) =>
      typeof value === 'bigint' ? String(value) : value,
    );
  const question = asked(read(source).protocol);
  for (let tries = 0; tries < 100; tries++) {
    const text = choose(choose(slips));
    const { protocol } = read(text);
    if (protocol && asked(protocol) === question && (await new Trials(new Budget()).faultOf(protocol, false)))
      return text;
  }
  return undefined;
}
