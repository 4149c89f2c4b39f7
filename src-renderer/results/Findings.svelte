<!-- A verification in sentences: the predicate and each check with its own verdict, and the warnings. -->
<script lang="ts">
  import Warning from '@lucide/svelte/icons/triangle-alert';
  import type { Verification } from '../../src-shared/answers/verification.ts';
  import { findingsOf } from '../../src-shared/results/findings.ts';
  import Mark from './Mark.svelte';

  const { result, walks = false }: { result: Verification; walks?: boolean } = $props();
</script>

<ul class:walks>
  {#each findingsOf(result) as finding, index (index)}
    <li>
      <span class="sign"><Mark of={finding.verdict} /></span>
      <div class="grow">
        <p>
          {#if result.checks}<b>{finding.title}.</b>{/if}
          {finding.headline}
        </p>
        {#each walks ? finding.walks() : [] as { title, rows }, at (at)}
          <table class="mono" aria-label={title}>
            <caption class="muted">{title}</caption>
            <tbody>
              {#each rows as { number, rule, configuration }, row (row)}
                <tr><td class="muted">{number}</td><td>{rule}</td><td>{configuration}</td></tr>
              {/each}
            </tbody>
          </table>
        {/each}
      </div>
    </li>
  {/each}
  {#each result.warnings ?? [] as warning, index (index)}
    <li class="warning">
      <span class="sign"><Warning size={15} /></span>
      <p class="grow">{warning}</p>
    </li>
  {/each}
</ul>

<style>
  li {
    display: flex;
    gap: var(--s2);
    overflow-wrap: anywhere;
  }
  .walks li + li {
    margin-top: var(--s3);
  }
  .sign {
    display: flex;
    flex: none;
    padding-top: 2px;
  }
  b {
    font-weight: 600;
  }
  .warning {
    color: var(--unknown);
  }
  caption {
    padding-top: var(--s2);
    font-family: var(--sans);
    text-align: left;
  }
  td {
    padding-left: 0;
    vertical-align: top;
    overflow-wrap: break-word;
  }
  td:first-child {
    width: 1px;
    text-align: right;
    white-space: nowrap;
  }
</style>
