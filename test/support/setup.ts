import { afterAll } from 'vitest';
import { removeScratchFolders } from './processes.ts';

afterAll(removeScratchFolders);
