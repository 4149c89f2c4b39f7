/** Whether the window still reaches Dunlin, and whether Dunlin can store anything. */
class Connection {
  /** Set once no request of this tab can ever succeed, with what to do about it. */
  ended = $state<string>();
  readOnly = $state(false);
}

export const connection = new Connection();

/** The request got no answer, so it says nothing about the protocol or the disk. */
export class ConnectionLost extends Error {}
