/** The environment variables that f1dw obeys. The table in docs/commands.md derives from this. */
export const VARIABLES = {
  DATABASE_URL: 'Names the warehouse where `--db` is not given.',
  F1DW_TOKEN:
    'Is the secret that the server asks of [every question](querying.md#safety-and-limits).',
  F1DW_CORS_ORIGINS:
    'Lists, with commas, the origins whose pages may call the API, where `--cors` is not given.',
  F1DW_DEBUG: 'With any value, prints a failure with its stack trace.',
  F1TV_TOKEN:
    "Is an F1 TV [subscriber's token](fetching.md#the-archive-for-subscribers), for F1's archive and for live car data.",
  HTTPS_PROXY: 'Names the [proxy](fetching.md#proxies) for `https` addresses.',
  HTTP_PROXY: 'Names the proxy for `http` addresses, and for `https` if `HTTPS_PROXY` is unset.',
  ALL_PROXY: 'Names the proxy for any address for which those two name none.',
  NO_PROXY:
    'Lists the hosts to reach directly, as in `example.org,localhost:8080`, each with its subdomains; `*` is all.',
};

export type Variable = keyof typeof VARIABLES;

/** The proxy variables are also read in lower case. */
export function environment(name: Variable | Lowercase<Variable>): string | undefined {
  // eslint-disable-next-line no-restricted-properties -- This is the one place that may.
  return process.env[name] || undefined;
}
