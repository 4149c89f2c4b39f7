<!-- The graph is a view of the text, and edits it. While the text is broken it keeps the last good picture. -->
<script lang="ts">
  import CirclePlus from '@lucide/svelte/icons/circle-plus';
  import MailPlus from '@lucide/svelte/icons/mail-plus';
  import MoveRight from '@lucide/svelte/icons/move-right';
  import Network from '@lucide/svelte/icons/waypoints';
  import Scan from '@lucide/svelte/icons/scan';
  import Spline from '@lucide/svelte/icons/spline';
  import Undo from '@lucide/svelte/icons/undo-2';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import type { CommandId } from '../../src-shared/commands.ts';
  import { layOut } from '../../src-shared/figures/layout.ts';
  import { messageId, stateId } from '../../src-shared/figures/picture.ts';
  import type { Element } from '../../src-shared/language/document.ts';
  import { isDelayed } from '../../src-shared/protocol/protocol.ts';
  import { runCommand } from '../state/commands.ts';
  import { addName, askForRule } from '../state/editing.ts';
  import type { Session } from '../state/session.svelte.ts';
  import Action from '../ui/Action.svelte';
  import { notices } from '../ui/notices.svelte.ts';
  import { colours } from '../ui/theme.svelte.ts';
  import { ProtocolCanvas } from './canvas.ts';
  import Inspector from './Inspector.svelte';

  const { session }: { session: Session } = $props();
  const { project } = $derived(session);
  const drawn = $derived(project.valid?.drawn);
  const broken = $derived(project.analysis !== undefined && project.analysis !== project.valid);
  const locked = $derived(
    (broken && 'The source has errors. Mend them first.') || (!drawn && 'There is no graph to edit.'),
  );
  let canvas = $state.raw<ProtocolCanvas>();
  let connecting = $state(false);

  const KEYS = new Map<string, CommandId>(
    Object.entries({
      s: 'addState',
      m: 'addMessage',
      r: 'addRule',
      o: 'toggleOutput',
      i: 'addInput',
      l: 'layOut',
      f: 'fit',
      Delete: 'deleteSelection',
      Backspace: 'deleteSelection',
      Enter: 'rename',
    } as const),
  );
  const ARROWS = new Map(
    Object.entries({ ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }),
  );

  function mount(container: HTMLElement): () => void {
    const made = new ProtocolCanvas(container, {
      select: (element) => project.select(element),
      move: (positions) => project.pin(positions),
      connect: (from, to) => notices.guard(() => askForRule(project, from, to)),
      addAt: (position) => notices.guard(() => addName(project, 'state', undefined, position)),
      rename: () => runCommand('rename'),
    });
    const observer = new ResizeObserver(() => container.clientWidth > 0 && made.resize());
    observer.observe(container);
    // Cytoscape takes the focus away when the button goes down.
    container.addEventListener('pointerup', () => container.focus());
    session.graph = {
      fit: () => made.fit(),
      focus: () => container.focus(),
      layOut: () => {
        if (drawn) project.pin(layOut(drawn.picture));
        made.fit();
      },
    };
    canvas = made;
    return () => {
      observer.disconnect();
      made.cy.destroy();
    };
  }

  $effect(() => canvas?.restyle(colours()));
  $effect(() => {
    if (canvas) canvas.connecting = connecting;
  });
  $effect(() => {
    if (!drawn) return;
    canvas?.draw(drawn);
    canvas?.highlight(project.selection, project.overlay);
    canvas?.revealChosen();
  });

  function step(by: number): void {
    const { states = [], messages = [], rules = [] } = drawn?.document.protocol ?? {};
    const elements: Element[] = [
      ...states.map((name) => ({ kind: 'state', name }) as const),
      ...messages.map((name) => ({ kind: 'message', name }) as const),
      ...rules.map((_, rule) => ({ kind: 'rules', rules: [rule] }) as const),
    ];
    const at = elements.findIndex((element) => JSON.stringify(element) === JSON.stringify(project.selection));
    project.select(elements.at((at < 0 && by < 0 ? -1 : at + by) % elements.length));
  }

  function onkeydown(event: KeyboardEvent): void {
    const { selection } = project;
    const [arrow, command] = [ARROWS.get(event.key), KEYS.get(event.key)];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey && selection && selection.kind !== 'rules') {
      const id = (selection.kind === 'state' ? stateId : messageId)(selection.name);
      const { x, y } = project.pinned[id] ?? drawn!.positions[id];
      project.pin({ [id]: { x: x + 20 * arrow[0], y: y + 20 * arrow[1] } });
    } else if (arrow) step(arrow[0] + arrow[1]);
    else if (command) runCommand(command);
    else if (event.key === 'Escape') project.select(undefined);
    else if (event.key === '+' || event.key === '-') canvas?.zoomBy(event.key === '+' ? 1.25 : 0.8);
    else return;
    event.preventDefault();
  }
</script>

<section class="column grow" aria-label="Graph">
  <div class="toolbar">
    <Action
      label="State"
      icon={CirclePlus}
      look="quiet"
      hint="Add a state (S), or double-click the background"
      unavailable={locked}
      run={() => runCommand('addState')}
    />
    {#if drawn && isDelayed(drawn.document.protocol.model)}
      <Action
        label="Message"
        icon={MailPlus}
        look="quiet"
        hint="Add a message (M)"
        unavailable={locked}
        run={() => runCommand('addMessage')}
      />
    {/if}
    <Action
      label="Rule"
      icon={MoveRight}
      look="quiet"
      hint="Add a rule (R)"
      unavailable={locked}
      run={() => runCommand('addRule')}
    />
    <Action
      label="Draw"
      icon={Spline}
      look="quiet"
      hint="Drag from one state to another to make a rule. Holding Shift does the same."
      pressed={connecting}
      unavailable={locked}
      run={() => (connecting = !connecting)}
    />
    <span class="grow"></span>
    <Action label="Undo the last edit" icon={Undo} iconOnly run={() => runCommand('undo')} />
    <Action label="Lay out the graph" icon={Network} iconOnly run={() => runCommand('layOut')} />
    <Action label="Zoom out" icon={ZoomOut} iconOnly run={() => canvas?.zoomBy(0.8)} />
    <Action label="Zoom in" icon={ZoomIn} iconOnly run={() => canvas?.zoomBy(1.25)} />
    <Action label="Fit the graph" icon={Scan} iconOnly run={() => runCommand('fit')} />
  </div>
  <div class="grow frame">
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
    <div
      class="canvas"
      class:faded={broken}
      class:connecting
      hidden={!drawn}
      role="application"
      tabindex="0"
      aria-label="Protocol graph"
      aria-describedby="graph-help"
      {onkeydown}
      {@attach mount}
    ></div>
    <p id="graph-help" hidden>
      Arrow keys select, and with Shift move. S adds a state, M a message, R a rule, I an input. O switches the output,
      Enter renames, Delete removes.
    </p>
    {#if broken && drawn}<p class="tag note">The last valid version</p>
    {:else if project.valid && !drawn}<p class="empty">
        This protocol is too large to draw. Everything else works as usual.
      </p>
    {:else if drawn && !project.selection && drawn.picture.edges.length > 70}<p class="tag note">
        Select a state to see its rules
      </p>{/if}
  </div>
  {#if drawn}<Inspector {project} protocol={drawn.document.protocol} {locked} />{/if}
</section>

<style>
  .toolbar {
    gap: 0;
  }
  .frame {
    position: relative;
    display: flex;
    overflow: hidden;
  }
  .canvas {
    position: absolute;
    inset: 0;
    z-index: 0;
  }
  .canvas:focus-visible {
    outline-offset: -2px;
  }
  .faded {
    opacity: 0.55;
  }
  .connecting {
    cursor: crosshair;
  }
  .note {
    position: absolute;
    top: var(--s2);
    left: var(--s2);
  }
</style>
