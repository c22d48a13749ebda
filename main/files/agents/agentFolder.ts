import { dirname, isAbsolute, join } from "node:path";
import { type Agent, type Pace, parseAgent } from "../../../core/agents";
import type { Notice } from "../../../core/base";
import { type ReadOptions, type Table, withChoice } from "../../../core/data";
import type { Extensions } from "../../../core/rules";
import type { AgentResources } from "../../../core/usecases";
import { readModel, readReadyModel } from "../readModel";
import { readRulesFile } from "../readRulesFile";
import { readTable } from "../readTable";
import { readText } from "../readText";
import { fileFeed } from "./fileFeed";

export interface AgentFolder {
  agent: Agent;
  resources: AgentResources;
  /** The files of the outputs that have one, by node. */
  outputs: Map<string, string>;
  /** The files that have been asked for so far. */
  inputs: string[];
}

interface FolderOptions {
  follow?: Pace;
  plugins?: Extensions;
  read?: ReadOptions;
  warn(node: string, notice: Notice): void;
}

/** Reads an agent's file. The paths in it are relative to that file. `read` overrules every source's options. */
export async function readAgentFolder(
  path: string,
  { follow, plugins, read = {}, warn }: FolderOptions,
): Promise<AgentFolder> {
  const agent = parseAgent(await readText(path), path);
  const beside = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file));
  const inputs = [path];
  const input = (file: string): string => inputs[inputs.push(beside(file)) - 1];
  const readEach = <Value>(
    files: Record<string, string> | undefined,
    readOne: (path: string) => Promise<Value>,
  ): Promise<[string, Value][]> =>
    Promise.all(
      Object.entries(files ?? {}).map(async ([name, file]): Promise<[string, Value]> => [
        name,
        await readOne(input(file)),
      ]),
    );
  async function readRules(node: string, file: string): Promise<string> {
    const notices: Notice[] = [];
    const source = await readRulesFile(file, notices);
    for (const each of notices) warn(node, each);
    return source;
  }
  const tableIn = async (file: string): Promise<Table> => (await readTable(file)).table;
  const chosen = Object.fromEntries(
    Object.entries(read).filter(([name, value]) => value !== undefined && name !== "derive"),
  );
  // A source computes its formulas itself, so that it can keep their past.
  for (const { settings } of agent.nodes) {
    if (settings.type === "source" && read.derive)
      settings.read = { ...settings.read, derive: read.derive };
  }
  const resources: AgentResources = {
    model: (_, { file }) => readModel(input(file)),
    rules: async (node, { file, models, tables, facts }) => ({
      file: beside(file),
      source: await readRules(node.name, input(file)),
      models: new Map(await readEach(models, readReadyModel)),
      tables: new Map(await readEach(tables, tableIn)),
      facts: await readEach(facts, tableIn),
      plugins,
    }),
    feed: (_, { file }, options, resumption) =>
      fileFeed(
        input(file),
        { ...options, read: withChoice(options.read, chosen) },
        follow,
        resumption,
      ),
  };
  const outputs = agent.nodes.flatMap(({ name, settings }): [string, string][] =>
    settings.type === "output" && settings.file ? [[name, beside(settings.file)]] : [],
  );
  return { agent, resources, outputs: new Map(outputs), inputs };
}
