/** A protocol for a paper, statement by statement as it was written, so that a `for` clause stays one line. */
import { maximum, unique } from '../basics/collections.ts';
import { escapeTex, missingInTex } from '../figures/tex-text.ts';
import { lostCharacters } from '../figures/tikz-losses.ts';
import { parse } from '../language/syntax/parser.ts';
import { Reporter } from '../language/syntax/reporter.ts';
import {
  descendants,
  type Clause,
  type Expression,
  type NameNode,
  type RuleStatement,
  type Statement,
} from '../language/syntax/syntax.ts';
import { MODEL_FACTS } from '../protocol/classification.ts';
import { impliedRuleCount } from '../protocol/completion.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { COMMA, Formulas } from './formulas.ts';
import { LINE, paragraph, snippet, widthOf } from './layout.ts';

interface RuleParts {
  readonly label: string;
  readonly left: string;
  readonly right: string;
  /** For text mode. */
  readonly remark: string;
}

const formulas = new Formulas();
const fractions = new Formulas(true);
const BREAK = ' \\\\{}\n';
/** LaTeX reads an aligned block whole, and keeps it on one page. */
const MOST_ALIGNED = 30;

const LEGENDS: Partial<Record<RuleStatement['form'], string>> = {
  observes: "In $q \\xrightarrow{o} q'$, an agent in $q$ observes one in $o$.",
  sends: "In $q \\xrightarrow{m{+}} q'$, an agent sends the message $m$.",
  receives: "In $q \\xrightarrow{m{-}} q'$, an agent receives the message $m$.",
};

function clausesTex(clauses: readonly Clause[]): string {
  return clauses
    .map((clause, at) => {
      const opening = at === 0 || (clause.kind === 'if') !== (clauses[at - 1].kind === 'if');
      return `${opening ? (clause.kind === 'if' ? ' if' : ' for') : ','} $${formulas.clause(clause)}$`;
    })
    .join('');
}

const loopOf = (line: Statement): readonly Clause[] => ('loop' in line && line.loop ? line.loop.clauses : []);
const namesMath = (names: readonly NameNode[]): string => names.map((name) => formulas.name(name)).join(COMMA);

function listTex(line: Statement & { names: readonly NameNode[] }): string {
  return `$${namesMath(line.names)}$${clausesTex([...line.names.flatMap(({ fields }) => fields ?? []), ...loopOf(line)])}`;
}

/** The heading under which a statement stands, and its entry. Nothing for those that say nothing of the protocol. */
function entryOf(line: Statement, fractional: ReadonlySet<string>): readonly [string, string] | undefined {
  const loop = clausesTex(loopOf(line));
  switch (line.kind) {
    case 'protocol':
    case 'model':
    case 'hint':
    case 'expect':
    case 'listing':
    case 'rule':
      return undefined;
    case 'param':
      return ['Parameters', `$${formulas.name(line.name)} = ${formulas.of(line.value)}$`];
    case 'def': {
      const value = (fractional.has(line.name.base) ? fractions : formulas).of(line.value);
      return ['Functions', `$${formulas.name(line.name)}(${namesMath(line.variables)}) = ${value}$`];
    }
    case 'states':
      return ['States', listTex(line)];
    case 'messages':
      return ['Messages', listTex(line)];
    case 'input':
      return ['Inputs', `$${line.names.map((name) => formulas.name(name)).join(' \\mapsto ')}$${loop}`];
    case 'true':
      return ['Output 1', listTex(line)];
    case 'predicate':
      return ['Predicate', `$${formulas.of(line.formula)}$`];
    case 'assume':
      return ['Assumption', `$${formulas.of(line.formula)}$`];
    case 'check':
      return [
        line.label ? `Check $${formulas.name(line.label)}$` : 'Checks',
        `${line.when} $${formulas.of(line.formula)}$${loop}`,
      ];
    case 'output':
      return ['Outputs', `$${formulas.name(line.label)}$ in ${listTex(line)}`];
    case 'answer':
      return ['Answers', `$${formulas.name(line.label)}$ if $${formulas.of(line.formula)}$${loop}`];
    case 'leaders': {
      const groups = line.names.map((name, at) => {
        const count = line.counts[at];
        return `$${count ? formulas.of(count) : 1}$ in $${formulas.name(name)}$`;
      });
      return ['Leaders', groups.join(', ') + loop];
    }
    case 'crashes':
      return ['Crashes', line.most ? `at most $${formulas.of(line.most)}$` : 'any number'];
    case 'start':
      return [
        'Start',
        line.formula.kind === 'boolean' && line.formula.value
          ? 'any configuration'
          : `any with $${formulas.of(line.formula)}$`,
      ];
    case 'fairness':
      return ['Fairness', line.fairness];
  }
}

function ruleParts({ form, label, names, reversible, probability, loop }: RuleStatement): RuleParts {
  const [first, second, third = first] = names.map((name) => formulas.name(name));
  const arrow = reversible ? '\\leftrightarrow' : '\\to';
  const sign = { observes: '', sends: '{+}', receives: '{-}' };
  const chance = probability ? ` with probability $${fractions.of(probability)}$` : '';
  return {
    label: label ? `${formulas.name(label)}\\colon` : '',
    left: form === 'meeting' ? namesMath(names.slice(0, names.length / 2)) : first,
    right:
      form === 'meeting'
        ? `${arrow} ${namesMath(names.slice(names.length / 2))}`
        : `\\xrightarrow{${second}${sign[form]}} ${third}`,
    remark: (chance + clausesTex(loop?.clauses ?? [])).trim(),
  };
}

/** Aligned on their arrows where that fits, and else each as a paragraph that wraps. */
function rulesTex(rules: readonly RuleParts[]): string {
  const width = (part: keyof RuleParts): number => maximum(rules.map((rule) => widthOf(rule[part])));
  if (rules.length > MOST_ALIGNED || width('label') + width('left') + width('right') + width('remark') + 4 > LINE) {
    const hanging = ({ label, left, right, remark }: RuleParts): string =>
      `\\hangindent=2em $${[label, left, right].join(' ').trim()}$${remark && `\\quad ${remark}`}\\par\\smallskip`;
    return paragraph(rules.map(hanging).join('\n'));
  }
  const rows = rules.map(
    ({ label, left, right, remark }) => `  ${label} &\\;& ${left} &${right}${remark && ` &\\quad& \\text{${remark}}`}`,
  );
  return `\\begin{alignat*}{3}\n${rows.join(' \\\\\n').replaceAll(COMMA, ', ')}\n\\end{alignat*}`;
}

/** The functions that a probability calls. Their `/` is exact. */
function fractionalFunctions(lines: readonly Statement[]): Set<string> {
  const bodies = new Map(lines.flatMap((line) => (line.kind === 'def' ? [[line.name.base, line.value]] : [])));
  const calledIn = (expression?: Expression): string[] =>
    descendants(expression ? [expression] : []).flatMap((part) => (part.kind === 'call' ? part.name.base : []));
  const called = new Set(lines.flatMap((line) => (line.kind === 'rule' ? calledIn(line.probability) : [])));
  for (const name of called) for (const further of calledIn(bodies.get(name))) called.add(further);
  return called;
}

/** `source` is a `.pop` text of the protocol. */
export function protocolLatex(protocol: Protocol, source: string): { text: string; dropped: string[] } {
  const lines = parse(source, new Reporter(source), false);
  const fractional = fractionalFunctions(lines);
  const entries = Map.groupBy(
    lines.map((line) => entryOf(line, fractional)).filter((entry) => entry !== undefined),
    ([heading]) => heading,
  );
  const rules = lines.filter((line) => line.kind === 'rule');
  const model = `${MODEL_FACTS[protocol.model].title} (${protocol.model})`;
  const head = [
    protocol.name ? `\\textbf{${escapeTex(protocol.name)}.} ${model}` : model,
    ...[...entries].map(([heading, all]) => `\\emph{${heading}:} ${all.map(([, entry]) => entry).join('; ')}`),
  ];
  const legend = unique(rules.flatMap(({ form }) => LEGENDS[form] ?? []));
  return {
    text: snippet([
      paragraph(head.join(BREAK)),
      ...(rules.length > 0 ? [rulesTex(rules.map(ruleParts))] : []),
      ...(legend.length > 0 ? [paragraph(legend.join('\n'))] : []),
    ]),
    dropped: [
      ...(impliedRuleCount(protocol) > 0 ? ['the rules that the model implies'] : []),
      ...(lines.some(({ kind }) => kind === 'hint') ? ['the hints'] : []),
      ...lostCharacters(missingInTex([protocol.name, ...protocol.states, ...protocol.messages].join(' '))),
    ],
  };
}
