/** What the construction dialog starts with, to show each input format. */
import type { Source } from '../../src-shared/answers/constructions.ts';

export const SAMPLES: Partial<Record<Source, string>> = {
  predicate: 'x >= 2 && y == 0',
  machine: `{
  "cells": 2, "start": "write", "accept": "done",
  "rules": [
    ["write", "_", "back", "1", "R"],
    ["back", "_", "check", "_", "L"],
    ["check", "1", "done", "1", "R"]
  ]
}`,
  circuit: `{
  "exists": ["x"], "forall": ["y"],
  "gates": [["out", "or", "x", "y"]]
}`,
  vass: `{
  "from": { "state": "p", "counters": [0] },
  "to": { "state": "p", "counters": [1] },
  "transitions": [{ "from": "p", "add": [2], "to": "p" }]
}`,
  reactions: `{
  "initial": "2 A + B", "goal": ["D"],
  "reactions": ["A + A -> C", "C + B -> D"]
}`,
};
