/** The example protocols. Each file opens with a comment on its idea, and states its verdict in a line of its own. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Example } from '../src-shared/api.ts';
import { load } from '../src-shared/formats/reading.ts';
import { packagePath } from './locations.ts';

export function examples(): Example[] {
  const folder = packagePath('assets/examples');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.pop'))
    .sort()
    .map((file) => {
      const id = file.slice(0, -'.pop'.length);
      const source = readFileSync(join(folder, file), 'utf8');
      const { name, model } = load(source).protocol;
      const comment = /^(#.*\n)+/.exec(source)![0].replace(/^# ?/gm, '');
      const [, verdict, input] = /^Verdict: (\w+)(?: for (.*))?\.$/m.exec(comment)!;
      const history = join(folder, `${id}.history.json`);
      return {
        id,
        name,
        model,
        // Once the text is the user's to change, a stated verdict could come to mislead.
        source: source.replace(/^# Verdict: .*\n/m, ''),
        input,
        verdict: verdict as Example['verdict'],
        summary: comment
          .replace(/^Verdict: .*$/m, '')
          .replace(/\s+/g, ' ')
          .trim(),
        history: existsSync(history) ? readFileSync(history, 'utf8') : undefined,
      };
    });
}
