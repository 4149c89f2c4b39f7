<!-- Under the verdict: that of the predicate and of each check, and why it may be about less than was meant. -->
<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { checkHeadline, predicateHeadline } from '../../src-shared/answers/summary.ts';
  import type { Verification } from '../../src-shared/answers/verification.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import VerdictIcon from './VerdictIcon.svelte';

  const { session, result }: { session: Session; result: Verification } = $props();
  /** A family is judged as a whole. */
  const { checks = [], predicateVerdict } = $derived<Partial<Verification>>(result.family ? {} : result);
  const warnings = $derived([...new Set([result, ...checks].flatMap((each) => each.warnings ?? []))]);
  const parts = $derived([
    ...(predicateVerdict
      ? [
          {
            name: result.answers ? 'answers' : 'predicate',
            verdict: predicateVerdict,
            text: predicateHeadline(result),
            check: undefined,
          },
        ]
      : []),
    ...checks.map((each, check) => ({
      name: each.name,
      verdict: each.verdict,
      text: checkHeadline(each, result),
      check,
    })),
  ]);
</script>

{#if parts.length + warnings.length > 0}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="scroll small" role="group" aria-label="Parts of the verdict" tabindex="0">
    {#if parts.length > 0}
      <ul aria-label="Checks">
        {#each parts as { name, verdict, text, check }, at (at)}
          <li class="row">
            <VerdictIcon {verdict} size={14} /><b class="mono clip">{name}</b>
            <span class:clip={verdict === 'correct'} title={verdict === 'correct' ? text : undefined}>{text}</span>
            {#if verdict === 'incorrect'}<Action
                label="Show the run"
                look="quiet"
                run={() => session.showFailure(check)}
              />{/if}
          </li>
        {/each}
      </ul>
    {/if}
    {#if warnings.length > 0}
      <ul aria-label="Warnings">
        {#each warnings as warning, at (at)}
          <li class="row"><span class="row sign"><TriangleAlert size={14} /></span><span>{warning}</span></li>
        {/each}
      </ul>
    {/if}
  </div>
{/if}

<style>
  div {
    max-height: min(20vh, 116px);
    margin: 2px 0 0 32px;
    overflow-wrap: anywhere;
  }
  li {
    min-height: 21px;
    gap: 6px;
  }
  b {
    flex: none;
    max-width: 180px;
    font-weight: 600;
  }
  .sign {
    flex: none;
    color: var(--unknown);
  }
  li :global(button.quiet) {
    min-height: 20px;
    color: var(--accent);
  }
</style>
