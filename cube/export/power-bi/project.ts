// A Power BI project: a .pbip file that points at a report, which points at its model.
import { jsonFile, type ProjectFile } from './json-file.ts';
import type { Source } from './power-query.ts';
import { reportFiles } from './report.ts';
import { modelFiles } from './tmdl.ts';

export const PROJECT_FILE = 'F1.pbip';
const REPORT = 'F1.Report';
const MODEL = 'F1.SemanticModel';

/** All that a project has at the top of its folder. */
export const PROJECT_ENTRIES = [MODEL, REPORT, PROJECT_FILE];

/** The id stays the same, so that Fabric takes a new export for the same item. */
function platformFile(folder: string, type: string, logicalId: string): ProjectFile {
  return jsonFile(`${folder}/.platform`, 'gitIntegration/platformProperties/2.0.0', {
    metadata: { type, displayName: 'F1' },
    config: { version: '2.0', logicalId },
  });
}

const definition = (folder: string, files: ProjectFile[]): ProjectFile[] =>
  files.map(([path, text]) => [`${folder}/definition/${path}`, text]);

export function projectFiles(source: Source): ProjectFile[] {
  return [
    jsonFile(PROJECT_FILE, 'pbip/pbipProperties/1.0.0', {
      version: '1.0',
      artifacts: [{ report: { path: REPORT } }],
    }),
    platformFile(MODEL, 'SemanticModel', '6f1d0c52-93ab-4e07-8c41-2b7a5d9e3f10'),
    jsonFile(`${MODEL}/definition.pbism`, 'item/semanticModel/definitionProperties/1.0.0', {
      version: '4.0',
    }),
    ...definition(MODEL, modelFiles(source)),
    platformFile(REPORT, 'Report', 'b84e27a9-5c16-4d3f-a970-e1c8f04b6d25'),
    jsonFile(`${REPORT}/definition.pbir`, 'item/report/definitionProperties/2.0.0', {
      version: '4.0',
      datasetReference: { byPath: { path: `../${MODEL}` } },
    }),
    ...definition(REPORT, reportFiles()),
  ];
}
