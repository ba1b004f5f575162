import type { JSX } from 'preact';
import { hasToken, saveToken } from '../requests.ts';

function submit(event: Event): void {
  event.preventDefault();
  saveToken((event.currentTarget as HTMLFormElement).querySelector('input')?.value.trim() ?? '');
  location.reload();
}

export function TokenForm(): JSX.Element {
  return (
    <form class="card token" onSubmit={submit}>
      <h1>This server needs a token</h1>
      <p class="muted" role={hasToken() ? 'alert' : undefined}>
        {hasToken()
          ? 'That token was not accepted.'
          : 'It is the value of F1DW_TOKEN where the server runs.'}
      </p>
      <input
        class="control"
        type="password"
        aria-label="Token"
        autocomplete="current-password"
        required
        autofocus
      />
      <button class="control">Open the dashboard</button>
    </form>
  );
}
