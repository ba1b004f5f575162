import type { JSX } from 'preact';
import { groupBy } from '../../common/collections.ts';
import type { Page } from '../pages/pages.ts';
import { Link } from './link.tsx';

export function Navigation({
  pages,
  current,
}: {
  pages: readonly Page[];
  current?: Page;
}): JSX.Element {
  return (
    <nav aria-label="Pages">
      {[...groupBy(pages, ({ group }) => group)].map(([group, ofGroup]) => (
        <div role="group" aria-label={`${group} pages`}>
          <small aria-hidden="true">{group}</small>
          {ofGroup.map((page) => (
            <Link to={{ page: page.name, name: null }} isCurrent={page === current}>
              {page.title}
            </Link>
          ))}
        </div>
      ))}
    </nav>
  );
}
