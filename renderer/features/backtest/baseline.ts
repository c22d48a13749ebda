// What a ruleset is compared with: one of its earlier versions, or another ruleset.
import { computed, type ComputedRef, type Ref } from "vue";
import { withResourceNames } from "../../../core/rules";
import type { Item, Source } from "../../../main/store/types";
import { call } from "../../ipc/gateway";
import { useItems } from "../../project/items";
import { useLatest } from "../../ui/useLatest";
import { readRulesetText } from "../rules/document";
import { titleOf } from "../rules/history/versionTime";
import type { BacktestForm } from "./form";

export interface Baseline {
  key: string;
  title: string;
  item: number;
  version: number;
}

/** Undefined choices are not yet read. */
export function useBaseline(
  item: () => Item,
  form: Ref<BacktestForm>,
): { choices: ComputedRef<Baseline[] | undefined>; chosen: Ref<Baseline | undefined> } {
  const items = useItems();
  const { id } = item();
  const { value: versions } = useLatest(
    () => item().version,
    () => call("items.versions", { item: id }),
  );
  const choices = computed(
    () =>
      versions.value && [
        ...versions.value
          .filter((version) => version.id !== item().version)
          .map((each, _, all) => ({
            key: `version ${each.id}`,
            title: titleOf(each, all),
            item: id,
            version: each.id,
          })),
        ...items
          .ofKind("ruleset")
          .filter((other) => other.id !== id)
          .map(({ id, name, version }) => ({
            key: `ruleset ${id}`,
            title: `The ruleset ${name}`,
            item: id,
            version,
          })),
      ],
  );
  const chosen = computed({
    get() {
      const { ruleset, earlier } = form.value;
      const key = ruleset === null ? `version ${earlier}` : `ruleset ${ruleset}`;
      const own = choices.value?.find((each) => each.item === id);
      return (
        choices.value?.find((each) => each.key === key) ?? (ruleset === null ? own : undefined)
      );
    },
    set(baseline) {
      const isOwn = baseline?.item === id;
      form.value.earlier = isOwn ? baseline.version : null;
      form.value.ruleset = isOwn ? null : (baseline?.item ?? null);
    },
  });
  return { choices, chosen };
}

interface Resource {
  kind: string;
  name: string;
}

function resourcesIn(text: string): Resource[] {
  const found: Resource[] = [];
  withResourceNames(
    text,
    ({ kind, name, isCertain }) => (isCertain && found.push({ kind, name }), name),
  );
  return found;
}

/**
 * A version's text, in which a model or a table that has since been renamed has its present name.
 * `aliases` give those under the names that the stored text has.
 */
export async function readBaseline({
  item,
  version,
}: Baseline): Promise<{ text: string; aliases: Source[] }> {
  const items = useItems();
  const itemOf = ({ kind, name }: Resource): Item | undefined =>
    items.all.find((each) => each.kind === kind && each.name === name);
  const text = await readRulesetText(version);
  const lost = resourcesIn(text).filter((each) => !itemOf(each));
  if (lost.length === 0) return { text, aliases: [] };

  // A rename adds a version that differs from the one before in nothing but names.
  const names = new Map(lost.map((each) => [`${each.kind} ${each.name}`, each]));
  const blank = (source: string): string => withResourceNames(source, () => "");
  const later = (await call("items.versions", { item })).filter(({ id }) => id > version).reverse();
  let previous = text;
  for (const { id } of later) {
    const next = await readRulesetText(id).catch(() => previous);
    const [then, now] = [previous, next].map(resourcesIn);
    for (const [role, { kind, name }] of blank(previous) === blank(next) ? names : [])
      names.set(
        role,
        now[then.findIndex((each) => each.kind === kind && each.name === name)] ?? { kind, name },
      );
    previous = next;
  }
  const found = new Map(
    [...names].flatMap(([role, now]) => (itemOf(now) ? [[role, itemOf(now)!]] : [])),
  );
  return {
    text: withResourceNames(text, ({ kind, name }) => found.get(`${kind} ${name}`)?.name ?? name),
    aliases: [...found].map(([role, each]) => ({ role, version: each.version })),
  };
}
