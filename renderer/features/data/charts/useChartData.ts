import { computed, markRaw, onActivated, onDeactivated, onScopeDispose, ref, watch } from "vue";
import type { WorkCalls } from "../../../../main/ipc/contract";
import type { InputOf, OutputOf } from "../../../../main/ipc/define";
import type { WorkName } from "../../../ipc/work";
import { failIfCancelled, type Latest, useLatest } from "../../../ui/useLatest";
import { useOpenTable } from "../table/openTable";

type Question<Name extends WorkName> = { json: string; asked: InputOf<WorkCalls[Name]> };
type Answer<Name extends WorkName> = {
  input: InputOf<WorkCalls[Name]>;
  data: OutputOf<WorkCalls[Name]>;
};

/** Asks the table's process, with the question beside the answer. A hidden view asks nothing. */
export function useChartData<Name extends WorkName>(
  name: Name,
  input: () => InputOf<WorkCalls[Name]> | undefined,
): Latest<Answer<Name>> {
  const { session, chartsAtWork } = useOpenTable();
  const isShown = ref(true);
  onActivated(() => (isShown.value = true));
  onDeactivated(() => (isShown.value = false));
  // The same object for as long as it asks the same. A view's chosen rows are known by their key.
  const question = computed<Question<Name> | undefined>((before) => {
    if (!isShown.value) return before;
    const asked = input();
    const json = JSON.stringify(asked, (_, part: unknown) => (ArrayBuffer.isView(part) ? 0 : part));
    return json === before?.json ? before : asked && markRaw({ json, asked });
  });

  const latest = useLatest(
    () => question.value,
    async ({ asked }) => ({
      input: asked,
      data: await session.call(name, asked).catch(failIfCancelled),
    }),
  );
  watch(latest.busy, (busy) => (busy ? chartsAtWork.add(latest) : chartsAtWork.delete(latest)), {
    immediate: true,
  });
  onScopeDispose(() => chartsAtWork.delete(latest));
  return latest;
}
