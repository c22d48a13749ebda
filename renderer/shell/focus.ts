// Where the keyboard's focus goes when what had it is gone, and how it gets between the parts.
import { watch } from "vue";
import { openDialogs } from "../ui/dialogs";
import { useTabs } from "./tabs";

/** Puts the focus before the first control of the tab that shows, or of the start page. */
export function focusPage(): void {
  const page = document.querySelector<HTMLElement>("[data-active-tab], [data-start-page]");
  if (!page || page.contains(document.activeElement)) return;
  // Only for now: a page that could always take the focus would take it from a click on a pane,
  // which the arrow keys would then not scroll.
  const release = (): void => page.removeAttribute("tabindex");
  page.tabIndex = -1;
  page.focus();
  for (const type of ["blur", "pointerdown"]) page.addEventListener(type, release, { once: true });
}

export function switchFocus(): void {
  const sidebar = document.querySelector("[data-sidebar]")!;
  if (sidebar.contains(document.activeElement)) return focusPage();
  const row = (selector: string): HTMLElement | null => sidebar.querySelector(selector);
  (row("[data-row][aria-current=true]") ?? row("[data-row]"))?.focus();
}

/** Hands the focus to the page when a tab or a dialog that had it has gone. */
export function useFocusKeeper(): void {
  const tabs = useTabs();
  function recover(): void {
    const { activeElement, body } = document;
    const isLost = activeElement === body || !activeElement?.checkVisibility();
    if (isLost && openDialogs.length === 0) focusPage();
  }
  watch([() => tabs.active?.id, () => openDialogs.length], () => requestAnimationFrame(recover), {
    flush: "post",
  });
}
