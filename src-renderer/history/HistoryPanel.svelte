<!-- Where a history comes from, and where it is kept. -->
<script lang="ts">
  import type { AttachmentContent } from '../../src-shared/api.ts';
  import { seededRandom } from '../../src-shared/basics/random.ts';
  import { Refusal } from '../../src-shared/basics/refusal.ts';
  import { readHistory } from '../../src-shared/formats/history-json.ts';
  import { protocolOf } from '../../src-shared/formats/reading.ts';
  import { checkHistory } from '../../src-shared/history/compatibility.ts';
  import { Observations } from '../../src-shared/history/observations.ts';
  import { randomHistory, runToHistory } from '../../src-shared/history/runs.ts';
  import { completeInput } from '../../src-shared/language/arguments.ts';
  import { printProtocol } from '../../src-shared/language/printer.ts';
  import { classify } from '../../src-shared/protocol/classification.ts';
  import { initialConfiguration, type Counts } from '../../src-shared/protocol/configuration.ts';
  import { printInput } from '../../src-shared/protocol/notation.ts';
  import { isObservation } from '../../src-shared/protocol/protocol.ts';
  import Saved from '../source/Saved.svelte';
  import { api } from '../state/host.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { chooseFiles, textOf } from '../ui/files.ts';
  import { notices } from '../ui/notices.svelte.ts';
  import InputFields from '../verification/InputFields.svelte';
  import Workshop from './Workshop.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier } = $derived(session);
  const MOST_STEPS = 100_000;
  let given = $state.raw<Counts>({});
  let steps = $state(12);
  let seed = 0;
  const input = $derived(project.inputFrom(given, 5));
  /** Whatever else is opened is not the saved one. */
  let saved = $derived<number | undefined>(session.history && undefined);

  function open({ name, source, data }: Pick<AttachmentContent, 'name' | 'source' | 'data'>): void {
    const protocol = protocolOf({ source });
    const history = readHistory(data, protocol);
    const checked = isObservation(classify(protocol).model)
      ? checkHistory(new Observations(protocol), history)
      : undefined;
    if (checked && 'violation' in checked) throw new Refusal(checked.violation.message);
    session.history = { title: name, source, protocol, history };
  }

  // A project that has histories shows its latest.
  $effect(() => {
    const latest = project.attachments.findLast(({ kind }) => kind === 'history');
    if (!latest || session.history) return;
    void notices.guard(async () => {
      const content = await api.getAttachment(latest.id);
      if (session.history) return;
      open(content);
      saved = latest.id;
    });
  });

  function random(): void {
    const { source } = project;
    const protocol = protocolOf({ source });
    const { agents } = initialConfiguration(protocol, completeInput(protocol, input));
    session.history = {
      title: `Random run, ${printInput(input)}`,
      source,
      protocol,
      history: randomHistory(protocol, agents, Math.min(MOST_STEPS, steps || 0), seededRandom(++seed)),
    };
  }

  function fromCounterexample(): void {
    const shown = verifier.shown!;
    const { input: start, steps: run, loop = [] } = shown.result.counterexample!;
    const protocol = protocolOf(shown);
    const history = runToHistory(initialConfiguration(protocol, start).agents, [...run, ...loop]);
    session.history = { title: `Counterexample, ${printInput(start)}`, source: shown.source, protocol, history };
  }

  async function fromFile(): Promise<void> {
    for (const file of await chooseFiles(false))
      open({ name: file.name, source: project.source, data: await textOf(file) });
  }

  /** The protocol is stored written out, since the history may belong to a value of a sweep. */
  function save(): void {
    const { title, source, protocol, history } = session.history!;
    const text = printProtocol(protocolOf({ source })) === printProtocol(protocol) ? source : printProtocol(protocol);
    const accept = async (name: string): Promise<void> =>
      void (saved = await project.attach({
        kind: 'history',
        name: name.trim() || title,
        source: text,
        data: JSON.stringify(history),
      }));
    dialogs.prompt({ title: 'Save the history', field: { label: 'Name', value: title }, action: 'Save', accept });
  }
</script>

<div class="toolbar">
  <InputFields symbols={project.symbols} {input} onchange={(next) => (given = next)} />
  <label>Steps <input type="number" min="0" max={MOST_STEPS} bind:value={steps} /></label>
  <Action label="Random run" run={random} />
  <Action
    label="Counterexample"
    look="quiet"
    unavailable={!verifier.shown?.result.counterexample && 'The shown result has no counterexample.'}
    run={fromCounterexample}
  />
  <Action label="File…" look="quiet" run={fromFile} />
  <span class="grow"></span>
  <Saved {project} kind="history" label="Saved histories" bind:chosen={saved} onopen={open} />
  <Action label="Save history" look="quiet" unavailable={!session.history && 'There is no history yet.'} run={save} />
</div>
{#each session.history ? [session.history] : [] as shown (shown)}
  <Workshop {session} {shown} {active} />
{:else}
  <p class="empty">
    A history gives each agent of a run a line of its own. Make a random one, or open a counterexample or a file; then
    prune or shorten it.
  </p>
{/each}
