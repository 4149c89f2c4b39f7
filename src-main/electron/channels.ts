/** The IPC channels between the preload script and the main process. */
export const CALL = 'dunlin:call';
export const EVENT = 'dunlin:event';
export const CHOOSE = 'dunlin:choose';
export const SAVE = 'dunlin:save';
export const TAKE_OPENED = 'dunlin:take-opened';
export const OPENED = 'dunlin:opened';
