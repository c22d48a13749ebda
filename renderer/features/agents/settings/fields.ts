import { computed, type Ref } from "vue";
import type { StoredAgent, StoredNode } from "../../../../core/agents/definition/agentSchema";
import { carriesRows, reaches } from "../../../../core/agents/definition/wiringSchema";
import type { ColumnInfo } from "../../../../core/data/table";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import { call } from "../../../ipc/gateway";
import { useSession } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useLatest } from "../../../ui/useLatest";
import { usePlugins } from "../../runs/plugins/plugins";

const COLUMN_KINDS = { integer: "number", number: "number", date: "date", text: "other" } as const;

/** The files that the user has chosen or allowed. Others are not opened to look at their columns. */
export const readableFiles = new Set<string>();

/** The fields that reach a node, as far as can be told before a run. For a source, its columns. */
export function useFieldsAt(
  agent: () => StoredAgent,
  node: () => StoredNode | undefined,
): Ref<FieldInfo[]> {
  const [items, session] = [useItems(), useSession()];

  function describe({ name, item, settings }: StoredNode): {
    name: string;
    type: string;
    version?: number;
    file?: string;
  } {
    const { type } = settings;
    if (type === "model") return { name: settings.as || "prediction", type };
    return {
      name,
      type,
      version: items.byId(item ?? undefined)?.version,
      file: type === "source" ? settings.file : "",
    };
  }

  async function addedBy({
    name,
    type,
    version,
    file,
  }: ReturnType<typeof describe>): Promise<FieldInfo[]> {
    if (type === "window") return [{ name, kind: "boolean" }];
    if (type === "model") return [{ name, kind: "number" }];
    if (version === undefined)
      return file && readableFiles.has(file)
        ? session.call("agents.columnsOf", { path: file })
        : [];
    if (type === "ruleset")
      return session.call("agents.outputsOf", { version, plugins: usePlugins().paths });
    const { columns } = (await call("items.read", { version })).body as { columns: ColumnInfo[] };
    return columns.map((column) => ({ name: column.name, kind: COLUMN_KINDS[column.type] }));
  }

  const upstream = computed(() => {
    const [{ nodes, links }, goal] = [agent(), node()];
    const leadsThere = ({ name, settings }: StoredNode): boolean =>
      name === goal?.name
        ? settings.type === "source"
        : reaches(links.filter(carriesRows), name, goal?.name ?? "");
    return JSON.stringify(nodes.filter(leadsThere).map(describe));
  });
  // A faulty ruleset or file offers nothing here; a run says what is wrong with it.
  const { value } = useLatest(
    () => upstream.value,
    (nodes) =>
      Promise.all(
        (JSON.parse(nodes) as ReturnType<typeof describe>[]).map((each) =>
          addedBy(each).catch(() => []),
        ),
      ),
  );
  return computed(() => [
    ...new Map(value.value?.flat().map((field) => [field.name, field])).values(),
  ]);
}
