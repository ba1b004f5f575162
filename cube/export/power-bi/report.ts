// Lays the pages out, as the files of the report's `definition` folder.
import { createHash } from 'node:crypto';
import { jsonFile, type ProjectFile } from './json-file.ts';
import { PAGES, type Page } from './pages.ts';
import { chartVisual, noteVisual, slicerVisual, type Slicer, type Visual } from './visuals.ts';

const VERSIONS = { visual: '2.0.0', report: '3.0.0', page: '2.0.0' };
const SCHEMAS = 'item/report/definition';

const PAGE_PX = { width: 1280, height: 720 };
const GAP_PX = 8;
const SLICER_HEIGHT_PX = 80;
const NOTE_HEIGHT_PX = 64;

const SEASON: Slicer = { member: 'season', isSingle: true, isDescending: true };
const WHO: Slicer[] = [{ member: 'team' }, { member: 'driver' }];

const SLICERS: Record<Page['scope'], Slicer[]> = {
  session: [
    SEASON,
    { member: 'grand_prix', isSingle: true },
    { member: 'session', isSingle: true, chosen: 'race' },
    ...WHO,
    { member: 'lap_number', isRange: true },
  ],
  season: [SEASON, { member: 'grand_prix' }, ...WHO],
};

/** Names of filters must be unique in the report and short, so they are hashes, as Power BI's own are. */
const filterName = (...place: (string | number)[]): string =>
  createHash('sha256').update(place.join('/')).digest('hex').slice(0, 20);

function laidOut(rows: { visuals: Visual[]; height: number }[]): (Visual & { box: object })[] {
  let top = 0;
  return rows.flatMap(({ visuals, height }) => {
    const y = top + GAP_PX;
    const width = Math.floor((PAGE_PX.width - GAP_PX) / visuals.length);
    top += height;
    return visuals.map((visual, index) => ({
      ...visual,
      box: { x: GAP_PX + index * width, y, width: width - GAP_PX, height: height - GAP_PX },
    }));
  });
}

function pageFiles({ name, title, note, scope, rows }: Page): ProjectFile[] {
  const slicers = SLICERS[scope].map(slicerVisual);
  const chartsHeight = PAGE_PX.height - GAP_PX - SLICER_HEIGHT_PX - NOTE_HEIGHT_PX;
  const visuals = laidOut([
    { visuals: slicers, height: SLICER_HEIGHT_PX },
    { visuals: [noteVisual(note)], height: NOTE_HEIGHT_PX },
    ...rows.map((charts) => ({
      visuals: charts.map((chart) => chartVisual(chart, scope)),
      height: Math.floor(chartsHeight / rows.length),
    })),
  ]);
  const idOf = (visual: Visual): string => `${name}_${visual.name}`;
  return [
    jsonFile(`pages/${name}/page.json`, `${SCHEMAS}/page/${VERSIONS.page}`, {
      name,
      displayName: title,
      displayOption: 'FitToPage',
      ...PAGE_PX,
      // A slicer narrows only those to its right, or a chosen driver would hide the other seasons.
      visualInteractions: slicers.flatMap((source, index) =>
        slicers
          .slice(0, index)
          .map((target) => ({ source: idOf(source), target: idOf(target), type: 'NoFilter' })),
      ),
    }),
    ...visuals.map((one, order) => {
      const id = idOf(one);
      const filters = one.filters.map((filter, index) => ({
        name: filterName(id, index),
        ...filter,
      }));
      return jsonFile(
        `pages/${name}/visuals/${id}/visual.json`,
        `${SCHEMAS}/visualContainer/${VERSIONS.visual}`,
        {
          name: id,
          position: { ...one.box, z: order, tabOrder: order },
          visual: one.visual,
          ...(filters.length > 0 && { filterConfig: { filters } }),
        },
      );
    }),
  ];
}

export function reportFiles(): ProjectFile[] {
  const pageOrder = PAGES.map(({ name }) => name);
  return [
    jsonFile('version.json', `${SCHEMAS}/versionMetadata/1.0.0`, { version: '2.0.0' }),
    jsonFile('report.json', `${SCHEMAS}/report/${VERSIONS.report}`, {
      themeCollection: {
        baseTheme: { name: 'CY24SU10', reportVersionAtImport: VERSIONS, type: 'SharedResources' },
      },
    }),
    jsonFile('pages/pages.json', `${SCHEMAS}/pagesMetadata/1.0.0`, {
      pageOrder,
      activePageName: pageOrder[0],
    }),
    ...PAGES.flatMap(pageFiles),
  ];
}
