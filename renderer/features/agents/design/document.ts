import { type Ref, ref, watch } from "vue";
import {
  type StoredAgent,
  storedAgentSchema,
} from "../../../../core/agents/definition/agentSchema";
import { ReckonError } from "../../../../core/base/errors";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useAutosave } from "../../../project/autosave";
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
export function useAgentDocument({ id, version }: Item): {
  agent: Ref<StoredAgent | undefined>;
  error: Ref<string | undefined>;
} {
  const agent = ref<StoredAgent>();
  const error = ref<string>();
  const saver = useAutosave(() =>
    call("items.save", {
      item: id,
      body: plainCopy(agent.value!),
      note: "Edited",
      coalesce: true,
    }),
  );
  watch(agent, (_, before) => before && saver.touch(), { deep: true });
  readAgent(version).then(
    (read) => (agent.value = read),
    (thrown: unknown) => (error.value = messageOf(thrown)),
  );
  return { agent, error };
}
