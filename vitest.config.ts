import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Node runs the sources itself, as it does in workers, which is also much faster than Vite's module runner.
    experimental: { viteModuleRunner: false },
    maxWorkers: 2,
    // These only end a test that hangs. No test measures speed.
    testTimeout: 300_000 * Number(process.env.DUNLIN_ROUNDS ?? 1),
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
