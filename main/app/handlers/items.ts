import type { itemCalls } from "../../ipc/calls/items";
import type { MainHandlers } from "../../ipc/gateway";
import type { Workspace } from "../workspace";

export function itemHandlers(workspace: Workspace): MainHandlers<typeof itemCalls> {
  return {
    "items.list": () => workspace.store.listItems(),
    "items.listAll": () => workspace.store.listAll(),
    "items.create": ({ kind, name, ...content }) => workspace.store.createItem(kind, name, content),
    "items.save": ({ item, coalesce, ...content }) =>
      workspace.store.addVersion(item, content, { coalesce }),
    "items.read": ({ version }) => workspace.store.readVersion(version),
    "items.versions": ({ item }) => workspace.store.listVersions(item),
    "items.selectVersion": ({ version }) => workspace.store.selectVersion(version),
    "items.keepVersion": ({ item, use }) => workspace.store.keepVersion(item, use),
    "items.labelVersion": ({ version, label }) => workspace.store.labelVersion(version, label),
    "items.duplicate": ({ item }) => workspace.store.duplicateItem(item),
    "items.rename": ({ item, name }) => workspace.store.renameItem(item, name),
    "items.delete": ({ item }) => workspace.store.deleteItem(item),
    "items.restore": ({ item }) => workspace.store.restoreItem(item),
    "items.restoreSource": ({ version }) => workspace.store.restoreSource(version),
    "items.uses": () => workspace.store.listUses(),
    "items.lineage": () => workspace.store.lineage(),
    "items.describeSources": ({ sources }) => workspace.store.describeSources(sources),
    "items.renamesBetween": ({ from, to }) => workspace.store.renamesBetween(from, to),
    "trash.empty": ({ items }) => workspace.store.emptyTrash(items),
    "alerts.list": ({ item, most }) => workspace.store.listAlerts(item, most),
    "alerts.forget": ({ item }) => workspace.store.forgetRun(item, true),
    "state.get": ({ item, key }) => workspace.store.getState(item, key),
    "state.set": ({ item, key, value }) => workspace.store.setState(item, key, value),
  };
}
