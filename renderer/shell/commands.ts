import { computed, onScopeDispose, shallowReactive } from "vue";
import type { MenuCommand } from "../../main/ipc/calls/shell";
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

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

export function findCommand(id: string): Command | undefined {
  return commands.value.find((command) => command.id === id);
}

export async function runCommand(id: string): Promise<void> {
  const command = findCommand(id);
  if (command && isEnabled(command)) await command.run();
}

/** Runs the command that has the pressed keys, unless a control has used them already. */
export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || openDialogs.length > 0) return;
  const command = commands.value.findLast(
    (each) => each.keys && matchesKeys(each.keys, event) && isEnabled(each),
  );
  if (!command) return;
  event.preventDefault();
  void runCommand(command.id);
}
