import { type Ref, ref, watch } from "vue";
import {
  type StoredAgent,
  storedAgentSchema,
} from "../../../../core/agents/definition/agentSchema";
import { ReckonError } from "../../../../core/base/errors";
import type { Item } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useAutosave } from "../../../project/autosave";
import { Timeline } from "../../../project/history";
import { messageOf } from "../../../ui/toasts";
import { describeChange } from "./changes";
import { plainCopy } from "./plainCopy";

export async function readAgent(version: number): Promise<StoredAgent> {
  const { data } = storedAgentSchema.safeParse((await call("items.read", { version })).body);
  if (data) return data;
  throw new ReckonError("This agent is damaged, or was made by a newer Reckon.", {
    hint: "It has been left as it is.",
  });
}

/** An agent item's content, once it has been read. Changes to it are saved, and can be undone. */
export function useAgentDocument({ id, version }: Item): {
  agent: Ref<StoredAgent | undefined>;
  error: Ref<string | undefined>;
  timeline: Timeline;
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
  const timeline = new Timeline();
  /** The JSON that undo or redo has led to, which is no new change. */
  let reached: string | undefined;
  const parse = (json: string): StoredAgent => JSON.parse(json) as StoredAgent;
  const goTo = (json: string) => (): unknown => (agent.value = parse((reached = json)));
  watch(
    () => agent.value && JSON.stringify(agent.value),
    (after, before) => {
      if (!before || !after) return;
      saver.touch();
      if (after !== reached)
        timeline.record({ ...describeChange(parse(before), parse(after)), undo: goTo(before), redo: goTo(after) });
      reached = undefined;
    },
  );
  readAgent(version).then(
    (read) => (agent.value = read),
    (thrown: unknown) => (error.value = messageOf(thrown)),
  );
  return { agent, error, timeline };
}
