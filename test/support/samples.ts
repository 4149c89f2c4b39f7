/** One small protocol in each format that Dunlin reads. It has an accent, so that encodings matter. */
export const SAMPLES = {
  pop: '# Épidémie\nprotocol T\nstates "é", b\ntrue "é"\ninput "é" -> "é"\ninput b -> b\nt: "é", b -> "é", "é"\n',
  json: '{\n  "format": "dunlin/1", "name": "T", "model": "PP", "states": ["é", "b"],\n  "inputs": { "é": "é", "b": "b" }, "trueStates": ["é"],\n  "transitions": [ { "name": "t", "pre": ["é", "b"], "post": ["é", "é"] } ]\n}\n',
  peregrine:
    'population protocol "T" {\n  states { é b }\n  transitions { t }\n  arcs { { é, b } -> t -> { é, é } }\n  initial { é, b } true { é } false { b }\n}\n',
  peregrineJson:
    '{\n  "title": "T", "states": ["é", "b"],\n  "transitions": [ { "name": "t", "pre": ["é", "b"], "post": ["é", "é"] } ],\n  "initialStates": ["é", "b"], "trueStates": ["é"], "falseStates": ["b"]\n}\n',
  reilich: 'é, b;\né, b;\né;\né, b -> é, é\n',
  pnml: `<?xml version="1.0"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet">
    <page id="top">
      <place id="p1"><name><text>é</text></name><initialMarking><text>1</text></initialMarking></place>
      <place id="b"><initialMarking><text>3</text></initialMarking></place>
      <transition id="t"/>
      <arc id="a1" source="p1" target="t"/>
      <arc id="a2" source="b" target="t"/>
      <arc id="a3" source="t" target="p1"><inscription><text>2</text></inscription></arc>
    </page>
  </net>
</pnml>
`,
};
