import { computed, type Ref } from "vue";
import { type Ran, ranOf } from "../../../../main/ipc/resultSchema";
import type { Item, SourceInfo } from "../../../../main/store/types";
import { call } from "../../../ipc/gateway";
import { useSources } from "../../../project/changes";
import { useLatest } from "../../../ui/useLatest";

export interface Provenance {
  /** None, unless rules, a model or a recipe made the table. */
  sources: SourceInfo[];
  ran?: Ran;
  hasRecipe: boolean;
}

/** Undefined until it is known for the table's present version. */
export function useProvenance(table: () => Item): Ref<Provenance | undefined> {
  const { value: read } = useLatest(
    () => table().version,
    (version) => call("items.read", { version }),
  );
  const sources = useSources(() => read.value?.sources);
  return computed(() =>
    read.value?.id === table().version && sources.value
      ? {
          sources: sources.value,
          ran: ranOf(read.value.body),
          hasRecipe: "made" in Object(read.value.body),
        }
      : undefined,
  );
}
