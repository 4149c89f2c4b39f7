import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'release'] },
  js.configs.recommended,
  typescript.configs.recommended,
  svelte.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src-*/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // The checkers read the problem for themselves, and a construction only carries an assumption over.
    files: ['src-main/engine/**'],
    ignores: ['src-main/engine/model/inputs.ts', 'src-main/engine/{checkers,constructions}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "MemberExpression[property.name='precondition'], ObjectPattern > Property[key.name='precondition']",
          message: 'Take the inputs from engine/model/inputs.ts, so that no engine can forget a part of the problem.',
        },
      ],
    },
  },
  {
    // A user's text can take any time and memory, so only what runs in a worker may evaluate one.
    files: ['src-main/**'],
    ignores: ['src-main/engine/**', 'src-main/jobs/{posing,engines,conversion,*-tasks}.ts', 'src-main/examples.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: 'formats/(reading|mending|editor-requests)|results/outline',
              importNames: ['read', 'load', 'loadSubject', 'protocolOf', 'outlineOf', 'mendedText', 'EDITOR_REQUESTS'],
              message: 'Read the text in a worker, through jobs/analysis.ts.',
            },
          ],
        },
      ],
    },
  },
  {
    // VS Code loads an extension with `require`.
    files: ['assets/editors/**/*.cjs'],
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  { files: ['src-renderer/**'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: typescript.parser } } },
);
