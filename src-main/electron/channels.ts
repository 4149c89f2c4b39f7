/** The IPC channels between the preload script and the main process. */
export const CALL = 'dunlin:call';
export const EVENT = 'dunlin:event';
export const OPEN = 'dunlin:open';
export const DROP = 'dunlin:drop';
export const SAVE_AS = 'dunlin:save-as';
export const CHOOSE = 'dunlin:choose';
export const SAVE = 'dunlin:save';
export const REPORT = 'dunlin:report';
