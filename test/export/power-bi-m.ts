// Runs as much of M as the queries that make a dimension use, on rows that a test gives it.
import { parseM } from './power-bi-files.ts';

const DAY_MS = 86_400_000;
const fromRows = (rows, names) =>
  rows.map((row) => Object.fromEntries(names.map((name, index) => [name, row[index]])));

/** A table is a list of records, and a date or a duration a number of days. */
const LIBRARY = {
  '#date': (year, month, day) => Date.UTC(year, month - 1, day) / DAY_MS,
  '#duration': (days) => days,
  'Duration.Days': (days) => days,
  'Date.Year': (days) => new Date(days * DAY_MS).getUTCFullYear(),
  'Date.Month': (days) => new Date(days * DAY_MS).getUTCMonth() + 1,
  'Date.Day': (days) => new Date(days * DAY_MS).getUTCDate(),
  'Date.MonthName': (days, culture) =>
    new Date(days * DAY_MS).toLocaleString(culture, { month: 'long', timeZone: 'UTC' }),
  'List.Buffer': (list) => list,
  'List.Combine': (lists) => lists.flat(),
  'List.Dates': (first, length, step) => Array.from({ length }, (_, at) => first + at * step),
  'List.Distinct': (list) => [...new Set(list)],
  'List.IsEmpty': (list) => list.length === 0,
  'List.Max': (list) => Math.max(...list),
  'List.Min': (list) => Math.min(...list),
  'List.RemoveNulls': (list) => list.filter((item) => item !== null),
  'List.Transform': (list, change) => list.map(change),
  'Table.Distinct': (rows) => [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()],
  'Table.FromColumns': (columns, names) =>
    fromRows(
      columns[0].map((_, at) => columns.map((column) => column[at])),
      names,
    ),
  'Table.FromRows': fromRows,
  'Table.SelectColumns': (rows, names) =>
    fromRows(
      rows.map((row) => names.map((name) => row[name])),
      names,
    ),
  'Table.TransformColumnTypes': (rows) => rows,
};

const OPERATORS = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b };

function evaluate(node, scope, subject) {
  const of = (inner) => evaluate(inner, scope);
  const items = (wrapper) => wrapper.elements.map((element) => element.node);
  switch (node.kind) {
    case 'LetExpression': {
      const inner = { ...scope };
      for (const { key, value } of items(node.variableList))
        inner[key.literal] = evaluate(value, inner);
      return evaluate(node.expression, inner);
    }
    case 'RecursivePrimaryExpression':
      return node.recursiveExpressions.elements.reduce(
        (value, next) => evaluate(next, scope, value),
        of(node.head),
      );
    case 'InvokeExpression':
      return subject(...items(node.content).map(of));
    case 'ItemAccessExpression':
      return { Data: subject[of(node.content).Item] };
    case 'FieldSelector': {
      const name = node.content.literal;
      return Array.isArray(subject) ? subject.map((row) => row[name]) : subject[name];
    }
    case 'RecordExpression':
      return Object.fromEntries(
        items(node.content).map(({ key, value }) => [key.literal, of(value)]),
      );
    case 'ListExpression':
      return items(node.content).map(of);
    case 'EachExpression':
      return (_) => evaluate(node.paired, { ...scope, _ });
    case 'IfExpression':
      return of(of(node.condition) ? node.trueExpression : node.falseExpression);
    case 'ArithmeticExpression':
      return OPERATORS[node.operatorConstant.constantKind](of(node.left), of(node.right));
    case 'IdentifierExpression':
      return scope[node.identifier.literal];
    case 'LiteralExpression':
      return JSON.parse(node.literal);
    case 'TypePrimaryType':
      return null;
    default:
      throw new Error(`This stand-in for M has no ${node.kind}`);
  }
}

/** The rows that a query gives, if MySQL has `tables`. */
export async function runM(m, tables) {
  return evaluate(await parseM(m), { ...LIBRARY, 'MySQL.Database': () => tables });
}
