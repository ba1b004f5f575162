import { useState } from 'preact/hooks';
import styles from './styles/base.css?inline';

type Theme = 'light' | 'dark';

const THEME_KEY = 'f1dw-theme';

/** The system's theme, until the user picks the other. */
export function useTheme(): [Theme, toggle: () => void] {
  const [theme, setTheme] = useState<Theme>(
    () =>
      (localStorage.getItem(THEME_KEY) as Theme | null) ??
      (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'),
  );
  document.documentElement.dataset.theme = theme;
  return [
    theme,
    () => {
      const other = theme === 'dark' ? 'light' : 'dark';
      localStorage.setItem(THEME_KEY, other);
      setTheme(other);
    },
  ];
}

/** A colour of the style sheet, for the charts. */
export function themeColour(name: 'text' | 'muted' | 'line' | 'card' | 'accent' | 'good'): string {
  // Without a browser it is the light theme's, which comes first.
  if (import.meta.env.SSR) return new RegExp(`--${name}: ?(#\\w+)`).exec(styles)?.[1] ?? '';
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
