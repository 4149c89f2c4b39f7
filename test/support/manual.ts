/**
 * Plays a page of the manual in an empty folder. A code block with a file name after its language is saved under
 * that name, and each `$` line of a `console` block is run. Gives the page with the output that really came.
 */
import { exec, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENTRY, scratchFolder } from './processes.ts';

const BLOCK = /^```(\w+)(?: (\S+))?\n([^]*?)^```$/gm;

export async function replay(page) {
  const cwd = scratchFolder();
  const run = (command) =>
    new Promise((resolve) =>
      exec(
        `dunlin() { "$NODE" "$ENTRY" "$@"; }; exec 2>&1; ${command}`,
        { cwd, env: { ...process.env, NODE: process.execPath, ENTRY, NO_COLOR: '1' } },
        (_, output) => resolve(output),
      ),
    );
  const blocks = [];
  for (const [whole, language, file, content] of page.matchAll(BLOCK)) {
    if (file) writeFileSync(join(cwd, file), content);
    if (language !== 'console' || (/\bz3\b/.test(content) && spawnSync('z3', ['-version']).error)) {
      blocks.push(whole);
      continue;
    }
    let text = '';
    for (const [, command] of content.matchAll(/^\$ (.*)$/gm)) text += `$ ${command}\n${await run(command)}`;
    blocks.push(`\`\`\`console\n${text}\`\`\``);
  }
  return page.replace(BLOCK, () => blocks.shift());
}
