import { computed, type Ref } from "vue";
import { carriesRows, reaches, type StoredAgent, type StoredNode } from "../../../../core/agents";
import type { ColumnInfo } from "../../../../core/data";
import type { FieldInfo } from "../../../../main/ipc/calls/agents";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useLatest } from "../../../ui/useLatest";
import { usePlugins } from "../../runs/plugins/plugins";
import { previewRequest } from "../design/followedFiles";
import { isTest } from "../design/nodeTypes";

const COLUMN_KINDS = { integer: "number", number: "number", date: "date", text: "other" } as const;

/** All that the fields which a node adds depend on. */
interface Origin {
  type: StoredNode["settings"]["type"];
  name: string;
  version?: number;
  file?: ReturnType<typeof previewRequest>;
}

/** The fields that reach a node, as far as can be told before a run. For a source, its columns. */
export function useFieldsAt(
  session: Session,
  agent: () => StoredAgent,
  node: () => StoredNode | undefined,
): Ref<FieldInfo[]> {
  const items = useItems();

  function originOf(each: StoredNode): Origin {
    const { name, item, settings } = each;
    const { type } = settings;
    if (type === "model") return { type, name: settings.as || "prediction" };
    return {
      type,
      name,
      version: items.byId(item ?? undefined)?.version,
      file: previewRequest(each),
    };
  }

  async function addedBy({ type, name, version, file }: Origin): Promise<FieldInfo[]> {
    if (isTest(type)) return [{ name, kind: "boolean" }];
    if (type === "model") return [{ name, kind: "any" }];
    if (file) return (await session.call("agents.preview", file)).fields;
    if (version === undefined) return [];
    if (type === "ruleset")
      return session.call("agents.outputsOf", { version, plugins: usePlugins().paths });
    const { columns } = (await call("items.read", { version })).body as { columns: ColumnInfo[] };
    return columns.map((column) => ({ name: column.name, kind: COLUMN_KINDS[column.type] }));
  }

  const upstream = computed(() => {
    const { nodes, links } = agent();
    const goal = node();
    const leadsThere = ({ name, settings }: StoredNode): boolean =>
      name === goal?.name
        ? settings.type === "source"
        : reaches(links.filter(carriesRows), name, goal?.name ?? "");
    return JSON.stringify(nodes.filter(leadsThere).map(originOf));
  });
  // A faulty ruleset or file offers nothing here; a run says what is wrong with it.
  const { value } = useLatest(
    () => upstream.value,
    (origins) =>
      Promise.all((JSON.parse(origins) as Origin[]).map((each) => addedBy(each).catch(() => []))),
  );
  return computed(() => [
    ...new Map(value.value?.flat().map((field) => [field.name, field])).values(),
  ]);
}
