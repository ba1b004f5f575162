import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isWaiting } from '../requests.ts';

const CHECK_MS = 40;
const LONGEST_WAIT_MS = 2000;

/** Holds back the cards that are out of sight, so that those above them get the server and the browser first. */
export function Later({ children }: { children: ComponentChildren }): JSX.Element {
  const [isDue, setIsDue] = useState(import.meta.env.SSR);
  useEffect(() => {
    if (isDue) return;
    const endMs = performance.now() + LONGEST_WAIT_MS;
    const timer = setInterval(() => {
      if (!isWaiting() || performance.now() > endMs) setIsDue(true);
    }, CHECK_MS);
    return () => clearInterval(timer);
  }, [isDue]);
  return isDue ? <>{children}</> : <div aria-busy="true" />;
}
