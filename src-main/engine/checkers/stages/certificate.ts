/** The checker's claims as SMT-LIB files, each to be unsatisfiable, so that any solver can go over them again. */
import type { Proof } from '../../../../src-shared/answers/proof.ts';
import { printCondition, printFormula } from '../../../../src-shared/language/syntax/printer.ts';
import { printName, printRule } from '../../../../src-shared/protocol/notation.ts';
import type { Check, Protocol } from '../../../../src-shared/protocol/protocol.ts';
import { claimsOf } from './claims.ts';
import { readFactor } from './factors.ts';
import { systemOf, type System } from './system.ts';

export interface Obligation {
  readonly name: string;
  readonly text: string;
}

function theorem(protocol: Protocol, check?: Check): string[] {
  const { predicate, precondition, trueStates, hints = [], setting } = protocol;
  const inputs = `every input of two or more agents${precondition ? ' that meets the assumption' : ''}`;
  const conclusion = !check
    ? `every fair run ends in a lasting consensus, on ${predicate ? 'the value of the predicate' : 'an output that depends on the input alone'}`
    : check.when === 'always'
      ? 'the condition holds in every configuration that can be reached'
      : `the condition holds in every fair run ${check.when === 'always eventually' ? 'again and again' : 'from some point on'}`;
  return [
    `Every .smt2 file here must be unsatisfiable. Together they show that on ${inputs}, ${conclusion}.`,
    '',
    ...(protocol.name ? [`Protocol:\t${protocol.name.replace(/\s+/g, ' ')}`] : []),
    `Model:\t${protocol.model}`,
    check
      ? `Condition:\t${printCondition(check.condition, protocol)}`
      : `Predicate:\t${predicate ? printFormula(predicate) : 'none'}`,
    `Assumption:\t${precondition ? printFormula(precondition) : 'none'}`,
    ...(setting?.crashes
      ? [`Crashes:\t${setting.crashes}, as far as the input tolerates them and two agents remain`]
      : []),
    ...(setting?.fairness ? ['Fairness:\tweak: every ordered pair of agents meets again and again'] : []),
    `Output 1:\t${trueStates.length > 0 ? trueStates.map(printName).join(', ') : 'no state'}`,
    'Output 0:\tevery other state',
    ...hints.map((hint, at) => `Hint ${at + 1}:\t${printCondition(hint, protocol)} (used only if a lemma proves it)`),
  ];
}

function variables({ protocol, rules, states }: System, places: readonly string[]): string[] {
  return [
    'x: the input. c, d: counts before and after a step. y: how often a rule has fired. e: the rule of the step.',
    'b, z: as c and y, for a second run. A state or message that is not listed is never reached.',
    '',
    ...protocol.inputs.map(
      ({ symbol, state }, at) => `x${at}\t${printName(symbol)}, which starts in ${printName(state)}`,
    ),
    ...places.map((name, place) => `c${place}\t${place < states ? 'state' : 'message'} ${printName(name)}`),
    ...rules.map(({ source }, index) => `y${index}\t${printRule(source)}`),
  ];
}

/** The files of a factor have variables of their own. A malformed proof has a claim that says so, and no such legend. */
function factorLegends(system: System, { places, stages }: Proof, outer: string): string[] {
  return stages.flatMap(({ reason }, index) => {
    if (reason.kind !== 'factor') return [];
    const prefix = `${outer}stage-${index + 1}-factor-`;
    const { protocol } = readFactor(system, reason);
    const own = systemOf(protocol, reason.proof);
    const members = (image: number): string =>
      places
        .filter((_, place) => reason.images[place] === image)
        .map(printName)
        .join(', ');
    return [
      '',
      `The files ${prefix}… are about a factor, which computes ${reason.predicate}.`,
      `Output 1:\t${protocol.trueStates.map(printName).join(', ') || 'no state'}`,
      ...protocol.states.map((state, image) => `${printName(state)}\tstands for ${members(image)}`),
      '',
      ...variables(own, reason.proof.places),
      ...factorLegends(own, reason.proof, prefix),
    ];
  });
}

/** A proof of a check is taken to be about the protocol's own check of that wording, unless one is given. */
export function certificate(protocol: Protocol, proof: Proof, given?: Check): Obligation[] {
  const check =
    given ??
    protocol.checks?.find(
      ({ when, condition }) =>
        when === proof.check?.when && printCondition(condition, protocol) === proof.check.condition,
    );
  const { system, claims } = claimsOf(protocol, proof, check);
  const legend = [...theorem(protocol, check), '', ...(system ? variables(system, proof.places) : [])];
  if (system && !claims.some(({ name }) => name.includes('malformed')))
    legend.push(...factorLegends(system, proof, ''));
  return [
    { name: 'legend.txt', text: `${legend.join('\n')}\n` },
    ...claims.map(({ name, statement, script }) => ({
      name: `${name}.smt2`,
      text: `; ${statement}\n; This file states the contrary, and must be unsatisfiable.\n(set-logic ALL)\n${script()}(check-sat)\n`,
    })),
  ];
}
