/** Every name in a statement, with what it may name there. */
import { baseOf } from './families.ts';
import {
  childrenOf,
  isNaming,
  numbersOf,
  roleAt,
  variablesOf,
  type Expression,
  type Loop,
  type NameNode,
  type Role,
  type Statement,
} from './syntax.ts';

export type NameRole = Role | 'parameter' | 'function' | 'field' | 'value' | 'variable' | 'label' | 'check' | 'output';

/** The bases of the names that a text declares. */
export type Declared = Record<
  Exclude<NameRole, 'field' | 'variable' | 'label' | 'check' | 'output'>,
  ReadonlySet<string>
>;

export interface Occurrence {
  readonly node: NameNode;
  /** The likeliest first. A word, a state and an input symbol may share a name, and then only evaluation can tell. */
  readonly roles: readonly NameRole[];
  /** It is listed in a `count(…)`. */
  readonly counted?: boolean;
  /** It stands inside an expression. */
  readonly inner?: boolean;
}

/** What a name is most likely to be, by the kind of place in which it stands. */
const PREFERENCES = {
  formula: ['parameter', 'symbol', 'state', 'message', 'value'],
  constant: ['parameter', 'state', 'message', 'value', 'symbol'],
  index: ['parameter', 'value', 'state', 'message', 'symbol'],
  place: ['state', 'message', 'value'],
  state: ['state'],
  message: ['message'],
} as const;
type Context = keyof typeof PREFERENCES;

export function occurrencesOf(statement: Statement, declared: Declared): Occurrence[] {
  const found: Occurrence[] = [];
  const fields = isNaming(statement) ? statement.names.flatMap(({ fields = [] }) => fields) : [];
  const fieldNodes = new Set(fields.map(({ variable }) => variable));
  const variableNodes = variablesOf(statement);
  const variables = new Map(
    variableNodes.map((node) => [node.base, fieldNodes.has(node) ? 'field' : 'variable'] as const),
  );
  for (const node of variableNodes) found.push({ node, roles: [variables.get(node.base)!] });
  const ranged = new Set<string>();

  const visitLoop = (loop?: Loop): void => {
    for (const { variable, expression } of loop?.clauses ?? []) {
      if (variable && expression.kind === 'range') ranged.add(variable.base);
      visitDomain(expression, 'constant');
    }
  };
  const visitDomain = (domain: Expression, context: Context): void => {
    const everything = domain.kind === 'name' && !domain.name.quoted && /^(states|messages)$/i.test(domain.name.base);
    if (!everything || declared.parameter.has(domain.name.base)) visit(domain, context);
  };
  /** The variable that the node is, unless it stands where a declared name of a state goes first. */
  const variableAt = (node: NameNode, places: readonly ('state' | 'message' | 'symbol')[]): NameRole | undefined => {
    const literal =
      places.length > 0 &&
      (node.quoted || (ranged.has(node.base) && places.some((role) => declared[role].has(node.base))));
    return node.indices.length > 0 || literal ? undefined : variables.get(node.base);
  };
  const visit = (expression: Expression, context: Context): void => {
    const counted = context === 'place' || context === 'state' || context === 'message';
    const word = (written: string): NameNode => ({ ...expression, base: written, baseTo: expression.to, indices: [] });
    const note = (node: NameNode, variable?: NameRole): void => {
      const roles = PREFERENCES[context].filter((role) =>
        declared[role].has(role === 'parameter' ? node.base : baseOf(node.base)),
      );
      const sure = variable ?? (roles[0] === 'parameter' && node.indices.length === 0 ? 'parameter' : undefined);
      found.push({ node, roles: sure ? [sure] : roles.filter((role) => role !== 'parameter'), counted, inner: true });
    };
    switch (expression.kind) {
      case 'name':
        note(expression.name, variableAt(expression.name, counted ? ['state'] : []));
        return expression.name.indices.forEach((index) => visit(index, 'index'));
      case 'number':
      case 'boolean':
        return counted ? note(word(expression.written)) : undefined;
      case 'qualified':
        return visitDomain(expression.operand, expression.role);
      case 'field':
        found.push({ node: expression.field, roles: ['field'] });
        return visit(expression.operand, 'constant');
      case 'update':
        for (const { field, value } of expression.changes) {
          found.push({ node: field, roles: ['field'] });
          visit(value, 'index');
        }
        return visit(expression.operand, 'constant');
      case 'member':
        visit(expression.operand, 'constant');
        return visitDomain(expression.domain, 'constant');
      case 'choice':
        visit(expression.test, 'constant');
        return [expression.yes, expression.no].forEach((branch) => visit(branch, context));
      case 'call':
        if (declared.function.has(expression.name.base)) found.push({ node: expression.name, roles: ['function'] });
        visitLoop(expression.loop);
        return expression.operands.forEach((operand) =>
          expression.callee === 'count'
            ? visitDomain(operand, 'place')
            : visit(operand, counted ? 'constant' : context),
        );
      case 'set':
        visitLoop(expression.loop);
        return expression.operands.forEach((operand) => visit(operand, context));
      default: {
        const ofField = expression.kind === 'chain' && expression.operands.some(({ kind }) => kind === 'field');
        const comparing = ofField && expression.level === 'compare' && context !== 'formula';
        return childrenOf(expression).forEach((child) => visit(child, comparing ? 'index' : context));
      }
    }
  };

  if ('loop' in statement) visitLoop(statement.loop);
  if (statement.kind === 'param' || statement.kind === 'def') {
    found.push({ node: statement.name, roles: [statement.kind === 'def' ? 'function' : 'parameter'] });
    visit(statement.value, 'formula');
  }
  if ('formula' in statement) visit(statement.formula, 'formula');
  if ('label' in statement && statement.label) {
    const { kind, label } = statement;
    const role = kind === 'check' ? kind : kind === 'rule' ? 'label' : (variableAt(label, []) ?? 'output');
    found.push({ node: label, roles: [role] });
    statement.label.indices.forEach((index) => visit(index, 'index'));
  }
  for (const number of numbersOf(statement)) visit(number, 'constant');
  if (statement.kind === 'rule' && statement.probability) visit(statement.probability, 'constant');
  if (!isNaming(statement)) return found;
  statement.names.forEach((node, position) => {
    if (statement.names[position - 1] === node) return;
    if (node.computed) return visit(node.computed, 'constant');
    const role = roleAt(statement, position);
    found.push({ node, roles: [variableAt(node, [role]) ?? role] });
    if (node.fields) node.fields.forEach(({ expression }) => visitDomain(expression, 'index'));
    else node.indices.forEach((index) => visit(index, 'index'));
  });
  return found;
}
