/** The two IPC channels between the preload script and the main process. */
export const CALL = 'dunlin:call';
export const EVENT = 'dunlin:event';
