<!-- The canvas that is drawn on: it hands the pointer, the keys and the clipboard to the editor. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Point } from '../../src-shared/figures/drawing.ts';
  import InlineField from '../ui/InlineField.svelte';
  import Menu from '../ui/Menu.svelte';
  import type { MenuItem } from '../ui/menu.ts';
  import { notices } from '../ui/notices.svelte.ts';
  import { copy, paste } from './clipboard.ts';
  import type { GraphEditor } from './editor.svelte.ts';
  import { Gestures } from './gestures.svelte.ts';
  import Guides from './Guides.svelte';
  import { handleKey } from './keyboard.ts';
  import { menuFor } from './menu.ts';
  import Surface from './Surface.svelte';

  const props: { editor: GraphEditor } = $props();
  const editor = untrack(() => props.editor);
  const { project } = editor;
  const gestures = new Gestures(editor);
  let menu = $state.raw<Point & { groups: MenuItem[][] }>();
  let rightButton = false;

  /** The view follows a graph that lays itself out. One that the user has arranged is fitted only if it has outgrown the view. */
  const framing = $derived.by(() => {
    const { positions, automatic } = editor.drawn!;
    const canvas = editor.canvas;
    const outgrown = untrack(() => Object.values(positions).some((point) => !canvas?.sees(point)));
    return automatic || outgrown || !canvas?.fitted ? JSON.stringify(positions) : undefined;
  });

  const cursor = $derived.by(() => {
    const { current, spaceHeld, target, onRim } = gestures;
    if (current?.dragging) return current.kind === 'link' || current.kind === 'marquee' ? 'crosshair' : 'grabbing';
    if (editor.tool === 'pan' || spaceHeld) return 'grab';
    return onRim || editor.sketch ? 'crosshair' : target ? 'move' : 'default';
  });

  function oncontextmenu(event: MouseEvent): void {
    event.preventDefault();
    gestures.cancel();
    const [first] = editor.selection;
    const at =
      rightButton || event.button === 2 ? gestures.aim(event) : ((first && editor.placeOf(first)) ?? editor.centre);
    const [{ left, top }, { x, y }] = [editor.surface!.getBoundingClientRect(), editor.canvas!.toScreen(at)];
    menu = { x: left + x, y: top + y, groups: menuFor(editor, at) };
  }

  function onclipboard(event: ClipboardEvent): void {
    if (document.activeElement !== editor.surface) return;
    event.preventDefault();
    void notices.guard(() => {
      if (event.type === 'paste')
        return paste(editor, event.clipboardData?.getData('text/plain') || undefined, gestures.pointer);
      event.clipboardData?.setData('text/plain', copy(editor));
      return event.type === 'cut' && editor.actions.deleteSelection();
    });
  }
</script>

<svelte:document oncopy={onclipboard} oncut={onclipboard} onpaste={onclipboard} />

<Surface
  role="application"
  tabindex={0}
  aria-label="Protocol graph"
  aria-describedby="graph-keys"
  style="cursor: {cursor}; touch-action: none; opacity: {project.broken ? 0.55 : 1}"
  scene={editor.scene!}
  marks={editor.marks!}
  configuration={project.overlay?.configuration}
  {framing}
  bind:canvas={editor.canvas}
  onpointerdown={(event) => {
    rightButton = event.button === 2 || event.ctrlKey;
    gestures.press(event);
  }}
  onpointermove={(event) => gestures.track(event)}
  onpointerup={(event) => gestures.release(event)}
  onpointercancel={() => gestures.cancel()}
  onpointerleave={() => gestures.current ?? (gestures.pointer = undefined)}
  ondblclick={(event) => gestures.doubleClick(event)}
  {oncontextmenu}
  onkeydown={(event) => {
    rightButton = false;
    if (handleKey(editor, gestures, event)) event.preventDefault();
  }}
  onkeyup={() => (gestures.spaceHeld = false)}
  onblur={() => (gestures.spaceHeld = false)}
/>
<p id="graph-keys" hidden>
  Arrow keys select, with Control add to the selection, and with Shift move it. S adds a state, M a message, R a rule, I
  an input and P the predicate. O switches the output, Enter edits, Delete removes.
</p>
{#if editor.canvas}
  <Guides {editor} {gestures} />
  {#each editor.typing ? [editor.typing] : [] as typing (typing)}
    {@const { x, y } = editor.canvas.toScreen(typing.at)}
    <div class="typing">
      <div style:--x="{x}px" style:--y="{y}px">
        <InlineField
          {...typing}
          reopen={(typed, error) => !editor.typing && Boolean((editor.typing = { ...typing, typed, error }))}
          close={(byKey) => {
            if (editor.typing === typing) editor.typing = undefined;
            if (byKey) editor.surface?.focus();
          }}
        />
      </div>
    </div>
  {/each}
{/if}
{#if menu}
  <Menu
    label="Graph"
    {...menu}
    close={() => {
      menu = undefined;
      editor.surface?.focus();
    }}
  />
{/if}

<style>
  .typing {
    position: absolute;
    inset: 0;
    container-type: size;
    pointer-events: none;
  }
  .typing div {
    width: max-content;
    translate: clamp(4px, var(--x) - 50%, 100cqw - 100% - 4px) clamp(4px, var(--y) - 50%, 100cqh - 100% - 4px);
  }
</style>
