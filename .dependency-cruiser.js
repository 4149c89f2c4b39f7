// Imports point one way: hosts → workbench → jobs and store → engine → src-shared ← src-renderer.
const HOSTS = '^src-main/(electron|browser|library|lsp|cli)/';
// These read Z3's binary from its package and compile it.
const Z3_LOADER = '^src-main/engine/smt/(z3|compiled)[.]ts$';
// Each phase of the language imports only from those before it.
const LANGUAGE = ['syntax', 'evaluation', 'editing', 'services'];
// Each folder of the engine may import only those before it. The checkers stand apart, and any engine may call them.
const ENGINE = [
  'model',
  'smt',
  'explicit',
  'counting',
  'reachability',
  'stages',
  'delayed',
  'families',
  'probability',
  'constructions',
  'verify',
  'speed',
  'inference',
  'repair',
];
const inEngine = (folders) => `^src-main/engine/(${folders.join('|')})/`;
// In the window: shell → features → state → ui.
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('shared-stands-alone', { path: '^src-shared/' }, { path: '^src-(main|renderer)/' }),
    forbid('renderer-sees-shared-only', { path: '^src-renderer/' }, { path: '^src-main/' }),
    forbid('main-never-sees-the-renderer', { path: '^src-main/' }, { path: '^src-renderer/' }),
    forbid('engine-is-lowest', { path: '^src-main/engine/' }, { path: '^src-main/', pathNot: '^src-main/engine/' }),
    ...ENGINE.map((folder, position) =>
      forbid(
        `engine-${folder}-sees-only-below`,
        { path: inEngine([folder]) },
        { path: '^src-main/engine/', pathNot: inEngine([...ENGINE.slice(0, position + 1), 'checkers']) },
      ),
    ),
    forbid('engine-has-no-other-folder', { path: '^src-main/engine/', pathNot: inEngine([...ENGINE, 'checkers']) }, {}),
    forbid(
      'checkers-share-no-engine',
      { path: inEngine(['checkers']) },
      { path: inEngine(ENGINE), pathNot: '^src-main/engine/(model/budget|smt/solver)[.]ts$' },
    ),
    forbid(
      'no-node-in-pure-code',
      { path: '^(src-shared|src-renderer|src-main/engine)/', pathNot: Z3_LOADER },
      { dependencyTypes: ['core'] },
    ),
    forbid('z3-loader-only-loads', { path: Z3_LOADER }, { dependencyTypes: ['core'], pathNot: '^(module|fs|v8)$' }),
    forbid(
      'jobs-and-store-are-apart',
      { path: '^src-main/(jobs|store)/' },
      { path: '^src-main/(jobs|store)/', pathNot: '^src-main/$1/' },
    ),
    forbid('only-hosts-see-the-workbench', { path: '^src-', pathNot: HOSTS }, { path: `${HOSTS}|^src-main/workbench` }),
    forbid('hosts-go-through-jobs', { path: HOSTS }, { path: '^src-main/(engine|store)/' }),
    forbid(
      'electron-stays-in-its-host',
      { pathNot: '^src-main/electron/' },
      { path: '^src-main/electron/|node_modules/electron/' },
    ),
    forbid(
      'only-the-entry-sees-the-shell',
      { path: '^src-renderer/(?!shell/|main.ts)' },
      { path: '^src-renderer/shell/' },
    ),
    forbid('state-sees-no-feature', { path: '^src-renderer/state/' }, { path: '^src-renderer/(?!state/|ui/)' }),
    forbid('state-holds-no-component', { path: '^src-renderer/state/' }, { path: '[.]svelte$' }),
    forbid('controls-are-lowest', { path: '^src-renderer/ui/' }, { path: '^src-renderer/(?!ui/)' }),
    forbid(
      'controls-know-no-protocol',
      { path: '^src-renderer/ui/' },
      { path: '^src-shared/(protocol|language|history|answers)/|^src-shared/api' },
    ),
    ...LANGUAGE.slice(0, -1).map((layer, at) =>
      forbid(
        `${layer}-sees-no-later-phase`,
        { path: `^src-shared/language/${layer}/` },
        { path: `^src-shared/language/(${LANGUAGE.slice(at + 1).join('|')})/` },
      ),
    ),
    forbid('no-circle-of-files', { path: '^src-' }, { circular: true }),
    { ...forbid('no-circle-of-folders', { path: '^src-' }, { circular: true }), scope: 'folder' },
    forbid('source-never-sees-tests', { path: '^src-' }, { path: '^test/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['svelte', 'import', 'default'] },
  },
};
