import { type Ref, ref, watch } from "vue";
import { type StoredAgent, storedAgentSchema } from "../../../../core/agents";
import { ReckonError } from "../../../../core/base";
import type { Item, KeepingUse } from "../../../../main/store/types";
import { call, plainCopy } from "../../../ipc/gateway";
import { useAutosave } from "../../../project/autosave";
import { keepVersion, Timeline } from "../../../project/history";
import { useItems } from "../../../project/items";
import { messageOf } from "../../../ui/toasts";
import { describeChange } from "./changes";

export async function readAgent(version: number): Promise<StoredAgent> {
  const { data } = storedAgentSchema.safeParse((await call("items.read", { version })).body);
  if (data) return data;
  throw new ReckonError("This agent is damaged, or was made by a newer Reckon.", {
    hint: "It has been left as it is.",
  });
}

/** Keeps the present versions of an agent and of the items that its nodes use. */
export async function keepAgent(
  id: number,
  { nodes }: StoredAgent,
  use: KeepingUse,
): Promise<void> {
  const used = nodes.flatMap(({ item }) => useItems().byId(item ?? undefined)?.id ?? []);
  for (const item of new Set([id, ...used])) await keepVersion(item, use);
}

/** An agent item's content, once it has been read. Changes to it are saved, and can be undone. */
export function useAgentDocument({ id }: Item): {
  agent: Ref<StoredAgent | undefined>;
  error: Ref<string | undefined>;
  timeline: Timeline;
} {
  const agent = ref<StoredAgent>();
  const error = ref<string>();
  const items = useItems();
  /** What the project is known to hold. */
  let stored: { version: number; json?: string } = { version: 0 };
  let saving: Promise<unknown> = Promise.resolve();

  const saver = useAutosave(async () => {
    const json = JSON.stringify(agent.value);
    if (json === stored.json) return;
    const content = { body: plainCopy(agent.value!), note: "Edited", coalesce: true };
    const done = call("items.save", { item: id, ...content }).then(({ version }) => {
      stored = { version, json };
    });
    saving = done.catch(() => undefined);
    await done;
  });

  const timeline = new Timeline();
  /** The JSON that undo, redo or the project has led to, which is no new change. */
  let reached: string | undefined;
  const parse = (json: string): StoredAgent => JSON.parse(json) as StoredAgent;
  const goTo = (json: string): void => void (agent.value = parse((reached = json)));
  watch(
    () => JSON.stringify(agent.value),
    (after, before) => {
      saver.touch();
      if (after !== reached) {
        const step = describeChange(parse(before), parse(after));
        timeline.record({ ...step, undo: () => goTo(before), redo: () => goTo(after) });
      }
      reached = undefined;
    },
  );

  /** Follows a version that was made elsewhere, as by renaming a column, unless edits are waiting. */
  async function follow(): Promise<void> {
    await saving;
    const version = items.byId(id)?.version;
    if (version === undefined || version === stored.version) return;
    const before = stored;
    try {
      const read = await readAgent(version);
      if (stored !== before || JSON.stringify(agent.value) !== before.json) return;
      stored = { version, json: JSON.stringify(read) };
      goTo(stored.json!);
      timeline.clear(); // its steps would bring the old names back
    } catch (thrown) {
      if (!agent.value) error.value = messageOf(thrown);
    }
  }
  watch(() => items.byId(id)?.version, follow, { immediate: true });
  return { agent, error, timeline };
}
