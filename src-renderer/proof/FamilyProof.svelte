<!-- What is known of a family: its proof for every value, or the values that were verified one by one. -->
<script lang="ts">
  import { checkedInWords } from '../../src-shared/answers/checked.ts';
  import { valuesInWords, type FamilyFindings } from '../../src-shared/answers/family.ts';
  import { Job } from '../state/job.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import type { Shown } from '../state/verifier.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import FailingValues from '../verdict/FailingValues.svelte';
  import VerdictIcon from '../verdict/VerdictIcon.svelte';
  import { downloadCertificate, type CertificateFiles } from './certificate.ts';

  const { session, shown, family }: { session: Session; shown: Shown; family: FamilyFindings } = $props();
  const { source, result, run } = $derived(shown);
  const { proof } = $derived(family);
  const every = $derived(result.scope === 'all-parameters' ? result.every : '');
  const job = new Job<CertificateFiles>();

  async function exportCertificate(): Promise<void> {
    const files = await job.start((ask) => ask({ source }, 'familyCertificate', { every, evidence: proof!.evidence }));
    if (files) downloadCertificate(session.project.name, files);
  }
</script>

<div class="toolbar">
  <VerdictIcon verdict={result.verdict} />
  <span class="grow clip">Every value with <code>{every}</code></span>
  {#if !session.displays(shown)}<span class="tag">for another text</span>{/if}
  {#if proof}
    <JobStatus {job} />
    <Action label="Export certificate" look="quiet" hint="The proof obligations as SMT-LIB" run={exportCertificate} />
  {/if}
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<section class="grow scroll" tabindex="0" aria-label="Proof for every value">
  <div class="stack padded page">
    {#if proof}
      <p>{proof.notation.join(' ')}</p>
      {#each proof.parts as { title, steps }, part (part)}
        <h3>{title}</h3>
        <ol>
          {#each steps as step, at (at)}<li>{step}</li>{/each}
        </ol>
      {/each}
      {#each run?.imported ? [] : checkedInWords(result) as line (line)}<p class="muted small">{line}</p>{/each}
    {:else}
      {#if result.verdict === 'unknown'}<p>No proof was found. {result.reason}</p>
      {:else if result.verdict === 'incorrect'}<p>This is false, so there is no proof.</p>
      {:else}<p>The condition leaves so few values that no proof for all at once is needed.</p>{/if}
      {#each valuesInWords(family) as line (line)}<p>{line}</p>{/each}
      {#if session.displays(shown)}<p><FailingValues {session} {shown} /></p>{/if}
    {/if}
  </div>
</section>

<style>
  .page {
    max-width: 760px;
    line-height: 1.5;
    overflow-wrap: anywhere;
  }
  h3 {
    margin-top: var(--s1);
    color: inherit;
    font-size: inherit;
  }
  ol {
    display: grid;
    gap: var(--s1);
    padding-left: 24px;
    list-style: decimal;
  }
</style>
