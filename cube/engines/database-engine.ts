import { within } from '../../common/promises.ts';
import { readLastLoad, readVersion, type LoadRecord } from '../../warehouse/state.ts';
import {
  NoWarehouseError,
  WarehouseError,
  type Reader,
  type Warehouse,
} from '../../warehouse/warehouse.ts';
import type { Cube } from '../model/model.ts';
import type { MembersOf } from '../query/filters.ts';
import { membersSql, starSource } from '../sql/fact-sql.ts';
import type { Engine } from './engine.ts';
import { Lease } from './lease.ts';

/** The wait is generous, as the check for a new load queues behind running queries. */
const STAMP_WAIT_MS = 15_000;

/** Sends the SQL to the warehouse itself. */
export function databaseEngine(warehouse: Warehouse, firstLoad: LoadRecord): Engine {
  let stamp = '';
  let load = firstLoad;
  let known = {
    revision: '',
    members: new Map<string, string[]>(),
    worked: new Map<string, unknown>(),
  };

  async function lastLoad(db: Reader): Promise<LoadRecord> {
    const last = await readLastLoad(db);
    if (!last) throw new NoWarehouseError(warehouse.label);
    return last;
  }

  const lease = new Lease(async () => {
    const now = await within(
      STAMP_WAIT_MS,
      warehouse.stamp(),
      () => new WarehouseError(`${warehouse.label} does not answer.`),
    );
    if (now === stamp) return;
    load = await warehouse.read(async (db) => {
      await readVersion(db, warehouse.label);
      return lastLoad(db);
    });
    stamp = now;
  });

  return {
    // Always true: this engine has no copy to answer from, so an outage fails the request instead.
    isInTouch: true,
    async currentLoad() {
      await lease.renew();
      return load;
    },
    use: (work, signal) =>
      warehouse.read(async (db) => {
        const seen = await lastLoad(db);
        if (known.revision !== seen.revision)
          known = {
            revision: seen.revision,
            members: new Map(),
            worked: new Map<string, unknown>(),
          };
        const { members: cached, worked } = known;
        async function members(cube: Cube, names: readonly string[]): Promise<MembersOf> {
          for (const name of names.filter((one) => !cached.has(`${cube.name} ${one}`))) {
            const rows = await db.query<{ name: string }>(membersSql(cube, name, db.dialect));
            cached.set(
              `${cube.name} ${name}`,
              rows.map((row) => row.name),
            );
          }
          return (name) => cached.get(`${cube.name} ${name}`) ?? [];
        }
        return work({
          db,
          load: seen,
          source: (cube) => starSource(cube, db.dialect),
          members,
          worked,
        });
      }, signal),
    close: () => lease.settled(),
  };
}
