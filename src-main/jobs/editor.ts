/** Asks a worker about a text, for `lint`, `format` and the language server. */
import type { EditorRequests } from '../../src-shared/formats/editor-requests.ts';
import { resultOf } from './analysis.ts';
import type { JobOptions } from './runner.ts';

/** Rejects with a Refusal, which is a NoAnswer if a limit or a stop ended the work. */
export function askEditor<Name extends keyof EditorRequests>(
  options: JobOptions,
  name: Name,
  ...request: Parameters<EditorRequests[Name]>
): Promise<ReturnType<EditorRequests[Name]>> {
  return resultOf(options, 'editor', name, request) as Promise<ReturnType<EditorRequests[Name]>>;
}
