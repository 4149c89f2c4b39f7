/** `dunlin set` and `dunlin reach`. */
import type { Command } from 'commander';
import type { SetListing } from '../../src-shared/answers/analyses.ts';
import { reachWords } from '../../src-shared/answers/reach-words.ts';
import { counted, grouped, rounded } from '../../src-shared/basics/wording.ts';
import type { Parameters } from '../../src-shared/language/evaluation/vocabulary.ts';
import { readSetExpression, type SetExpression } from '../../src-shared/language/evaluation/set-expression.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { reach } from '../jobs/reach.ts';
import { runLines } from './runs.ts';
import {
  answer,
  EXIT,
  inTime,
  warn,
  withProgress,
  perform,
  readProtocol,
  table,
  wholeNumber,
  withCommonOptions,
  type CommonOptions,
} from './terminal.ts';

function readSet(text: string, protocol: Protocol, what: string, parameters?: Parameters): SetExpression {
  return inTime(`reading ${what}`, () => readSetExpression(text, protocol, what, parameters, warn));
}

function listingLines({ cubes, total, page, pages, merged, lNorm, uNorm, bound }: SetListing): string[] {
  if (cubes.length === 0) return ['The set is empty.'];
  return [
    `${counted(BigInt(total), merged ? 'cube' : 'disjoint cube')}${pages > 1 ? `, page ${grouped(page)} of ${grouped(pages)} (see --page)` : ''}:`,
    ...table([['l', 'u', ''], ...cubes.map((cube) => [`${cube.lNorm}`, `${cube.uNorm}`, cube.text])]),
    `l-norm ${grouped(lNorm)}, u-norm ${grouped(uNorm)}. The theorems promise a representation within ${rounded(bound.lNorm)} and ${rounded(bound.uNorm)}.`,
  ];
}

export function addSets(program: Command): void {
  withCommonOptions(
    program
      .command('set <file> <expression>')
      .description('list the cubes and norms of a counting set, such as "pre*(stable(1)) && initial"'),
  )
    .option('--page <N>', 'which page of cubes to list', wholeNumber(1), 1)
    .action(async (file: string, text: string, options: CommonOptions & { page: number }) => {
      const { protocol, parameters } = await readProtocol(file, options);
      const listing = await perform(
        options,
        'set',
        protocol,
        readSet(text, protocol, 'the set', parameters),
        options.page,
      );
      answer(options, listing, () => listingLines(listing));
    });

  withCommonOptions(
    program.command('reach <file>').description('say whether some configuration of one set can reach another set'),
  )
    .requiredOption('--from <set>', 'a condition on the counts of states, or a set expression')
    .requiredOption('--to <set>', 'the same for the target')
    .action(async (file: string, options: CommonOptions & { from: string; to: string }) => {
      const { protocol, parameters } = await readProtocol(file, options);
      const [from, to] = (['from', 'to'] as const).map((end) =>
        readSet(options[end], protocol, `--${end}`, parameters),
      );
      const result = await withProgress(options, (job) => reach(protocol, from, to, job));
      const { verdict, rest } = reachWords(result);
      const plain = (): string[] => [
        verdict + rest,
        ...(result.reachable ? ['', ...runLines(protocol, { agents: result.from, pool: {} }, result.steps)] : []),
      ];
      answer(options, result, plain, result.reachable === undefined ? EXIT.unknown : EXIT.done);
    });
}
