/**
 * What this tab shows, kept by the browser for a reload. The database remembers only what any window did last, which is
 * what a new start opens.
 */
export interface TabMemory<Settings> {
  readonly projectId: number;
  readonly settings: Settings;
}

/** The path holds the token of the server's launch, so the numbers of another folder's projects are never used. */
const KEY = `dunlin tab ${location.pathname}`;

export function remember(memory: TabMemory<object>): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(memory));
  } catch {
    // A browser may refuse its storage. A reload then opens what a new start would.
  }
}

/** Nothing if the page was opened anew. */
export function recall<Settings>(): TabMemory<Settings> | undefined {
  const [navigation] = performance.getEntriesByType('navigation') as (PerformanceNavigationTiming | undefined)[];
  if (navigation?.type === 'navigate') return undefined;
  try {
    return (JSON.parse(sessionStorage.getItem(KEY) ?? 'null') as TabMemory<Settings> | null) ?? undefined;
  } catch {
    return undefined;
  }
}
