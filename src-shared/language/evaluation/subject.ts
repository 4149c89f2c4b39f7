/** A parameter's value, where it is not that of the text. */
export interface Setting {
  readonly parameter: string;
  readonly value: number;
  /** In a sweep of two parameters, the other one. */
  readonly second?: { readonly parameter: string; readonly value: number };
}

/** A text that a question is asked about. */
export interface Subject {
  readonly source: string;
  readonly parameter?: Setting;
}

/** The parameters that a setting gives values to, in order. */
export function settingPairs(setting: Setting | undefined): [string, number][] {
  return [setting, setting?.second].flatMap((each) => (each ? [[each.parameter, each.value]] : []));
}

/** As in "m = 3, d = 1". */
export function printSetting(setting: Setting): string {
  return settingPairs(setting)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}
