/** What the two hosts of the tests share. */

/** Chromium then neither draws with a graphics card nor calls home. */
export const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** For each page, how its host receives a file, gives one, and is made to refuse a call. */
export const drivers = new WeakMap();
