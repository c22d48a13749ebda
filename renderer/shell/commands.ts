import { computed, onScopeDispose, shallowReactive } from "vue";
import type { MenuCommand } from "../../main/ipc/calls/shell";
import { finishTyping } from "../project/autosave";
import { openDialogs } from "../ui/dialogs";
import { matchesKeys } from "../ui/keys";
import { useOwnTab } from "./tabs";

/** Something that the palette lists, and that a menu entry and a shortcut may run. */
export interface Command {
  id: string;
  /** In title case, ending in … if it asks for more. */
  title: string;
  menu?: MenuCommand["menu"];
  /** Such as `Mod+Shift+P` or `F5`. Mod is Cmd on macOS and Ctrl elsewhere. */
  keys?: string;
  /** A second shortcut, which menus do not show. */
  otherKeys?: string;
  /** The keys work only while the focus is in this element. Otherwise anywhere, while its tab shows. */
  within?(): Element | null;
  worksInDialogs?: boolean;
  enabled?(): boolean;
  run(): unknown;
}

const sources = shallowReactive(new Set<() => Command[]>());

export const commands = computed(() => [...sources].flatMap((source) => source()));

/** Offers commands while the component is mounted and, if it is in a tab, while that shows. */
export function useCommands(offered: Command[] | (() => Command[])): void {
  const tab = useOwnTab();
  const source = (): Command[] => {
    if (tab && !tab.isActive.value) return [];
    return typeof offered === "function" ? offered() : offered;
  };
  sources.add(source);
  onScopeDispose(() => sources.delete(source));
}

/** What a menu inside a view offers. */
type Entry = Pick<Command, "title" | "keys" | "enabled" | "run">;

const menus = new Set<() => Entry[]>();

/** Lets the palette find the entries of a view's own menu, as "topic: title". */
export function usePaletteEntries(topic: () => string, entries: () => Entry[]): void {
  const tab = useOwnTab();
  const menu = (): Entry[] =>
    tab?.isActive.value === false
      ? []
      : entries().map((entry) => ({ ...entry, title: `${topic()}: ${entry.title}` }));
  menus.add(menu);
  onScopeDispose(() => menus.delete(menu));
}

export const isEnabled = (command: Entry): boolean => command.enabled?.() ?? true;

export type Offer = Omit<Entry, "enabled"> & { isEnabled: boolean };

/** For the palette, before it takes the focus: that changes what some commands do. */
export function offeredNow(): Offer[] {
  const others = commands.value.filter(({ id }) => id !== "palette");
  return [...others, ...[...menus].flatMap((menu) => menu())].map((entry) => ({
    ...entry,
    isEnabled: isEnabled(entry),
  }));
}

export function findCommand(id: string): Command | undefined {
  return commands.value.find((command) => command.id === id);
}

export async function runCommand(id: string): Promise<void> {
  const command = findCommand(id);
  if (!command) return;
  const usesEdits = command.menu === "Run" || command.menu === "File";
  if (usesEdits && isEnabled(command)) await finishTyping();
  if (isEnabled(command)) await command.run();
}

/** Runs the command that has the pressed keys, unless a control has used them already. */
export function handleShortcut(event: KeyboardEvent): void {
  const focused = event.target as Element;
  if (event.defaultPrevented || openDialogs.length > 0 || focused.closest("[role=menu]")) return;
  const command = commands.value.findLast(
    (each) =>
      [each.keys, each.otherKeys].some((keys) => keys && matchesKeys(keys, event)) &&
      (!each.within || each.within()?.contains(focused)) &&
      isEnabled(each),
  );
  if (!command) return;
  event.preventDefault();
  void runCommand(command.id);
}
