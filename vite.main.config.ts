import { defineConfig } from 'vite';

// The main process, its workers and the command line. Libraries are bundled, but for those with binary parts.
// A sandboxed preload script must be one CommonJS file, so it is a build of its own.
export default defineConfig(({ mode }) => {
  const preload = mode === 'preload';
  const input: Record<string, string> = preload
    ? { preload: 'src-main/electron/preload.ts' }
    : { dunlin: 'src-main/cli/launcher.ts', worker: 'src-main/jobs/worker.ts', electron: 'src-main/electron/main.ts' };
  return {
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true, external: ['better-sqlite3', 'z3-solver', '@resvg/resvg-js', 'electron'] },
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist/main',
      emptyOutDir: !preload,
      rolldownOptions: {
        input,
        output: preload
          ? { format: 'cjs', entryFileNames: '[name].cjs' }
          : { format: 'es', entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' },
      },
    },
  };
});
