/** A worker's tasks: reading and writing files. */
import type { ExportFormat } from '../../src-shared/formats/export-formats.ts';
import type { WriteOptions } from '../../src-shared/formats/writing.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import type { Budget } from '../engine/model/budget.ts';

export const FILE_TASKS = {
  import: async (_: Budget, text: string) => (await import('./conversion.ts')).importText(text),
  convert: async (_: Budget, protocol: Protocol, format: ExportFormat, options: WriteOptions) =>
    (await import('./conversion.ts')).convert(protocol, format, options),
};
