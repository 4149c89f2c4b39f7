/** Writes a PNML place/transition net. What a net cannot say goes into `toolspecific`, which other tools pass over. */
import { escapeXml } from '../basics/markup.ts';
import { printCondition, printFormula } from '../language/syntax/printer.ts';
import { countOf, initialConfiguration, type Counts } from '../protocol/configuration.ts';
import type { Protocol } from '../protocol/protocol.ts';
import { demandFields } from './demands-json.ts';
import { arcsOf, netView, type Written } from './foreign.ts';

/** With no input, each input symbol gets one token. */
export function writePnml(protocol: Protocol, input?: Counts): Written {
  const { places, transitions } = netView(protocol, true);
  const { agents } = initialConfiguration(
    protocol,
    input ?? Object.fromEntries(protocol.inputs.map(({ symbol }) => [symbol, 1])),
  );
  const accepting = new Set(protocol.trueStates);
  const tagged = (tag: string, text?: string | number): string =>
    text ? `<${tag}><text>${escapeXml(String(text))}</text></${tag}>` : '';
  const own = (inner: string): string => inner && `<toolspecific tool="Dunlin" version="1">${inner}</toolspecific>`;
  const at = (index: number, row: number): string =>
    `<graphics><position x="${80 + 100 * index}" y="${row}"/></graphics>`;
  const demands = demandFields(protocol);
  const facts = [
    `<model>${protocol.model}</model>`,
    ...protocol.inputs.map(
      ({ symbol, state }) => `<input place="p${places.indexOf(state)}">${escapeXml(symbol)}</input>`,
    ),
    ...(['predicate', 'precondition'] as const).flatMap((key) =>
      protocol[key] ? [`<${key}>${escapeXml(printFormula(protocol[key]))}</${key}>`] : [],
    ),
    ...(protocol.checks ?? []).map(
      ({ name, when, condition, symbolic }) =>
        `<check when="${when}"${name ? ` name="${escapeXml(name)}"` : ''}>${escapeXml(printCondition(symbolic ?? condition, protocol))}</check>`,
    ),
    ...(protocol.hints ?? []).map((hint) => `<hint>${escapeXml(printCondition(hint, protocol))}</hint>`),
    ...(Object.keys(demands).length > 0 ? [`<demands>${escapeXml(JSON.stringify(demands))}</demands>`] : []),
  ];
  const nodes = [
    ...places.map((name, place) => {
      const isState = place < protocol.states.length;
      const role = !isState ? '<message/>' : accepting.has(name) ? '<true/>' : '';
      return `<place id="p${place}">${tagged('name', name)}${at(place, 80)}${tagged('initialMarking', isState ? countOf(agents, name) : 0)}${own(role)}</place>`;
    }),
    ...transitions.flatMap(({ pre, post, rule, implied }, index) => {
      const order = (tag: string, side: readonly number[]): string =>
        `<${tag} first="p${side[0]}"${side.length > 2 ? ` order="p${side.join(' p')}"` : ''}/>`;
      const details = [
        order('pre', pre),
        order('post', post),
        rule.probability === undefined ? '' : `<probability>${rule.probability}</probability>`,
        implied ? `<implied>${escapeXml(JSON.stringify([rule.pre, rule.post]))}</implied>` : '',
      ].join('');
      const arc = (id: string, source: string, target: string, weight: number): string =>
        `<arc id="${id}" source="${source}" target="${target}">${tagged('inscription', weight)}</arc>`;
      return [
        `<transition id="t${index}">${tagged('name', rule.name)}${at(index, 320)}${own(details)}</transition>`,
        ...arcsOf(pre).map(([place, weight]) => arc(`in${index}_${place}`, `p${place}`, `t${index}`, weight)),
        ...arcsOf(post).map(([place, weight]) => arc(`out${index}_${place}`, `t${index}`, `p${place}`, weight)),
      ];
    }),
  ];
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">',
    '  <net id="net" type="http://www.pnml.org/version-2009/grammar/ptnet">',
    `    ${tagged('name', protocol.name)}${own(facts.join(''))}`,
    '    <page id="page">',
    ...nodes.map((line) => `      ${line}`),
    '    </page>',
    '  </net>',
    '</pnml>',
  ];
  return { text: `${lines.join('\n')}\n`, dropped: [] };
}
