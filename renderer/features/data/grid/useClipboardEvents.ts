import { onScopeDispose } from "vue";
import { reportError } from "../../../ui/toasts";

/** Takes Copy and Paste, from the keys or the menu, while `element` itself has the focus. */
export function useClipboardEvents(
  element: () => HTMLElement | null | undefined,
  actions: { copy(): Promise<unknown>; paste?(text: string): Promise<unknown> },
): void {
  function handle(event: ClipboardEvent): void {
    if (document.activeElement !== element()) return;
    const done =
      event.type === "copy"
        ? actions.copy()
        : actions.paste?.(event.clipboardData!.getData("text/plain"));
    if (!done) return;
    event.preventDefault();
    done.catch(reportError);
  }
  for (const type of ["copy", "paste"] as const) {
    window.addEventListener(type, handle, true);
    onScopeDispose(() => window.removeEventListener(type, handle, true));
  }
}
