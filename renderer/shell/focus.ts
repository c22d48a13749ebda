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

/** Hands the focus to a tab that was just opened, and to the page when what had it has gone. */
export function useFocusKeeper(): void {
  const tabs = useTabs();
  let followed = tabs.openings;
  function recover(): void {
    if (openDialogs.length > 0) return;
    const { activeElement, body } = document;
    const isLost = activeElement === body || !activeElement?.checkVisibility();
    // The row that was clicked in the sidebar keeps it, for F2 and Delete.
    const isLeftBehind =
      followed !== tabs.openings && !activeElement?.matches("[data-row][aria-current=true]");
    followed = tabs.openings;
    if (isLost || isLeftBehind) focusPage();
  }
  watch(
    [() => tabs.active?.id, () => tabs.openings, () => openDialogs.length],
    () => requestAnimationFrame(recover),
    {
      flush: "post",
    },
  );
}
