import { describe, expect, it } from 'vitest';
import { product } from '../../src-main/engine/constructions/combination.ts';
import { printProtocol } from '../../src-shared/language/syntax/printer.ts';
import { hardProtocol } from '../support/protocols.ts';
import { findingsInBothThemes } from './findings.ts';
import { MAJORITY, useWindow, WITHOUT_TIE_BREAKER } from './window.ts';

const app = useWindow();
const words = () => app.page.getByRole('region', { name: 'The proof in words' });
const stage = (name) => app.page.getByRole('group', { name: 'Stages' }).getByRole('button', { name });
const box = (name) => app.page.getByRole('group', { name: 'Configuration graph' }).getByRole('button', { name });
const marked = () =>
  app.inGraph((cy) => [
    cy.elements('.dead').length > 0,
    cy
      .nodes('.state.vacant')
      .map((node) => node.data('label'))
      .sort(),
  ]);

describe('the Proof view', () => {
  it('opens on an overview, explains its terms, and marks each stage in the graph of its own text', async () => {
    await app.create(`${MAJORITY}check settled: eventually always count(A) == 0 || count(B) == 0\n`);
    await app.verify(/^Correct/);
    await app.tab('Proof');
    await app.see('Where the predicate is true, the agents end up agreeing on 1', words());
    expect(await words().getByRole('term').allInnerTexts()).toEqual(expect.arrayContaining(['live', 'state equation']));
    expect(await marked()).toEqual([false, []]);
    expect(await app.downloaded(() => app.click('Export certificate'))).toContain('(check-sat)');

    await app.click('Follow the proof');
    await app.click('Next');
    await app.see('Stage 2: 1 rule dies');
    await expect.poll(marked).toEqual([true, []]);
    await stage(/all give 1/).click();
    await expect.poll(marked).toEqual([true, ['B', 'b']]);
    expect(await findingsInBothThemes(app.page)).toEqual([]);
    await app.press('End');
    await app.see(/Trap: once there is an agent in/, words());

    await app.page.getByLabel('Claim').selectOption({ index: 1 });
    await stage(/condition holds/)
      .first()
      .click();
    await app.see('So the condition holds for good', words());
    await expect.poll(marked).toEqual([true, []]);
    await app.write(WITHOUT_TIE_BREAKER);
    await app.see('for another text', app.panel);
    await expect.poll(marked).toEqual([false, []]);
    await app.verify(/^Incorrect/);
    await app.tab('Proof');
    await app.see('there is no proof');
  });

  it("leads from a product's proof to that of a factor", async () => {
    const factors = [hardProtocol('bits-threshold', { c: 3 }), hardProtocol('count-remainder', { m: 3 })];
    await app.create(printProtocol(product(factors, 'and').protocol));
    await app.verify(/^Correct/);
    await app.tab('Proof');
    await app.see('the agents run smaller protocols side by side', words());
    await stage(/Factor: x >= 3/).click();
    await app.click("Read the factor's proof");
    await app.see('Where the predicate is true, the agents end up agreeing on 1', words());
    expect(await app.downloaded(() => app.click('Export certificate'))).toContain('stage-2-followed');
  });
});

describe('the Configurations view', () => {
  it('says where fair runs end, and leads from a configuration to the next', async () => {
    await app.create(`${WITHOUT_TIE_BREAKER}check few: always count(b) <= 4\n`);
    await app.tab('Configurations');
    await app.see('14 configurations, 5 bottom components');
    await app.see('The predicate asks for 1. This input breaks few.');
    await app.click('wrong end');
    await app.see('It lies in a bottom component');
    await box('{3×A, 3×B}, start').click();
    await app.click('A, B -> a, b', app.panel);
    await app.see('1 step from the start');
    await expect
      .poll(() =>
        app.inGraph((cy) =>
          cy
            .nodes('.count')
            .map((node) => node.data('label'))
            .sort(),
        ),
      )
      .toEqual(['1', '1', '2', '2']);
    await box('{3×a, 3×b}, no consensus').focus();
    await app.press('Enter');
    await app.see('It lies in a bottom component');
    expect(await findingsInBothThemes(app.page)).toEqual([]);

    await app.panel.getByLabel('y', { exact: true }).fill('1');
    await app.see('Every fair run ends with all giving 1, as the predicate asks.');
    await app.panel.getByLabel('y', { exact: true }).fill('300');
    await app.panel.getByLabel('x', { exact: true }).fill('300');
    await app.see('too many to draw');
  });
});
