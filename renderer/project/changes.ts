// Whether a result is still true: what has become of the things that it was made from.
import { computed, type ComputedRef, type Ref } from "vue";
import type { Source, SourceInfo } from "../../main/store/types";
import { call } from "../ipc/gateway";
import { useLatest } from "../ui/useLatest";
import { useItems } from "./items";
import { withResourceNames } from "../../core/rules";

export function useSources(sources: () => Source[] | undefined): Ref<SourceInfo[] | undefined> {
  const items = useItems();
  const marks = computed(() => JSON.stringify(items.all));
  const { value } = useLatest(
    () => ({ sources: sources() ?? [], marks: marks.value }),
    async ({ sources }) => ({
      key: JSON.stringify(sources),
      described: sources.length > 0 ? await call("items.describeSources", { sources }) : [],
    }),
  );
  // An answer about the result before must not mark this one.
  return computed(() =>
    value.value?.key === JSON.stringify(sources() ?? []) ? value.value.described : undefined,
  );
}

/**
 * Such as "The rules and the model risk have changed", or nothing. `others` are plural subjects that
 * are no items, such as "the inputs"; false ones are left out.
 */
export function describeChanges(
  sources: SourceInfo[] = [],
  others: (string | false | undefined)[] = [],
): string | undefined {
  const list = new Intl.ListFormat("en-GB");
  const named = (status: SourceInfo["status"]): string[] => [
    ...new Set(
      sources
        .filter((each) => each.status === status)
        .map(({ item }) => `the ${item.kind} ${item.name}`),
    ),
  ];
  const plurals = others.filter((subject) => typeof subject === "string");
  const changed = [...plurals, ...named("changed")];
  const deleted = named("deleted");
  const clauses = [
    changed.length > 0 &&
      `${list.format(changed)} ${changed.length + plurals.length > 1 ? "have" : "has"} changed`,
    deleted.length > 0 &&
      `${list.format(deleted)} ${deleted.length > 1 ? "have" : "has"} been deleted`,
  ].filter(Boolean);
  const sentence = clauses.join(", and ");
  return sentence ? sentence[0].toUpperCase() + sentence.slice(1) : undefined;
}

/** For a view that shows its own ruleset's text, and so judges that itself. */
export function useChanges(
  sources: () => Source[] | undefined,
  others: () => (string | false | undefined)[] = () => [],
): ComputedRef<string | undefined> {
  const described = useSources(() => sources()?.filter(({ role }) => role !== "rules"));
  return computed(() => describeChanges(described.value, others()));
}

/** Whether the rules differ from those that ran, in more than following a renamed model or table. */
export function useRulesChanged(
  sources: () => Source[] | undefined,
  then: () => string | undefined,
  now: () => string,
): ComputedRef<boolean> {
  const described = useSources(sources);
  const followed = computed(() => {
    const names = new Map(described.value?.map(({ role, item }) => [role, item.name]));
    const isRenamed = [...names].some(
      ([role, name]) => /^(model|table) /.test(role) && role.slice(6) !== name,
    );
    if (!isRenamed) return then();
    return withResourceNames(
      then() ?? "",
      ({ kind, name }) => names.get(`${kind} ${name}`) ?? name,
    );
  });
  return computed(() => then() !== undefined && then() !== now() && followed.value !== now());
}
