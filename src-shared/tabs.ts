/**
 * How a browser's tab talks to the server. A browser opens at most six HTTP connections to one server, for all its tabs
 * together, so nothing may hold one for long. Events therefore come over a WebSocket, and so does the reply to a call
 * that takes its time: its POST is answered with "accepted" and no body.
 */
import type { Reply, WorkbenchEvent } from './api.ts';

/** The socket is at `socket/TAB`, where the tab makes up its name. */
export const SOCKET_PATH = 'socket';
/** A call whose reply may come over the socket has this header, with the value `TAB/NUMBER`. */
export const CALL_HEADER = 'dunlin-call';
export const ACCEPTED = 202;

export type SocketMessage = { readonly event: WorkbenchEvent } | { readonly call: number; readonly reply: Reply };
