import type { JSX } from 'preact';
import { groupBy } from '../../common/collections.ts';
import type { Page } from '../pages/pages.ts';
import { hrefWith, navigate } from '../url-state.ts';

function PageLink({ page, isCurrent }: { page: Page; isCurrent: boolean }): JSX.Element {
  function follow(event: MouseEvent): void {
    // With a key held, the user wants a new tab.
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate({ page: page.name });
  }
  return (
    <a
      href={hrefWith({ page: page.name })}
      aria-current={isCurrent ? 'page' : undefined}
      onClick={follow}
    >
      {page.title}
    </a>
  );
}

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
            <PageLink page={page} isCurrent={page === current} />
          ))}
        </div>
      ))}
    </nav>
  );
}
