/** A user's text as ASCII that LaTeX sets with no package and in its default fonts, so any document can hold it. */

/** "α alpha β beta" as entries, each command put into `form`. */
function entries(table: string, form: (command: string) => string): [string, string][] {
  return [...table.matchAll(/(\S+) (\S+)/g)].map(([, sign, command]) => [sign, form(command)]);
}

const COMMANDS = [
  'α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa λ lambda',
  'μ mu µ mu ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi',
  'ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega ∆ Delta ℓ ell',
  '× times · cdot ⋅ cdot ÷ div ± pm ∓ mp ≥ geq ⩾ geq ≤ leq ⩽ leq ≠ neq ≈ approx ≡ equiv ∼ sim ≪ ll ≫ gg ∧ wedge',
  '∨ vee ¬ neg ⊤ top ⊥ bot ∀ forall ∃ exists ∈ in ∉ notin ∅ emptyset ∩ cap ∪ cup ⊂ subset ⊃ supset ⊆ subseteq',
  '⊇ supseteq ∖ setminus → to ⟶ longrightarrow ← leftarrow ↔ leftrightarrow ↑ uparrow ↓ downarrow ↕ updownarrow',
  '↦ mapsto ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ⇌ rightleftharpoons ↗ nearrow ↘ searrow ↙ swarrow ↖ nwarrow',
  '∞ infty ⊕ oplus ⊖ ominus ⊗ otimes ⊙ odot ∘ circ ○ circ • bullet ● bullet ⋆ star ★ star ∗ ast † dagger ‡ ddagger',
  '⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil √ surd ∂ partial ∇ nabla ∑ Sigma ∏ Pi ⊢ vdash ⊨ models',
  '△ triangle ◇ diamond ⋄ diamond ♠ spadesuit ♣ clubsuit ♥ heartsuit ♦ diamondsuit ♯ sharp ♭ flat § S ¶ P',
  '\\ backslash { { } } ~ sim',
].join(' ');

const SIGNS = new Map([
  // Braces keep a relation from spacing itself out, which would push a name out of its node.
  ...entries(COMMANDS, (command) => `\${\\${command}}$`),
  ...entries("− - < < > > | | ο o ′ ' ″ '' ° ^\\circ", (sign) => `\${${sign}}$`),
  ...entries('Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X', (letter) => letter),
  ...entries('ß ss æ ae Æ AE œ oe Œ OE ø o Ø O ł l Ł L ı i … dots # # % % & & _ _ ^ ^', (command) => `\\${command}{}`),
  ...entries("– -- — --- ‘ ` ’ ' “ `` ” '' \" '' ` ` ' ' - - ‐ - ‑ -", (sign) => `${sign}{}`),
  // \$ comes from a font that a small installation lacks.
  ['$', '{\\char36}'],
]);

const ACCENTS = new Map(
  entries(
    '\u0300 ` \u0301 \' \u0302 ^ \u0303 ~ \u0304 = \u0305 = \u0306 u \u0307 . \u0308 " \u030a r \u030b H \u030c v \u0323 d \u0327 c \u0331 b',
    (command) => `\\${command}`,
  ),
);

const SUBSCRIPT = /[\u2080-\u208e\u2090-\u209c\u1d62-\u1d6a\u2c7c]/;
const SUPERSCRIPT =
  /[\u00b2\u00b3\u00b9\u2070\u2071\u2074-\u207f\u02b0\u02b2\u02b3\u02b7\u02b8\u02e1-\u02e3\u1d2c-\u1d61]/;
const CLUSTER = /\P{M}\p{M}*|\p{M}+/gu;

/** A character with its accents. */
function clusterTex(cluster: string): string | undefined {
  if (/^[A-Za-z0-9 !()*+,./:;=?@[\]]$/.test(cluster)) return cluster;
  const known = SIGNS.get(cluster);
  if (known) return known;
  const [base, ...marks] = cluster.normalize('NFD');
  if (marks.length > 0) {
    const bare = /^[ij]$/.test(base) && !/[\u0323\u0327\u0331]/.test(marks[0]) ? `\\${base}` : clusterTex(base);
    if (!bare || !marks.every((mark) => ACCENTS.has(mark))) return undefined;
    return marks.reduce((inner, mark) => `${ACCENTS.get(mark)}{${inner}}`, bare);
  }
  // Subscripts, superscripts and the like are plain characters in another dress.
  const plain = cluster.normalize('NFKC');
  const parts = plain === cluster ? [undefined] : plain.match(CLUSTER)!.map(clusterTex);
  if (parts.includes(undefined)) return undefined;
  const text = parts.join('');
  if (SUBSCRIPT.test(cluster)) return `\\textsubscript{${text}}`;
  return SUPERSCRIPT.test(cluster) ? `\\textsuperscript{${text}}` : `\\textbf{${text}}`;
}

/** A character that the default fonts lack is set as its code point. */
export function escapeTex(text: string): string {
  const codePoint = (sign: string): string => `{\\tiny U+${sign.codePointAt(0)!.toString(16).toUpperCase()}}`;
  return text
    .replace(
      CLUSTER,
      (cluster) => clusterTex(cluster) ?? [...cluster].map((sign) => clusterTex(sign) ?? codePoint(sign)).join(''),
    )
    .replace(/([!?])`/g, '$1{}`');
}

export function missingInTex(text: string): string[] {
  return (text.match(CLUSTER) ?? []).filter((cluster) => clusterTex(cluster) === undefined);
}
