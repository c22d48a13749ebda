// Which rulesets are linked to files. They follow them whether or not their tabs are open.
import { effectScope, type EffectScope, shallowReactive, watch } from "vue";
import { fileName, ReckonError } from "../../../../core/base";
import { FILE_LINK, type FileLink, fileLink } from "../../../../main/store/fileLinkSchema";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";
import { reportError, showToast } from "../../../ui/toasts";
import { type Follower, type LinkStatus, useFollower } from "./follower";

const PLAIN = { encoding: "utf-8", newline: "\n" } as const;

export interface Link extends Follower {
  path: string;
  id: string;
  /** Of the file. */
  name: string;
}

const links = shallowReactive(new Map<number, Link & { scope: EffectScope }>());

export const linkOf = (item: number): Link | undefined => links.get(item);

/** Why the ruleset and its file may differ, if they may. */
export function troubleOf({ name, status }: Link): string | undefined {
  const words: Record<LinkStatus["is"], string | undefined> = {
    following: undefined,
    unconfirmed: `${name} is not followed until you allow it.`,
    missing: `${name} is missing.`,
    empty: `${name} is empty.`,
    failing: `${name} cannot be followed.`,
    clashing: `${name} and the ruleset differ in the same places.`,
  };
  return words[status.value.is];
}

/** A ruleset in the Trash rests, and catches up when it is restored. */
export function followLinkedFiles(): void {
  const items = useItems();
  async function resume(item: number): Promise<void> {
    const link = fileLink.safeParse(await call("state.get", { item, key: FILE_LINK })).data;
    if (link && items.byId(item) && !links.has(item)) follow(item, link);
  }
  watch(
    () => items.ofKind("ruleset").map(({ id }) => id),
    (now, before = []) => {
      for (const item of links.keys()) if (!now.includes(item)) drop(item);
      for (const item of now) if (!before.includes(item)) resume(item).catch(reportError);
    },
    { immediate: true },
  );
}

function follow(item: number, stored: FileLink): void {
  const scope = effectScope(true);
  scope.run(() => {
    const { path, id } = stored;
    const link = { ...useFollower(item, stored), path, id, name: fileName(path), scope };
    links.set(item, link);
    const tabs = useTabs();
    watch(
      () => troubleOf(link),
      (trouble) => {
        const ruleset = useItems().byId(item);
        if (!trouble || !ruleset || tabs.active?.item === item) return;
        showToast(trouble, { title: `Open ${ruleset.name}`, run: () => tabs.openItem(ruleset) });
      },
    );
  });
}

function drop(item: number): void {
  links.get(item)?.scope.stop();
  links.delete(item);
}

async function linkToFile(item: Item, isNew: boolean): Promise<void> {
  const address = await call("linked.choose", { name: item.name, isNew });
  if (!address) return;
  const taken = [...links].find(([, { path }]) => path === address.path);
  if (taken) {
    await call("linked.forget", { id: address.id });
    throw new ReckonError(`${useItems().byId(taken[0])?.name} is linked to this file already.`, {
      file: address.path,
      hint: "Unlink it, or choose another file.",
    });
  }
  const value = { ...address, base: null, form: PLAIN };
  await call("state.set", { item: item.id, key: FILE_LINK, value });
  follow(item.id, value);
  useTabs().openItem(item);
}

export async function unlink(item: number): Promise<void> {
  const link = links.get(item);
  if (!link) return;
  await link.stop();
  drop(item);
  await call("state.set", { item, key: FILE_LINK, value: null });
  await call("linked.forget", { id: link.id });
  showToast(`Unlinked ${link.name}. The file and the ruleset stay as they are.`);
}

/** For a ruleset's menus. */
export function linkActions(item: Item): { title: string; run(): unknown }[] {
  const link = links.get(item.id);
  if (!link) {
    return [
      { title: "Link to a New File…", run: () => linkToFile(item, true) },
      { title: "Link to an Existing File…", run: () => linkToFile(item, false) },
    ];
  }
  return [
    { title: "Copy the File's Path", run: () => call("app.copy", { text: link.path }) },
    { title: "Unlink the File", run: () => unlink(item.id) },
  ];
}
