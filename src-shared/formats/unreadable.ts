/**
 * Kinds of files that people have beside their protocols, and that Dunlin cannot read. They are looked for only once
 * reading has failed, so a sign here can never take a valid text away from its reader.
 */
const ORIGINAL = 'If Dunlin wrote it, use the .pop file that it was made from.';
const AS_PNML = 'Export it as a PNML place/transition net.';
const AS_REACTIONS = 'Write its reactions as a list, one a line, as in: a + b -> 2c : 0.5';

/** Every sign must be found. */
const KINDS: readonly [signs: RegExp[], kind: string, advice: string][] = [
  [
    [/^\s*\{/, /"(parameters|constraints)"\s*:/, /"(states|initialStates)"\s*:\s*\{/],
    'a parameterized family of protocols (.ppp), whose states are given by formulas',
    'Write it as .pop, with a line such as "param k = 3", states such as "q[i] for i in 0..k", and --param to vary k.',
  ],
  [[/^\s*\{/, /"trajectories"\s*:/], 'a history', 'Give it after its protocol: dunlin history check PROTOCOL HISTORY'],
  [
    [/^\s*\{/, /"(verdict|runs|reachable)"\s*:/, /^(?![^]*"states"\s*:)/],
    'a result',
    'Give the protocol that it is about.',
  ],
  [[/^\s*\{/, /"cell_type"\s*:/], 'a Jupyter notebook', 'Dunlin runs no code. Write its rules as .pop.'],
  [
    [/^def\s+generateProtocol\s*\(/m],
    'a Python program that generates a protocol for Peregrine',
    'Dunlin runs no code. Save what generateProtocol returns as JSON, or write the family as .pop, with "param" and "for".',
  ],
  [
    [/^(from\s+[\w.]+\s+import\s|import\s+[\w.]+( as \w+)?$|def\s+\w+\s*\(.*\)(\s*->.*)?:\s*$)/m],
    'a Python program',
    'Dunlin runs no code. Have it print its rules as JSON or as a list of reactions, or write them as .pop, with "param" and "for".',
  ],
  [[/^\s*</, /<(\w+:)?sbml\b/], 'an SBML model', AS_REACTIONS],
  [[/^\s*begin\s+(model|parameters|molecule types|reaction rules)\b/m], 'a BioNetGen model', AS_REACTIONS],
  [[/^\s*</, /<workspaceElements\b/], 'a coloured net of CPN Tools', `Unfold it. ${AS_PNML}`],
  [[/^\s*</, /<(Snoopy|gspn)\b/], 'a net of Snoopy or GreatSPN', AS_PNML],
  [[/^\s*<(!doctype\s+)?html\b/i], 'a web page', 'Download the raw file that it shows.'],
  [[/^\s*</, /<svg\b/], 'an SVG picture', ORIGINAL],
  [[/^\s*PLACE\b/m, /^\s*MARKING\b/m], 'a net for LoLA', `${AS_PNML} ${ORIGINAL}`],
  [[/^\s*petri\s+net\b[^{\n]*\{/im], 'a net for Petrinizer', AS_PNML],
  [[/^tr\s+\S+.*->/m, /^(pl|net)\s/m], 'a net for Tina', AS_PNML],
  [[/^\s*vars\s*$/m, /^\s*rules\s*$/m], 'a counter system for MIST', AS_REACTIONS],
  [[/\bproctype\s+\w+\s*\(/], 'a Promela model', ORIGINAL],
  [[/^\s*module\s+\w+/m, /^\s*endmodule\b/m], 'a PRISM model', AS_REACTIONS],
  [[/^\s*(strict\s+)?digraph\b[^{]{0,1100}\{/m], 'a graph for Graphviz', ORIGINAL],
  [[/^\s*\\(documentclass|begin\{tikzpicture\})/m], 'LaTeX', ORIGINAL],
  [[/^version https:\/\/git-lfs/], "Git LFS's pointer to a file", 'Fetch the file itself with "git lfs pull".'],
];

export function unreadableKind(text: string): { message: string; hint: string } | undefined {
  // Without its blank lines, over which the signs' leading spaces would be matched again and again.
  const head = text.slice(0, 100_000).replace(/\n\s*\n/g, '\n');
  const found = KINDS.find(([signs]) => signs.every((sign) => sign.test(head)));
  return found && { message: `This is ${found[1]}, and Dunlin cannot read it as a protocol.`, hint: found[2] };
}

const BINARIES: readonly [start: string, what: string][] = [
  ['PK\x03\x04', 'a zip archive or an office document. Unpack it, or save it as plain text'],
  ['\x1f\x8b', 'compressed with gzip. Unpack it first'],
  ['%PDF-', 'a PDF. Type or paste its rules into a .pop file'],
  ['\x89PNG', 'a picture. Dunlin reads protocols from text'],
  ['{\\rtf', 'rich text. Save it as plain text'],
  ['SQLite format 3', 'a database. If it is one of Dunlin, open its folder: dunlin open --data-dir FOLDER'],
];

export function binaryKind(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  const what = BINARIES.find(([start]) => head.startsWith(start))?.[1];
  return what && `The file is ${what}.`;
}
