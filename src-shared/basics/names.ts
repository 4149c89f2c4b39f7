/** The first name that is not taken. `named` gets "", and then " 2", " 3" and so on, to put into it. */
export function freshName(taken: Iterable<string>, named: (number: string) => string): string {
  const names = new Set(taken);
  let name = named('');
  for (let number = 2; names.has(name); number++) name = named(` ${number}`);
  return name;
}
