import type { JSX } from 'preact';
import { groupBy } from '../../common/collections.ts';
import { carriedTo, type Weekend } from '../events.ts';
import { linkTo, PAGES } from '../pages/pages.ts';
import { Link } from './link.tsx';

/** The tabs, each of which leads to the same weekend. */
export function Navigation({
  params,
  weekends,
}: {
  params: URLSearchParams;
  weekends: readonly Weekend[];
}): JSX.Element {
  return (
    <nav aria-label="Pages">
      {[...groupBy(PAGES, ({ group }) => group)].map(([group, ofGroup]) => (
        <div role="group" aria-label={`${group} pages`}>
          <small aria-hidden="true">{group}</small>
          {ofGroup.map((page) => (
            <Link
              to={linkTo(page, carriedTo(params, weekends, page))}
              isCurrent={page.name === params.get('page')}
            >
              {page.title}
            </Link>
          ))}
        </div>
      ))}
    </nav>
  );
}
