import { type Ref, ref, watch } from "vue";
import {
  type StoredAgent,
  storedAgentSchema,
} from "../../../../core/agents/definition/agentSchema";
import { ReckonError } from "../../../../core/base/errors";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useAutosave } from "../../../project/autosave";
import { useItems } from "../../../project/items";
import { messageOf } from "../../../ui/toasts";
import { plainCopy } from "./plainCopy";

export async function readAgent(version: number): Promise<StoredAgent> {
  const { data } = storedAgentSchema.safeParse((await call("items.read", { version })).body);
  if (data) return data;
  throw new ReckonError("This agent is damaged, or was made by a newer Reckon.", {
    hint: "It has been left as it is.",
  });
}

/** An agent item's content, once it has been read. Changes to it are saved. */
export function useAgentDocument({ id }: Item): {
  agent: Ref<StoredAgent | undefined>;
  error: Ref<string | undefined>;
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
  watch(agent, saver.touch, { deep: true });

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
      agent.value = read;
    } catch (thrown) {
      if (!agent.value) error.value = messageOf(thrown);
    }
  }
  watch(() => items.byId(id)?.version, follow, { immediate: true });
  return { agent, error };
}
