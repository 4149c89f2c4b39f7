/** The setting as lines of a text. This only parses, so the window's own thread may do it. */
import { parse } from '../syntax/parser.ts';
import { Reporter } from '../syntax/reporter.ts';
import { applyChanges, newLines, rewriting } from './changes.ts';

/** What follows each keyword. */
export type SettingTexts = Partial<Record<'start' | 'crashes' | 'fairness', string | number>>;

/** A part that is listed as undefined goes back to the default, and one that is not listed stays as it is. */
export function withSettingLines(source: string, setting: SettingTexts): string {
  return (Object.keys(setting) as (keyof SettingTexts)[]).reduce((text, kind) => {
    const lines = setting[kind] === undefined ? [] : [`${kind} ${setting[kind]}`];
    const statements = parse(text, new Reporter(text));
    const present = statements.filter((statement) => statement.kind === kind);
    const changes =
      present.length > 0
        ? present.map((statement, at) => rewriting(text, statement, at === 0 ? lines : []))
        : newLines(text, statements, new Map([[kind, lines]]));
    return applyChanges(text, changes);
  }, source);
}
