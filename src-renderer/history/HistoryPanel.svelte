<!-- The Histories workspace: where a history comes from, where it goes, and the workshop for it. -->
<script lang="ts">
  import Dices from '@lucide/svelte/icons/dices';
  import Save from '@lucide/svelte/icons/save';
  import { untrack } from 'svelte';
  import { messageOf } from '../../src-shared/basics/refusal.ts';
  import { writeSvg } from '../../src-shared/figures/drawing.ts';
  import { writeTikz } from '../../src-shared/figures/tikz.ts';
  import { historyFigure } from '../../src-shared/figures/history-figure.ts';
  import { lostInTikz } from '../../src-shared/figures/tikz-losses.ts';
  import { historyJson } from '../../src-shared/formats/history-json.ts';
  import type { Counts } from '../../src-shared/protocol/configuration.ts';
  import { countedNames } from '../run/beginnings.ts';
  import Saved from '../source/Saved.svelte';
  import { handleCommands } from '../state/commands.ts';
  import { api } from '../state/host.ts';
  import type { Session, ShownHistory } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { dialogs } from '../ui/dialogs.svelte.ts';
  import { chooseFiles, download, textOf } from '../ui/files.ts';
  import type { MenuItem } from '../ui/menu.ts';
  import MenuButton from '../ui/MenuButton.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import InputFields from '../verdict/InputFields.svelte';
  import { failureOf, fromRandomRun, fromText, isOfText, resultOf, toAttachment } from './sources.ts';
  import { Study } from './study.svelte.ts';
  import { sizeWords } from './words.ts';
  import Workshop from './Workshop.svelte';

  const { session, active }: { session: Session; active: boolean } = $props();
  const { project, verifier, history: shown } = $derived(session);
  const MOST_STEPS = 100_000;
  const FORMATS = { svg: 'SVG', tex: 'TikZ', json: 'JSON' };
  const study = $derived(shown && new Study(shown.protocol, shown.history));
  const result = $derived(study?.derivation && resultOf(shown!, study.derivation));
  const present = $derived(shown !== undefined && isOfText(shown, project.valid));
  const failure = $derived(failureOf(verifier.current));
  const latest = $derived(project.attachments.findLast(({ kind }) => kind === 'history')?.id);
  let given = $state.raw<Counts>({});
  let steps = $state(16);
  let seed = 0;
  let requests = 0;
  const names = $derived(countedNames(project.valid?.outline));
  const input = $derived(project.inputFrom(given, names.length > 1 ? 4 : 8, names));
  /** Whatever else is opened is not the saved one. */
  let saved = $derived<number | undefined>(shown && undefined);
  let obstacle = $state<string>();
  /** What was opened unasked gives way to something better, until the user works with it. */
  let offered: ShownHistory | undefined;
  let offering: Promise<void> = Promise.resolve();

  function open(history: ShownHistory, id?: number): void {
    [session.history, obstacle] = [history, undefined];
    saved = id;
  }

  /** What the user asked for last is what opens, however long an earlier request takes. */
  async function openAsked(coming: Promise<ShownHistory>, id?: number): Promise<void> {
    const request = ++requests;
    const asked = coming.then((history) => void (request === requests && open(history, id)));
    offering = asked.catch(() => undefined);
    await asked;
  }

  async function openFile(name: string, data: string): Promise<void> {
    try {
      await openAsked(fromText({ name, source: project.source, data }));
    } catch (error) {
      notices.show(`${name} was not opened. ${messageOf(error)}`, { trouble: true });
    }
  }

  const randomRun = (source = project.source): Promise<ShownHistory> =>
    fromRandomRun(source, input, Math.min(MOST_STEPS, Math.max(0, steps || 0)), ++seed);

  /** A pruning or a shortening stays whatever becomes of the text. A cursor or a zoom stays while its protocol does. */
  const givesWay = (): boolean => !shown || (shown === offered && !study!.workedOn && !(present && study!.exploring));

  /** The latest saved history, unless that is for another text and this one has a counterexample; or else a random run. */
  async function offer(source: string): Promise<void> {
    const id = latest;
    const content = id === undefined ? undefined : await api.getAttachment(id);
    if (!givesWay()) return;
    seed = 0;
    const failing = failure?.moves && content?.source !== source ? failure : undefined;
    const history = await (failing?.open() ?? (content ? fromText(content) : randomRun(source)));
    if (source === project.valid?.source && givesWay()) open((offered = history), failing ? undefined : id);
  }

  let occasion: string | undefined;
  $effect(() => {
    const source = project.valid?.source;
    const now = JSON.stringify([source, latest, failure?.moves && verifier.current?.result.cost]);
    if (!active || source === undefined || now === occasion) return;
    occasion = now;
    offering = untrack(() => offer(source)).catch((error: unknown) => {
      if (givesWay()) session.history = undefined;
      obstacle = messageOf(error);
    });
  });

  $effect(() => {
    const { historyFile: file, attachment } = session;
    untrack(() => {
      if (file) {
        session.historyFile = undefined;
        void openFile(file.name, file.text);
      } else if (attachment?.kind === 'history') {
        session.attachment = undefined;
        void notices.guard(() => openAsked(fromText(attachment), attachment.id));
      }
    });
  });

  const withStudy = (act: (study: Study) => void) => async (): Promise<void> => {
    await offering;
    if (study) act(study);
    else notices.show(obstacle ?? 'There is no history yet.');
  };
  $effect(() =>
    handleCommands({
      prune: withStudy((each) => each.prune()),
      shorten: withStudy((each) => each.apply({ kind: 'shorten' })),
      walkThrough: withStudy((each) => each.walkThrough()),
      playHistory: withStudy((each) => each.togglePlay()),
    }),
  );

  async function fromFile(): Promise<void> {
    for (const file of await chooseFiles(false)) await openFile(file.name, await textOf(file));
  }

  /** With a result on screen, that is what is saved. */
  function save(): void {
    const history = result ?? shown!;
    const accept = async (name: string): Promise<void> => {
      offered = undefined;
      const id = await project.attach(toAttachment(history, name.trim() || history.title));
      if (history === shown) saved = id;
    };
    dialogs.prompt({
      title: result ? 'Save the result' : 'Save the history',
      text:
        result &&
        `This saves the result, of ${sizeWords(study!.derivation!.sheet)}. To save the original, close the result first.`,
      field: { label: 'Name', value: history.title },
      action: 'Save',
      accept,
    });
  }

  function exportAs({ title, history, protocol }: ShownHistory, format: string): void {
    if (format === 'json') return download(title, format, JSON.stringify(historyJson(history)));
    const figure = historyFigure(history, protocol);
    if (format === 'tex') for (const loss of lostInTikz(figure)) notices.show(`The figure lacks ${loss}.`);
    download(title, format, (format === 'svg' ? writeSvg : writeTikz)(figure));
  }

  const exportsOf = (history: ShownHistory, what: string): MenuItem[] =>
    Object.entries(FORMATS).map(([format, name]) => ({
      title: `${what} as ${name}`,
      run: () => exportAs(history, format),
    }));
</script>

<div class="toolbar">
  <InputFields symbols={names} {input} onchange={(next) => (given = next)} />
  <label>Steps <input class="steps" type="number" min="0" max={MOST_STEPS} bind:value={steps} /></label>
  <Action label="Random run" icon={Dices} run={() => openAsked(randomRun())} />
  <span class="grow"></span>
  {#if failure}<Action label="Counterexample" look="quiet" run={() => openAsked(failure.open())} />{/if}
  <Saved
    {project}
    kind="history"
    label="Saved histories"
    bind:chosen={saved}
    onopen={(content) => openAsked(fromText(content))}
  />
  <Action label="File…" look="quiet" hint="Open a history file. It can be dropped on the window too." run={fromFile} />
  <Action label="Save history" icon={Save} iconOnly unavailable={!shown && 'There is no history yet.'} run={save} />
  {#if shown}
    <MenuButton
      label="Export the history"
      text="Export"
      groups={[exportsOf(shown, 'History'), ...(result ? [exportsOf(result, 'Result')] : [])]}
    />
  {/if}
</div>
{#if shown && study}
  <Workshop {session} {shown} {study} {active} {present} />
{:else}
  <div class="empty stack">
    <p>A history gives each agent of a run a line of its own.</p>
    {#if obstacle}<p>{obstacle}</p>{:else if project.analysis && !project.valid}<p>
        One shows here once the text is valid.
      </p>{/if}
  </div>
{/if}

<style>
  .toolbar {
    padding-left: var(--s3);
  }
  input.steps {
    width: 68px;
  }
</style>
