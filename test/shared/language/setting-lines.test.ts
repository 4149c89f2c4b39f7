import { expect, test } from 'vitest';
import { withSettingLines } from '../../../src-shared/language/editing/setting.ts';
import { protocolFrom } from '../../support/protocols.ts';

const TEXT = 'states a, crashes\ninput x -> a\npredicate x >= 2 # the goal\n\na, a -> crashes, crashes\n';

test('a setting is written in, changed and taken out again, and all else stays', () => {
  const chosen = withSettingLines(TEXT, { crashes: 2, fairness: 'weak' });
  expect(protocolFrom(chosen).setting).toEqual({ crashes: 2, fairness: 'weak' });
  const changed = withSettingLines(chosen.replace('crashes 2', 'crashes 2 # few'), { crashes: 'any' });
  expect(changed).toContain('\ncrashes any # few\nfairness weak\n');
  expect(withSettingLines(chosen, { crashes: undefined, fairness: undefined })).toBe(TEXT);
});
