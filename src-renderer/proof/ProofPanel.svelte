<!-- The proof of each claim of the shown result, or why there is none to read. -->
<script lang="ts">
  import { Job } from '../state/job.svelte.ts';
  import { protocolIfRead } from '../state/protocols.svelte.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import JobStatus from '../ui/JobStatus.svelte';
  import { downloadCertificate, type CertificateFiles } from './certificate.ts';
  import FamilyProof from './FamilyProof.svelte';
  import { claimsOf } from './proof-pages.ts';
  import ProofReader from './ProofReader.svelte';
  import VerdictIcon from '../verdict/VerdictIcon.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { shown } = $derived(session.verifier);
  const current = $derived(shown !== undefined && session.displays(shown));
  const protocol = $derived(current ? protocolIfRead(shown!) : undefined);
  const claims = $derived(shown && !shown.result.family ? claimsOf(shown.result) : []);
  let chosen = $derived(
    Math.max(
      0,
      claims.findIndex(({ proof }) => proof),
    ),
  );
  const claim = $derived(claims.at(chosen));
  const job = new Job<CertificateFiles>();

  async function exportCertificate(): Promise<void> {
    const files = await job.start((ask) =>
      ask({ source: shown!.source, parameter: shown!.parameter }, 'certificate', claim!.whole ?? claim!.proof!),
    );
    if (files) downloadCertificate(session.project.name, files);
  }
</script>

{#if claim && (claims.length > 1 || !current)}
  <div class="toolbar">
    <VerdictIcon verdict={claim.answer.verdict} />
    {#if claims.length > 1}
      <select class="grow" aria-label="Claim" bind:value={chosen}>
        {#each claims as { name }, index (index)}<option value={index}>{name}</option>{/each}
      </select>
    {:else}
      <span class="grow clip" title={claim.name}>{claim.name}</span>
    {/if}
    {#if !current}<span class="tag">for another text</span>{/if}
  </div>
{/if}
{#if shown?.result.family}
  <FamilyProof {session} {shown} family={shown.result.family} />
{:else if claim?.proof}
  <ProofReader
    {claim}
    proof={claim.proof}
    open={(proof) => (chosen = claims.findIndex((each) => each.proof === proof))}
    lit={active && protocol && !claim.whole ? { project: session.project, protocol } : undefined}
  >
    <Action
      label="Export certificate"
      look="quiet"
      unavailable={claim.stuck && 'The proof is not complete.'}
      hint="The proof obligations as SMT-LIB"
      run={exportCertificate}
    />
    <JobStatus {job} />
  </ProofReader>
{:else}
  {@const { verdict, method, reason, vacuous } = claim?.answer ?? {}}
  <div class="empty stack">
    {#if verdict === 'incorrect'}
      <p>This is false, so there is no proof. A run shows why.</p>
      <p><Action label="Show the run" run={() => session.showFailure(claim!.check)} /></p>
    {:else if shown?.result.scope !== 'all-inputs'}
      <p>Verify the protocol for all inputs, and its proof can be read here, stage by stage.</p>
    {:else if verdict === 'unknown'}
      <p>No proof was found. {reason}</p>
    {:else if vacuous}
      <p>The assumption leaves no input, so there is nothing to prove.</p>
    {:else if method === 'counting-sets' && claim?.check !== undefined}
      <p>This was decided exactly, on counting sets, so there are no stages to read.</p>
    {:else if method === 'counting-sets'}
      <p>This was decided on counting sets. The sets themselves are the proof.</p>
      <p><Action label="Show the sets" run={() => session.view.showTab('sets')} /></p>
    {:else}
      <p>This was settled without stages, so there is no proof to read.</p>
    {/if}
  </div>
{/if}

<style>
  .toolbar {
    flex-wrap: nowrap;
    min-height: 0;
    padding: 2px var(--s2) 2px var(--s3);
  }
  select {
    max-width: none;
    height: 24px;
  }
</style>
