import { expect, test } from 'vitest';
import { Refusal } from '../../../src-shared/basics/refusal.ts';
import { EXPORT_NAMES } from '../../../src-shared/formats/export-formats.ts';
import { load, read } from '../../../src-shared/formats/reading.ts';
import { write } from '../../../src-shared/formats/writing.ts';
import { familyAt } from '../../../src-shared/language/editing/document.ts';
import { applyChanges, documentOf, NeedsExpansion, planEdit } from '../../../src-shared/language/editing/edits.ts';
import { printProtocol } from '../../../src-shared/language/syntax/printer.ts';
import { shapeOf } from '../../../src-shared/language/editing/renaming.ts';
import { dice, seeds } from '../../support/protocols.ts';
import { garbled, modernText } from '../../support/texts.ts';

const texts = (count) => seeds(count).map(modernText);

test.each(['pop', 'json', 'pnml'])('a text reads back from %s as the same protocol', (format) => {
  for (const text of texts(100)) {
    const { protocol } = load(text);
    expect(load(write(protocol, format).text).protocol, text).toEqual(protocol);
  }
});

test('a garbled one gives errors with places, or a protocol that reads back', () => {
  for (const seed of seeds(600)) {
    const text = garbled(modernText(seed), seed);
    const { protocol, diagnostics } = read(text);
    if (protocol) expect(load(printProtocol(protocol)).protocol, text).toEqual(protocol);
    else
      expect(diagnostics, text).toContainEqual(
        expect.objectContaining({ severity: 'error', to: expect.toSatisfy((to) => to <= text.length) }),
      );
  }
});

test('every other export refuses, or names the checks, hints and probabilities that it has no room for', () => {
  for (const text of texts(20)) {
    const { protocol } = load(text);
    const input = { [protocol.inputs[0].symbol]: 3 };
    for (const format of EXPORT_NAMES.filter((name) => !/^(pop|json|pnml|png)$/.test(name))) {
      let dropped;
      let written;
      try {
        written = write(protocol, format, { input });
        dropped = written.dropped.join();
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
        continue;
      }
      // LaTeX has room for the checks.
      const set = format === 'latex' && written.text.includes('\\emph{Check');
      const chances = /^(peregrine|lola|promela)$/.test(format) && protocol.rules.some((rule) => rule.probability);
      expect(
        ['checks', 'hints', 'probabilities'].map((part) => dropped.includes(part)),
        `${format}\n${text}`,
      ).toEqual([Boolean(protocol.checks) && !set, Boolean(protocol.hints), chances]);
    }
  }
});

/** Writes out what the edit asks to have written out. */
function edited(text, edit) {
  try {
    return applyChanges(text, planEdit(documentOf(text), edit));
  } catch (error) {
    if (!(error instanceof NeedsExpansion)) throw error;
    return edited(edited(text, { kind: 'expand', statements: error.statements }), edit);
  }
}

test('any one rule can be deleted or changed, and the others stay', () => {
  for (const [seed, text] of texts(40).entries()) {
    const { protocol } = load(text);
    if (protocol.rules.length === 0) continue;
    const { between, choose } = dice(seed);
    const rule = between(0, protocol.rules.length - 1);
    const by = { ...protocol.rules[rule], post: protocol.rules[rule].post.with(0, choose(protocol.states)) };
    expect(load(edited(text, { kind: 'delete rules', rules: [rule] })).protocol, text).toEqual({
      ...protocol,
      rules: protocol.rules.toSpliced(rule, 1),
    });
    expect(load(edited(text, { kind: 'replace rule', rule, by })).protocol, text).toEqual({
      ...protocol,
      rules: protocol.rules.with(rule, by),
    });
  }
});

test('whatever a declaration names can be renamed', () => {
  for (const text of texts(15)) {
    const document = documentOf(text);
    for (const { index } of text.slice(0, text.indexOf('\ntrue u')).matchAll(/(?<=[ [{(])[^\s\d=]/g)) {
      const found = familyAt(document, index);
      if (!found) continue;
      const renamed = edited(text, { kind: 'rename family', ...found, to: 'renamed' });
      expect([renamed.includes('renamed'), shapeOf(load(renamed).protocol)], text).toEqual([
        true,
        shapeOf(document.protocol),
      ]);
    }
  }
});
