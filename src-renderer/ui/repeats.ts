/**
 * A double click, or a key that is held, does what one press does. This is decided for the whole window, since the
 * first press may replace its button: the second would then meet the next project's, or what lay under a dialog.
 * A button that is meant to be pressed in quick succession has `data-repeats`, on itself or on an ancestor.
 */
import { on } from 'svelte/events';

const PRESSABLE = 'button, [role=menuitem]';

function pressedOnce(target: EventTarget | null, selector = PRESSABLE): Element | undefined {
  const control = target instanceof Element ? target.closest(selector) : null;
  return control && !control.closest('[data-repeats]') ? control : undefined;
}

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** Returns the way to stop. */
export function ignoreRepeats(): () => void {
  /** The button on which the present series of clicks began. */
  let first: Element | undefined;

  const onmouse = (event: MouseEvent): void => {
    // The graph suppresses its mousedown, so a click begins a series too.
    if (event.detail === 1) first = pressedOnce(event.target);
    if (event.detail < 2 || !first) return;
    // A row may give a double click on its button a meaning of its own.
    if (event.type !== 'dblclick' || pressedOnce(event.target) !== first) swallow(event);
  };
  const onkey = (event: KeyboardEvent): void => {
    if (event.repeat && event.key === 'Enter' && pressedOnce(event.target, `${PRESSABLE}, input`)) swallow(event);
  };

  const stops = [
    ...(['mousedown', 'click', 'dblclick'] as const).map((type) => on(window, type, onmouse, { capture: true })),
    on(window, 'keydown', onkey, { capture: true }),
  ];
  return () => stops.forEach((stop) => stop());
}

/** Work that an impatient user cannot start a second time while the first is under way. */
export class OneAtATime {
  #underWay?: object;

  async run(work: () => unknown): Promise<void> {
    if (this.#underWay) return;
    const turn = (this.#underWay = {});
    try {
      await work();
    } finally {
      if (this.#underWay === turn) this.#underWay = undefined;
    }
  }

  /** The user has turned to something else, so the next request is a new one. */
  release(): void {
    this.#underWay = undefined;
  }
}
