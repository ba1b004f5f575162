// Laps as plain objects, like the rows of any other file.
export { asObjects as asColumns } from '../../dist/etl/read/layout.js';
