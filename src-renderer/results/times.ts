/** When something was done, in the user's own calendar. */
const MOMENT = { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
const THIS_YEAR = new Intl.DateTimeFormat(undefined, MOMENT);
const OTHER_YEAR = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

export function momentWords(time?: number): string {
  if (time === undefined) return '';
  return (new Date(time).getFullYear() === new Date().getFullYear() ? THIS_YEAR : OTHER_YEAR).format(time);
}

export function dayWords(time?: number): string {
  return time === undefined ? 'Undated' : DAY.format(time);
}
