import { effectScope, type Ref } from "vue";
import { useStoredState } from "../../project/autosave";

interface Stored<Value> {
  state: Ref<Value>;
  loaded: Promise<void>;
}

/** Something that the project keeps for each ruleset. All views of a ruleset share the one value. */
export function storedForEach<Value>(
  key: string,
  parse: (stored: unknown) => Value,
): (ruleset: number) => Stored<Value> {
  const opened = new Map<number, Stored<Value>>();
  return (ruleset) => {
    if (!opened.has(ruleset))
      opened.set(
        ruleset,
        effectScope(true).run(() => useStoredState(ruleset, key, parse))!,
      );
    return opened.get(ruleset)!;
  };
}
