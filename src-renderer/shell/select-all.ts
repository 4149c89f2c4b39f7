/** Select all, for the view in focus. The browser's own would select the whole window, buttons and all. */
import { pressOf } from '../ui/keys.ts';

const FIELDS = 'textarea, input:not([type="checkbox"], [type="radio"], [type="range"])';
const VIEWS = '[role="tabpanel"], section, nav';

/** A view with a selection of its own, such as the editor or the graph, answers to the keys. */
function offerKeys(target: Element): boolean {
  // At the window they would run this command again.
  const hold = (event: Event): void => event.stopPropagation();
  document.addEventListener('keydown', hold);
  const taken = !target.dispatchEvent(pressOf('a'));
  document.removeEventListener('keydown', hold);
  return taken;
}

export function selectAll(): void {
  const focused = document.activeElement ?? document.body;
  if (focused.matches(FIELDS)) return (focused as HTMLInputElement).select();
  if (offerKeys(focused)) return;
  // A click on plain text moves the caret, and not the focus.
  const view = focused.closest(VIEWS) ?? getSelection()?.anchorNode?.parentElement?.closest(VIEWS);
  if (view) getSelection()?.selectAllChildren(view);
}
