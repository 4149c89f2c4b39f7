/**
 * Changes to a protocol as the smallest changes to its text. Comments, spacing and order stay as they are, and a
 * `for` clause is never touched unasked. Since one line may depend on another in many ways, no plan is trusted: the
 * changed text is read again, and must hold what the edit asked for.
 */
import { unique } from '../../basics/collections.ts';
import { Refusal } from '../../basics/refusal.ts';
import { symbolsOf, type Protocol } from '../../protocol/protocol.ts';
import { Batch, requireNew, type BatchEdit } from './batch.ts';
import { applyChanges, difference, type Change } from './changes.ts';
import { documentOf, mentionsOf, type Document, type Named } from './document.ts';
import { familyRenamings, renamings, shapeOf } from './renaming.ts';
import { descendants, expressionsOf, isNaming, type PlaceRole, type Statement } from '../syntax/syntax.ts';
import { canonicalName } from '../syntax/tokens.ts';
import { isGenerated, unrolling } from './unrolling.ts';

export { applyChanges, documentOf, type Change };

/** These keep the protocol as it is, but for names. */
type SoloEdit =
  | { readonly kind: 'rename'; readonly role: PlaceRole; readonly name: string; readonly to: string }
  /** Renames what `familyAt` finds: q in q[i] everywhere, a plain name, a field, a value, a function or a variable. */
  | ({ readonly kind: 'rename family'; readonly to: string } & Named)
  | { readonly kind: 'expand'; readonly statements: readonly number[] };

export type Edit = BatchEdit | SoloEdit;

/** The edit reaches into `for` clauses or fields, which must be written out first. */
export class NeedsExpansion extends Refusal {
  readonly statements: readonly number[];

  constructor(statements: readonly number[]) {
    super('This is made by a for clause.');
    this.statements = statements;
  }
}

/** What is made in one go. */
type Pass = SoloEdit | BatchEdit[];

interface Plan {
  /** Tried in turn. */
  readonly ways: readonly Change[][];
  achieved(protocol: Protocol): boolean;
  /** The statements that are most likely to be in the way. */
  obstacles(): readonly Statement[];
}

function isSolo(edit: Edit): edit is SoloEdit {
  return edit.kind === 'rename' || edit.kind === 'rename family' || edit.kind === 'expand';
}

function planFor(document: Document, pass: Pass): Plan {
  if (Array.isArray(pass)) {
    const batch = new Batch(document, pass);
    return {
      ways: [batch.changes()],
      achieved: (protocol) => batch.achieved(protocol),
      obstacles: () => batch.obstacles,
    };
  }
  const { protocol: old, statements } = document;
  const achieved = (protocol: Protocol): boolean => shapeOf(protocol) === shapeOf(old);
  if (pass.kind === 'rename family')
    return { ways: familyRenamings(document, pass, pass.to), achieved, obstacles: () => [] };
  if (pass.kind === 'expand')
    return {
      ways: [unique(pass.statements).flatMap((index) => unrolling(document, statements[index]))],
      achieved,
      obstacles: () => [],
    };
  const { role, name } = pass;
  const to = canonicalName(pass.to);
  requireNew(document, role, to);
  const wanted = JSON.stringify([old[`${role}s`].map((each) => (each === name ? to : each)), symbolsOf(old)]);
  return {
    ways: renamings(document, role, name, to),
    achieved: (protocol) =>
      JSON.stringify([protocol[`${role}s`], symbolsOf(protocol)]) === wanted && achieved(protocol),
    obstacles: () =>
      mentionsOf(document, role, new Set([name])).flatMap(({ statement, shared }) => (shared ? [statement] : [])),
  };
}

function carryOut(document: Document, plan: Plan): { changes: Change[]; result: Document } {
  let failure: Refusal | undefined;
  const tried = new Set<string>();
  for (const changes of plan.ways) {
    const source = applyChanges(document.source, changes);
    if (tried.has(source)) continue;
    tried.add(source);
    try {
      const result = documentOf(source, 'That would not be valid.');
      if (plan.achieved(result.protocol)) return { changes, result };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      failure ??= error;
    }
  }
  throw failure ?? new Refusal('That would change other parts of the protocol too. Make the change in the text.');
}

function attempt(document: Document, passes: readonly Pass[]): Change[] {
  let [changes, result]: [Change[], Document] = [[], document];
  for (const pass of passes) ({ changes, result } = carryOut(result, planFor(result, pass)));
  return passes.length > 1 ? [difference(document.source, result.source)] : changes;
}

/** Whether what it makes may depend on which states there are, or on their names. */
function readsStates(statement: Statement): boolean {
  const clauses = 'loop' in statement ? (statement.loop?.clauses ?? []) : [];
  return (
    clauses.some(({ kind, expression }) => kind !== 'if' && expression.kind !== 'range') ||
    descendants(expressionsOf(statement)).some(({ kind }) => /^(call|field|update|member|set)$/.test(kind)) ||
    (isNaming(statement) &&
      statement.names.some((node) => node.fields ?? (statement.loop && node.indices.length === 0)))
  );
}

/** Leaving out one statement at a time costs two readings each. */
const MOST_THINNED = { statements: 16, rules: 5000 };

/** The refusal of edits that failed as they stood: a few statements to write out, or why even that would not do. */
function diagnose(document: Document, passes: readonly Pass[], failure: Refusal): Refusal {
  const suffices = (statements: readonly number[]): boolean => {
    let expanded: Document | undefined;
    try {
      expanded = carryOut(document, planFor(document, { kind: 'expand', statements })).result;
      return Boolean(attempt(expanded, passes));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (expanded) failure = error;
      return false;
    }
  };
  const likely = new Set(planFor(document, passes[0]).obstacles());
  const circles = [
    (each: Statement) => likely.has(each),
    (each: Statement) => likely.has(each) || (isNaming(each) && readsStates(each)),
    (each: Statement) => likely.has(each) || readsStates(each),
  ].map((within) => document.statements.flatMap((each, index) => (isGenerated(each) && within(each) ? [index] : [])));
  let found = circles.find(
    (statements, at) => statements.length > (circles[at - 1]?.length ?? 0) && suffices(statements),
  );
  if (!found) return failure;
  const small = found.length <= MOST_THINNED.statements && document.protocol.rules.length <= MOST_THINNED.rules;
  for (const spared of small ? found.toReversed() : []) {
    const fewer: number[] = found.filter((index) => index !== spared);
    if (fewer.length > 0 && suffices(fewer)) found = fewer;
  }
  return new NeedsExpansion(found);
}

/**
 * Several edits as one change to the document's text. Those that stand together are made at once, so their rule
 * positions are all those of the document, and one may use a state that another declares. A renaming or an expansion
 * is made by itself, in its turn.
 */
export function planEdits(document: Document, edits: readonly Edit[]): Change[] {
  const passes: Pass[] = [];
  for (const edit of edits) {
    const last = passes.at(-1);
    if (isSolo(edit)) passes.push(edit);
    else if (Array.isArray(last)) last.push(edit);
    else passes.push([edit]);
  }
  try {
    return attempt(document, passes);
  } catch (error) {
    if (!(error instanceof Refusal) || edits.some(({ kind }) => kind === 'expand' || kind === 'rename family'))
      throw error;
    throw diagnose(document, passes, error);
  }
}

export function planEdit(document: Document, edit: Edit): Change[] {
  return planEdits(document, [edit]);
}
