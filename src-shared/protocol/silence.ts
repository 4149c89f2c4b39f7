/**
 * `silent` in a condition: no rule can change the configuration. Engines get it spelt out over the counts of states.
 * That form holds for one set of rules only, so the condition is also kept with the word in it.
 */
import { obtain } from '../basics/collections.ts';
import { leftSideKey } from './chances.ts';
import { completedRules } from './completion.ts';
import { countVariable } from './condition.ts';
import * as P from './predicate.ts';
import { isImmediate, isSilent, type Check, type Protocol, type Rule } from './protocol.ts';

const MARK = 'silent\n';

/** Stands for `silent` until the rules are known. No engine sees it. */
export const SILENT: P.Formula = P.compare(P.atomTerm(MARK), '==', P.constantTerm(1));

export function isSilentMark(formula: P.Formula): boolean {
  return formula.kind === 'compare' && formula.left.parts[0]?.atom === MARK;
}

export function mentionsSilence(formula: P.Formula): boolean {
  return P.comparisonsIn(formula).some(isSilentMark);
}

const atMost = (variables: Iterable<string>, most: number): P.Formula =>
  P.compare(P.add(Array.from(variables, P.atomTerm)), most === 0 ? '==' : '<=', P.constantTerm(most));

function silenceOf(protocol: Protocol): P.Formula {
  const { model, messages } = protocol;
  // In these two models any agent can take any message, so the receipts need not be listed.
  const consuming = model === 'DT' || model === 'DO';
  const rules = consuming ? protocol.rules.filter(({ pre }) => pre.length === 1) : completedRules(protocol);
  const partners = new Map<string, Set<string>>();
  const others = new Map<string, P.Formula>();
  for (const rule of rules) {
    if (isSilent(rule)) continue;
    const needed = rule.pre.map((name, at) => countVariable(at === 0 || isImmediate(rule) ? 'state' : 'message', name));
    if (needed.length === 2 && needed[0] !== needed[1]) {
      if (!partners.get(needed[1])?.has(needed[0])) obtain(partners, needed[0], () => new Set()).add(needed[1]);
      continue;
    }
    obtain(others, leftSideKey(needed), () => {
      const copies = [...Map.groupBy(needed, (variable) => variable)];
      return P.connect(
        'or',
        copies.map(([variable, { length }]) => atMost([variable], length - 1)),
      );
    });
  }
  const pool = consuming ? messages.map((name) => countVariable('message', name)) : [];
  return P.connect('and', [
    atMost(pool, 0),
    ...others.values(),
    ...Array.from(partners, ([first, seconds]) => P.connect('or', [atMost([first], 0), atMost(seconds, 0)])),
  ]);
}

function replaced(formula: P.Formula, silence: P.Formula): P.Formula {
  const within = (operand: P.Formula): P.Formula => replaced(operand, silence);
  switch (formula.kind) {
    case 'constant':
    case 'compare':
      return isSilentMark(formula) ? silence : formula;
    case 'not':
      return P.not(within(formula.operand));
    case 'iff':
      return P.iff(within(formula.left), within(formula.right));
    default:
      return P.connect(formula.kind, formula.operands.map(within));
  }
}

/** Spells `silent` out in any number of conditions of one protocol. */
export function silenceSpeller(protocol: Protocol): (formula: P.Formula) => P.Formula {
  let silence: P.Formula | undefined;
  return (formula) => (mentionsSilence(formula) ? replaced(formula, (silence ??= silenceOf(protocol))) : formula);
}

/** The protocol with other rules. Whoever changes rules must come through here, since `silent` depends on them. */
export function withRules(protocol: Protocol, rules: readonly Rule[]): Protocol {
  const changed = { ...protocol, rules };
  const { checks, hints, setting } = protocol;
  const spell = silenceSpeller(changed);
  const spelt = (check: Check): Check => {
    const symbolic = check.symbolic ?? check.condition;
    const condition = spell(symbolic);
    return condition === symbolic ? check : { ...check, condition, symbolic };
  };
  const symbolicStart = setting?.symbolicStart ?? setting?.start;
  const start = symbolicStart && spell(symbolicStart);
  return {
    ...changed,
    ...(start !== symbolicStart && { setting: { ...setting, start, symbolicStart } }),
    ...(checks && { checks: checks.map(spelt) }),
    ...(hints && { hints: hints.map(spell) }),
  };
}
