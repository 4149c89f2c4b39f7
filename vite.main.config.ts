import { mkdirSync, writeFileSync } from 'node:fs';
import { defineConfig, type Plugin } from 'vite';
import { jsonSchemas } from './src-shared/analyses/json-schemas.ts';

const schemas: Plugin = {
  name: 'JSON Schemas',
  writeBundle() {
    mkdirSync('dist/schemas', { recursive: true });
    for (const [name, schema] of Object.entries(jsonSchemas()))
      writeFileSync(`dist/schemas/${name}.json`, `${JSON.stringify(schema, null, 2)}\n`);
  },
};

// The main process, its workers and the command line. Libraries are bundled, but for those with binary parts.
// The bundles are CommonJS, which spares each thread the start of Node's module loader. A sandboxed preload script
// must be one file, so it is a build of its own.
export default defineConfig(({ mode }) => {
  const preload = mode === 'preload';
  const input: Record<string, string> = preload
    ? { preload: 'src-main/electron/preload.ts' }
    : {
        dunlin: 'src-main/cli/launcher.ts',
        worker: 'src-main/jobs/worker.ts',
        electron: 'src-main/electron/main.ts',
        library: 'src-main/library/index.ts',
      };
  return {
    logLevel: 'warn',
    publicDir: false,
    plugins: preload ? [] : [schemas],
    ssr: { noExternal: true, external: ['better-sqlite3', 'z3-solver', '@resvg/resvg-js', 'electron'] },
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist/main',
      emptyOutDir: !preload,
      rolldownOptions: {
        input,
        optimization: { inlineConst: { mode: 'all', pass: 2 } },
        output: {
          format: 'cjs',
          strict: true,
          // V8 folds a constant into a hot loop only if it is declared as one.
          topLevelVar: false,
          dynamicImportInCjs: false,
          entryFileNames: '[name].cjs',
          chunkFileNames: '[name]-[hash].cjs',
        },
      },
    },
  };
});
