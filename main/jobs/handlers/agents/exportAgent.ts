import { existsSync } from "node:fs";
import { mkdir, rename } from "node:fs/promises";
import { join } from "node:path";
import type { AgentNode, Settings, StoredAgent, StoredNode } from "../../../../core/agents";
import { refuseAgent, serialiseAgent } from "../../../../core/agents";
import { ReckonError } from "../../../../core/base";
import { contentOf, writeDelimited } from "../../../../core/data";
import { type Model, serialiseModel } from "../../../../core/learning";
import { keepsPlace } from "../../../../core/usecases";
import { StateFile, statePathOf } from "../../../files/agents/stateFile";
import { withDraft } from "../../../files/drafts";
import { rethrowFor } from "../../../files/fileError";
import { writeWhole } from "../../../files/writeWhole";
import type { agentCalls } from "../../../ipc/calls/agents";
import { loadModel } from "../../../store/models";
import type { StoreClient } from "../../../store/protocol";
import { loadTable } from "../../../store/tables";
import type { Item } from "../../../store/types";
import type { Handlers } from "../../context";
import { itemsUsed, loadRules } from "../runs/loadRequest";
import { readRulesetText } from "../../../store/lookup";
import { readCheckpoint } from "./projectLedger";
import { itemOf } from "./projectResources";

const AGENT_FILE = "agent.json";

/** The folder is filled under another name, so that it appears whole or not at all. */
export const exportAgent: Handlers<typeof agentCalls>["agents.export"] = async (
  input,
  { store },
) => {
  const { agent, parent } = input;
  const reason = refuseAgent(agent);
  if (reason) throw new ReckonError(reason);
  return withDraft(parent, async (draft) => {
    await mkdir(draft);
    const save = itemSaver(store, draft);
    const nodes: AgentNode[] = [];
    for (const node of agent.nodes)
      nodes.push({ name: node.name, settings: await withFiles(store, node, save, input.plugins) });
    await writeWhole(join(draft, AGENT_FILE), serialiseAgent({ nodes, links: agent.links }));
    await handOverPlace(store, input.item, agent, join(draft, AGENT_FILE));
    const folder = join(parent, freeName(parent, input.name, ""));
    await rename(draft, folder);
    return commandFor(join(folder, AGENT_FILE), agent, input.plugins);
  }).catch(rethrowFor(parent));
};

/** The command adds to the same files as the window, so it must not begin with the same alerts. */
async function handOverPlace(
  store: StoreClient,
  item: number,
  agent: StoredAgent,
  path: string,
): Promise<void> {
  const checkpoint = keepsPlace(agent, false) ? await readCheckpoint(store, item) : undefined;
  if (!checkpoint?.state) return;
  const file = await StateFile.open(statePathOf(path));
  await file.record({ ...checkpoint, owed: [] }).finally(() => file.close());
}

/** With the flags that make it do what the window does. */
function commandFor(path: string, agent: StoredAgent, plugins: string[]): string {
  const filesOf = (type: "source" | "output"): string[] =>
    agent.nodes.flatMap(
      ({ settings, item }) => (settings.type === type && item === null && settings.file) || [],
    );
  const [followed, written] = [filesOf("source"), filesOf("output")];
  const outside = new Set(written.length > 0 ? [...followed, ...written] : []);
  return [
    `reckon watch ${quoted(path)}`,
    ...(followed.length > 0 ? ["--follow"] : []),
    ...[...outside].map((file) => `--allow ${quoted(file)}`),
    ...plugins.map((file) => `--plugin ${quoted(file)}`),
  ].join(" ");
}

const quoted = (path: string): string =>
  process.platform === "win32" ? `"${path}"` : `'${path.replaceAll("'", "'\\''")}'`;

type Save = (item: Item, model?: Model) => Promise<string>;

async function withFiles(
  store: StoreClient,
  node: StoredNode,
  save: Save,
  plugins: string[],
): Promise<Settings> {
  const { settings } = node;
  if (settings.type === "model")
    return { ...settings, file: await save(await itemOf(store, node, "model")) };
  if (settings.type === "source" && (node.item !== null || !settings.file))
    return {
      type: "source",
      time: settings.time,
      file: await save(await itemOf(store, node, "table")),
    };
  if (settings.type !== "ruleset") return settings;
  const item = await itemOf(store, node, "ruleset");
  const { ruleset, rules } = await loadRules(store, {
    text: await readRulesetText(store, item.version),
    plugins,
  });
  async function saveUsed(kind: "model" | "table"): Promise<Record<string, string> | undefined> {
    const files: [string, string][] = [];
    for (const used of await itemsUsed(store, ruleset, kind))
      files.push([
        used.name,
        await save(used, kind === "model" ? rules.models?.get(used.name)?.model : undefined),
      ]);
    return files.length > 0 ? Object.fromEntries(files) : undefined;
  }
  return {
    ...settings,
    file: await save(item),
    models: await saveUsed("model"),
    tables: await saveUsed("table"),
  };
}

/** Writes each item once, and gives its file's name. Rules may have their own names for a model's inputs. */
function itemSaver(store: StoreClient, folder: string): Save {
  const saved = new Map<string, string>();
  return async ({ id, kind, name, version }, model) => {
    if (kind === "model") model ??= await loadModel(store, version);
    const key = JSON.stringify([id, model?.inputs.map((input) => input.name)]);
    if (saved.has(key)) return saved.get(key)!;
    const [extension, content] =
      kind === "table"
        ? [".csv", writeDelimited(contentOf(await loadTable(store, version)), ",")]
        : model
          ? [".model.json", serialiseModel(model)]
          : [".arl", await readRulesetText(store, version)];
    const file = freeName(folder, name, extension);
    await writeWhole(join(folder, file), content);
    saved.set(key, file);
    return file;
  };
}

function freeName(folder: string, name: string, extension: string): string {
  const stem =
    name
      .replace(/[^\p{L}\p{N}_-]+/gu, "-")
      .slice(0, 60)
      .replace(/^-|-$/g, "") || "item";
  let free = stem + extension;
  for (let copy = 2; existsSync(join(folder, free)); copy++) free = `${stem}-${copy}${extension}`;
  return free;
}
