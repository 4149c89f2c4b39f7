/** 1234567 as "1,234,567", whatever the machine's locale. */
export function grouped(value: number | bigint): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number | bigint, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${Number(count) === 1 ? noun : plural}`;
}

/** "a, b, c and 4 more". */
export function listed(items: readonly string[], most = 6): string {
  if (items.length > most) return `${items.slice(0, most).join(', ')} and ${grouped(items.length - most)} more`;
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

export function megabytes(bytes: number): string {
  return bytes < 2 ** 20 ? '< 1 MB' : `${grouped(Math.round(bytes / 2 ** 20))} MB`;
}

/** A measured value to a few significant digits. */
export function rounded(value: number, digits = 4): string {
  return Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15
    ? grouped(Math.round(value))
    : String(Number(value.toPrecision(digits)));
}
