import { computed, ref, type WritableComputedRef } from "vue";
import type { ColumnInfo } from "../../../../core/data";

/** The name that the user chose while it is among `columns` (or empty, for none), else `usual`. */
export function useColumnChoice(
  columns: () => readonly ColumnInfo[],
  usual: () => ColumnInfo | undefined,
): WritableComputedRef<string> {
  const chosen = ref<string>();
  const isValid = (): boolean =>
    chosen.value === "" || columns().some(({ name }) => name === chosen.value);
  return computed({
    get: () => (isValid() ? chosen.value! : (usual()?.name ?? "")),
    set: (name) => (chosen.value = name),
  });
}
