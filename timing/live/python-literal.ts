// FastF1 records each message as Python prints it, which is nearly JSON.

/**
 * Matches a string or a keyword. The string loops are unrolled, so that a long text does not
 * exhaust the stack. An unclosed quote takes the rest of the text, so that it is scanned only once.
 */
const TOKEN = /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|['"].*|\b(?:True|False|None)\b/gs;

const WORDS: Record<string, string> = { True: 'true', False: 'false', None: 'null' };

function jsonEscape(escape: string): string {
  if (escape === '"') return '\\"';
  if (escape === "\\'") return "'";
  if (escape.startsWith('\\x')) return `\\u00${escape.slice(2)}`;
  return escape.startsWith('\\U') ? '\ufffd' : escape;
}

function jsonToken(token: string): string {
  const [quote = ''] = token;
  if (quote !== "'" && quote !== '"') return WORDS[token] ?? token;
  if (token.length < 2 || !token.endsWith(quote)) return '?';
  return `"${token.slice(1, -1).replace(/\\(?:x..|U.{8}|.)|"/g, jsonEscape)}"`;
}

export function pythonToJson(literal: string): string {
  return literal.replace(TOKEN, jsonToken);
}
