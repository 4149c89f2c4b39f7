/** A worker's task for `lint`, `format` and the language server. */
import type { EditorRequests } from '../../src-shared/formats/editor-requests.ts';
import type { Budget } from '../engine/model/budget.ts';

export const EDITOR_TASKS = {
  editor: async (_: Budget, name: keyof EditorRequests, request: readonly unknown[]): Promise<unknown> => {
    const { EDITOR_REQUESTS } = await import('../../src-shared/formats/editor-requests.ts');
    return (EDITOR_REQUESTS[name] as (...request: readonly unknown[]) => unknown)(...request);
  },
};
