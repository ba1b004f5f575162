import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { unique } from '../../../common/collections.ts';
import { listed } from '../../../common/text.ts';
import type { Strategy } from '../../../cube/strategy/answer.ts';
import { useApi } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import { Select, SmallButton } from '../../components/controls.tsx';
import { Later } from '../../components/later.tsx';
import { Why } from '../../components/reasons.tsx';
import { sessionParams, type PageProps } from '../../page-filters.ts';
import { amend, navigate } from '../../url-state.ts';
import { steady, useLatest } from '../../use-latest.ts';
import { BestPlans } from './best-plans.tsx';
import { Editor } from './editor.tsx';
import { Outcome } from './outcome.tsx';
import { PlanTrace } from './trace.tsx';

/** The server's name for the plan that was run. */
const AS_RUN = 'as-run';
/** The link waits for a pause in a drag, as Safari allows only 100 changes of it in 10 s. */
const LINK_WAIT_MS = 200;

/** The link's plan, or null for the one that was run. A plan is one driver's, so the link names both. */
function usePlan(
  params: URLSearchParams,
  driver: string,
): [plan: string | null, setPlan: (plan: string | null) => void] {
  const [draft, setDraft] = useState<{ plan: string | null } | null>(null);
  useEffect(() => {
    if (!draft) return;
    const timer = setTimeout(() => {
      amend({ driver: unique([driver, ...params.getAll('driver')]), plan: draft.plan });
      setDraft((latest) => (latest === draft ? null : latest));
    }, LINK_WAIT_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  return [draft ? draft.plan : params.get('plan') || null, (plan) => setDraft({ plan })];
}

function WhatIf(props: PageProps & { driver: string; hasFlags: boolean }): JSX.Element {
  const { selection, params, driver, hasFlags } = props;
  const [plan, setPlan] = usePlan(params, driver);
  const pathWith = (more: Record<string, string>): string =>
    `strategy?${sessionParams(selection, { driver, ...more, ...(!hasFlags && { flags: 'false' }) })}`;
  const asRun = useApi<Strategy>(pathWith({ plan: AS_RUN }));
  const tried = useLatest<Strategy>(pathWith({ plan: plan ?? AS_RUN }));
  const race = asRun.reply?.race;
  return (
    <>
      <Card
        title="What if"
        note={
          race
            ? `Drag a stop, or move it with the arrow keys. A stint is hatched if nobody ran that tyre for so long. ${race.rules.join(' ')}`
            : undefined
        }
        needs={[steady(asRun)]}
        actions={race && <SmallButton onClick={() => setPlan(null)}>Reset</SmallButton>}
      >
        {race ? (
          <>
            <Editor
              race={race}
              hasFlags={hasFlags}
              text={plan}
              course={tried.reply?.race?.courses[0]}
              onChange={setPlan}
            />
            <Outcome answer={tried} />
          </>
        ) : (
          asRun.reply && <Why answer={asRun.reply} />
        )}
      </Card>
      {race && (
        <>
          <PlanTrace {...props} race={race} tried={tried} />
          <Later>
            <BestPlans path={pathWith({})} chosen={plan} onChoose={setPlan} />
          </Later>
        </>
      )}
    </>
  );
}

export function StrategyPage(props: PageProps): JSX.Element {
  const { selection, entrants, params } = props;
  const drivers = unique(entrants.map(({ driver }) => String(driver)));
  const asked = params.getAll('driver');
  // The question that is asked most is whether the runner-up could have won.
  const driver = asked.find((name) => drivers.includes(name)) ?? drivers[1] ?? drivers[0] ?? '';
  const hasFlags = params.get('flags') !== 'false';
  return (
    <>
      <div class="controls">
        <Select
          label="Driver"
          choices={drivers}
          value={driver}
          onChange={(name) => navigate({ driver: name, plan: null })}
        />
        <label class="control switch">
          <input
            type="checkbox"
            role="switch"
            checked={hasFlags}
            onChange={() => amend({ flags: hasFlags ? 'false' : null })}
          />
          Safety cars and red flags
        </label>
      </div>
      {asked.length > 0 && !asked.includes(driver) && (
        <p class="muted warning">
          The field here does not have {listed(asked)}, so this is {driver}'s race.
        </p>
      )}
      <WhatIf
        key={sessionParams(selection, { driver }).toString()}
        {...props}
        driver={driver}
        hasFlags={hasFlags}
      />
    </>
  );
}
