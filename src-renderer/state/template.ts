/** What a new protocol starts as. */
export const TEMPLATE = `# Write rules here, or draw them in the graph.
model PP

states no, yes
true yes
input x -> yes
input y -> no
`;

/** Whether a pasted text is a protocol of its own, and not some lines for the one that is there. */
export function isWholeProtocol(text: string): boolean {
  return /^\s*(model\s+\w+\s*(#.*)?$|states\s)/im.test(text) || /^\s*[{<]/.test(text);
}
