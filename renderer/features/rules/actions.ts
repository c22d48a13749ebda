// What other features and the menus do with rulesets. Light: it loads at launch.
import { defineAsyncComponent } from "vue";
import { describeNotice } from "../../../core/base";
import type { ChosenFile } from "../../../main/ipc/grants";
import type { Item } from "../../../main/store/types";
import { saveFile } from "../../ipc/files";
import { call } from "../../ipc/gateway";
import { startJob } from "../../ipc/work";
import { flushEdits } from "../../project/autosave";
import { keepVersion } from "../../project/history";
import { useItems } from "../../project/items";
import { useTabs } from "../../shell/tabs";
import { openDialog } from "../../ui/dialogs";
import { showToast } from "../../ui/toasts";
import { exportRuleset } from "../runs/export/exportRuleset";
import { useRunSetup } from "../runs/setup/runSetup";
import { readRulesetText } from "./document";

const NewRulesetDialog = defineAsyncComponent(() => import("./create/NewRulesetDialog.vue"));

/** With a table, offers a ruleset whose inputs are its columns, and which asks a model that fits them. */
export async function newRuleset(table?: Item, model?: Item): Promise<void> {
  await openDialog(NewRulesetDialog, { table: table?.id, model: model?.id });
}

export async function newDecisionTable(): Promise<void> {
  await openDialog(NewRulesetDialog, { starter: "Decision table" });
}

/** Adds a ruleset to the project and opens it. `note` says where it came from, and `table` what it runs over. */
export async function createRuleset(
  name: string,
  text: string,
  note: string,
  table?: number,
): Promise<void> {
  const item = await call("items.create", { kind: "ruleset", name, body: { text }, note });
  const setup = useRunSetup(item.id);
  await Promise.all([useItems().refresh(), setup.loaded]);
  if (table !== undefined) Object.assign(setup.state.value, { mode: "table", table });
  useTabs().openItem(item);
}

const SHEETS = /\.(xls[xm]|[ct]sv)$/i;

export async function scoreRulesFile({ name, path }: ChosenFile): Promise<number> {
  if (/\.(arl|dmn)$/i.test(name)) return 10;
  if (/\.(xml|[ct]sv)$/i.test(name)) {
    const start = await call("files.readStart", { path }).catch(() => "");
    if (!SHEETS.test(name))
      return /<ruleset[\s>]|<(\w+:)?definitions\s[^>]*\/DMN\//.test(start) ? 10 : 0;
    if (!/(^|[,;\t"])['\s]*(->|→)/m.test(start)) return 0;
  }
  return SHEETS.test(name) && (await startJob("rulesets.holdsTables", { path }).result) ? 10 : 0;
}

/** Text is kept as it is, errors and all: the editor is the place to mend it. */
export async function importRules(file: ChosenFile): Promise<void> {
  const { name, path } = file;
  const read = await startJob("rulesets.read", { path }).result;
  const text = read.text.replace(/\r\n?/g, "\n");
  const stem =
    name
      .replace(/\.[^.]*$/, "")
      .trim()
      .slice(0, 200) || "Rules";
  const same = await rulesetWith(stem, text);
  if (same) return useTabs().openItem(same);
  const origin = SHEETS.test(name) && (await originOf(stem, read.exportedFrom));
  if (origin) {
    const { offerChanges } = await import("./exchange/exchange");
    if (!(await offerChanges(...origin, file, true))) return;
  }
  await createRuleset(stem, text, "Imported");
  const copied = `Copied ${name} into the project. Edits here do not change the file.`;
  const [guess] = read.notices;
  if (!guess) return showToast(copied);
  showToast(`${copied} ${describeNotice({ ...guess, place: {} })}`, { title: "OK", run() {} });
}

/** The ruleset that an earlier import of this text under this name made, unless it was edited since. */
async function rulesetWith(name: string, text: string): Promise<Item | undefined> {
  const items = useItems();
  await flushEdits();
  await items.refresh();
  for (const item of items.ofKind("ruleset").filter((each) => each.name.startsWith(name))) {
    if ((await readRulesetText(item.version).catch(() => undefined)) === text) return item;
  }
  return undefined;
}

/** The ruleset that a workbook is named after, or else the one that it was exported from. */
async function originOf(stem: string, exportedFrom?: string): Promise<[Item, string] | undefined> {
  const all = useItems().ofKind("ruleset");
  const named = all.filter(({ name }) => name === stem);
  for (const item of exportedFrom === undefined ? named : [...named, ...all]) {
    const text = await readRulesetText(item.version).catch(() => "");
    const [, quoted, plain] = /^\s*ruleset\s+(?:`(.*?)`|([^\s{]+))\s*\{/m.exec(text) ?? [];
    const isSame = exportedFrom === undefined || exportedFrom === (quoted ?? plain);
    if (isSame && /^\s*table\s/m.test(text)) return [item, text];
  }
  return undefined;
}

export async function chooseAndImportRules(): Promise<void> {
  const filters = [{ name: "Rulesets", extensions: ["arl", "xml", "dmn", "xlsx", "xlsm", "csv"] }];
  const file = await call("files.chooseOpen", { title: "Import a ruleset", filters });
  if (file) await importRules(file);
}

/** With what was just typed. Nothing if the ruleset is gone. */
async function latestText(id: number): Promise<string | undefined> {
  await flushEdits();
  const items = useItems();
  await items.refresh();
  const version = items.byId(id)?.version;
  return version === undefined ? undefined : readRulesetText(version);
}

export async function deployRuleset(item: Item): Promise<void> {
  const text = await latestText(item.id);
  if (text !== undefined) await exportRuleset(item, text);
}

export async function exportRulesFile({ id, name }: Item, form: "text" | "xml"): Promise<void> {
  const text = await latestText(id);
  if (text === undefined) return;
  const content =
    form === "xml" ? await startJob("rulesets.format", { text, form, file: name }).result : text;
  const file = `${name}.${form === "xml" ? "xml" : "arl"}`;
  if (await saveFile("Export the ruleset", file, content)) await keepVersion(id, "exported");
}
