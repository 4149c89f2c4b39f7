import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type Plugin } from 'vite';

const EVALUATOR = '/language/evaluation/evaluator.ts';

/**
 * Only a worker, which can be ended, may evaluate a user's text. The page imports harmless helpers from files that
 * evaluate too, so a rule on imports cannot tell. What is left in its bundle, once unused code is gone, can.
 */
const noEvaluationInThePage: Plugin = {
  name: 'no-evaluation-in-the-page',
  generateBundle(_, bundle) {
    const modules = Object.values(bundle).flatMap((file) =>
      file.type === 'chunk' ? Object.entries(file.modules) : [],
    );
    if (modules.some(([id, { code }]) => id.endsWith(EVALUATOR) && /\bclass\b/.test(code ?? '')))
      this.error(
        "The page would evaluate a user's text on its own thread, as protocolOf, read, documentOf and readCounts do. Use src-renderer/state/evaluation.ts or protocols.svelte.ts.",
      );
  },
};

// The window. Its files lie in one folder and refer to each other relatively, so either host can serve them anywhere.
export default defineConfig({
  root: 'src-renderer',
  base: './',
  logLevel: 'warn',
  plugins: [svelte({ configFile: false }), noEvaluationInThePage],
  worker: { format: 'es' },
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    assetsDir: '',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
  },
});
