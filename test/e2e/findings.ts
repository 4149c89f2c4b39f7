/** What axe finds wrong with the page as it stands. */
import axe from 'axe-core';

export async function seriousFindings(page, within = 'html') {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (part) => globalThis.axe.run(part, { resultTypes: ['violations'], iframes: false }),
    within,
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => [id, nodes[0].html]);
}

/** In both themes, each of which is given time to be painted. */
export async function findingsInBothThemes(page, within) {
  const findings = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    findings.push(...(await seriousFindings(page, within)));
  }
  return findings;
}
