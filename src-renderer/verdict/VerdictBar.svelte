<!-- The result in words. A result for other text never stands where the verdict does. -->
<script lang="ts">
  import Gauge from '@lucide/svelte/icons/gauge';
  import SquareFunction from '@lucide/svelte/icons/square-function';
  import Wrench from '@lucide/svelte/icons/wrench';
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import { ANALYSES, type AnalysisName } from '../../src-shared/analyses/table.ts';
  import { describeQuestion, familyLines, headline, METHOD_NAMES } from '../../src-shared/answers/summary.ts';
  import type { Verification } from '../../src-shared/answers/verification.ts';
  import { counted, duration } from '../../src-shared/basics/wording.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import { featuresOf } from '../../src-shared/protocol/setting.ts';
  import { runCommand } from '../state/commands.ts';
  import type { Session } from '../state/session.svelte.ts';
  import { settings } from '../state/settings.svelte.ts';
  import Action from '../ui/Action.svelte';
  import FailingValues from './FailingValues.svelte';
  import Findings from './Findings.svelte';
  import VerdictIcon from './VerdictIcon.svelte';
  import VisitBar from './VisitBar.svelte';

  const { session }: { session: Session } = $props();
  const { project, verifier } = $derived(session);
  const busy = $derived(verifier.awaited !== undefined);
  const failure = $derived(verifier.failure?.source === project.source ? verifier.failure.message : undefined);
  const current = $derived(busy ? undefined : verifier.current);
  const aside = $derived(
    current && (failure ? `Not verified. ${failure}` : verifier.aside && asideWords(verifier.aside.result)),
  );
  const verdict = $derived(current?.result.verdict);
  /** Most analyses know only a yes or a no from a clean start. */
  const features = $derived(project.valid?.outline ? featuresOf(project.valid.outline) : []);
  const offers = (analysis: AnalysisName): boolean =>
    features.every((feature) => ANALYSES[analysis].honours?.includes(feature));
  const error = $derived(project.analysis?.diagnostics.find(({ severity }) => severity === 'error'));
  const text = $derived.by(() => {
    if (busy) return 'Verifying…';
    if (current) return headline(current.result);
    if (error) return `Not verified: the text has an error in line ${error.line}.`;
    if (failure) return `Not verified. ${failure}`;
    return verifier.live.running ? 'Checking…' : 'This text has not been verified.';
  });

  /** An unknown does not name what was asked, as the other verdicts do. */
  function asideWords(result: Verification): string {
    return result.verdict === 'unknown' ? `${headline(result)} (${describeQuestion(result)})` : headline(result);
  }

  function details(): string {
    const shown = current ?? verifier.shown;
    if (busy) return verifier.progress ?? '';
    if (error && !current) return error.message;
    if (!shown || (failure && !current)) return '';
    const { result, run } = shown;
    if (!current) return `Stale, for an earlier text: ${headline(result)}`;
    const size = result.proof
      ? [counted(result.proof.stages.length, 'stage')]
      : [
          ...(result.inputsSearched ? [`the assumption leaves ${counted(result.inputsSearched, 'input')}`] : []),
          ...(result.configurations ? [counted(result.configurations, 'configuration')] : []),
        ];
    const origin = !run
      ? [settings.values.live ? 'live check, not stored' : 'not stored']
      : run.imported
        ? ['imported from a file, not computed here']
        : [];
    // Whoever wrote a project file may have written anything about its checkers too.
    const checker = run?.imported ? undefined : result.checkedBy;
    const checking = checker ? [`checked by the ${checker}`] : result.unchecked ? ['not checked separately'] : [];
    return [
      ...familyLines(result).map((line) => line.replace(/\.$/, '')),
      `By ${METHOD_NAMES[result.method]}`,
      ...size,
      duration(result.cost.milliseconds),
      ...checking,
      ...origin,
    ].join(' · ');
  }

  $effect(() => {
    void project.source;
    return () => verifier.endVisit();
  });
  $effect(() => {
    if (project.valid?.source === project.source && !verifier.current) untrack(() => void verifier.recall());
  });
</script>

{#if verifier.visited}<VisitBar {session} visited={verifier.visited} />{/if}
<div class="bar" hidden={verifier.visited !== undefined} style:background={verdict && `var(--${verdict}-tint)`}>
  <div class="row main">
    <span class="row icon" class:busy><VerdictIcon {verdict} size={20} /></span>
    <div class="grow">
      <p role="status" aria-label="Verdict" title={text}>{text}</p>
      {#if aside}
        <div class="row small aside">
          <VerdictIcon verdict={failure ? undefined : verifier.aside?.result.verdict} size={13} />
          <p class="clip" role="status" aria-label="Last answer" title={aside}>
            <span class="muted">Last asked:</span>
            {aside}
          </p>
          <Action label="Dismiss the last answer" icon={X} iconOnly run={() => verifier.dismiss()} />
        </div>
      {:else}<p class="muted small clip">{details()}</p>{/if}
    </div>
    {#if busy}<Action label="Stop" run={() => verifier.stop()} />{/if}
    {#if current}<FailingValues {session} shown={verifier.aside?.result.parameters ? verifier.aside : current} />{/if}
    {#if verdict === 'unknown' && current?.result.stuck}
      <Action label="Where it got stuck" look="quiet" run={() => session.view.showTab('proof')} />
    {/if}
    {#if verdict === 'incorrect' && !current?.result.parameters && offers('mend')}
      <Action
        label="Mend"
        icon={Wrench}
        look="quiet"
        hint="Find the fewest edits that make it correct"
        run={() => runCommand('mend')}
      />
    {/if}
    {#if offers('speed') && !isDelayed(project.valid?.outline?.model ?? 'PP')}
      <Action
        label="How fast?"
        icon={Gauge}
        look="quiet"
        hint="Prove a bound on the expected time"
        run={() => runCommand('speed')}
      />
    {/if}
    {#if offers('infer')}<Action
        label="Infer predicate"
        icon={SquareFunction}
        look="quiet"
        hint="Find out what the rules compute"
        run={() => runCommand('infer')}
      />{/if}
  </div>
  {#if current}<Findings {session} result={current.result} />{/if}
</div>

<style>
  .bar {
    flex: none;
    padding: 6px var(--s2) 6px var(--s3);
    border-bottom: 1px solid var(--line);
  }
  .main {
    min-height: 39px;
  }
  .icon {
    flex: none;
    margin-right: var(--s1);
  }
  .aside {
    gap: var(--s1);
    height: 1lh;
    --control: 20px;
  }
  [aria-label='Verdict'] {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
    overflow: hidden;
    overflow-wrap: anywhere;
    font-size: var(--large);
    font-weight: 500;
  }
  @media (prefers-reduced-motion: no-preference) {
    .busy {
      animation: turn 2s linear infinite;
    }
  }
  @keyframes turn {
    to {
      rotate: 1turn;
    }
  }
</style>
