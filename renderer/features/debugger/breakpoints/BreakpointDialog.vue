<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { type Breakpoint, type Digest, sitesOf } from "../../../../core/rules";
import FormDialog from "../../../ui/FormDialog.vue";
import UiField from "../../../ui/UiField.vue";
import type { DebugNotes } from "../session/stored";
import { siteKey } from "./siteKey";

/** `breakpoint` is replaced if the notes have it, and otherwise only fills in the form. */
const props = defineProps<{ notes: DebugNotes; digest: Digest; breakpoint?: Breakpoint }>();

const KINDS: Record<Breakpoint["kind"], [event: string, subject: string]> = {
  rule: ["A rule fires", "Rule"],
  variable: ["A variable changes", "Variable"],
  field: ["A field changes", "Field"],
  assert: ["A fact is asserted", "Class"],
  retract: ["A fact is retracted", "Class"],
  block: ["A block is entered", "Block"],
};

const given = props.breakpoint;
const isKnown = given !== undefined && props.notes.breakpoints.includes(given);
const all = sitesOf(props.digest).flatMap(({ breakpoint }): Breakpoint[] =>
  breakpoint.kind === "assert" ? [breakpoint, { ...breakpoint, kind: "retract" }] : [breakpoint],
);
const kinds = [...new Set(all.map((each) => each.kind))];

const kind = ref(given?.kind ?? kinds[0] ?? "rule");
const choices = computed(
  () =>
    new Map(all.filter((each) => each.kind === kind.value).map((each) => [siteKey(each), each])),
);
const key = ref(given ? siteKey(given) : "");
const condition = ref((given?.kind === "rule" && given.condition) || "");
const hitCount = ref<number | "">((given?.kind === "rule" && given.hitCount) || "");
const isCountWrong = computed(
  () => hitCount.value !== "" && !(Number.isSafeInteger(hitCount.value) && hitCount.value > 0),
);

watch(choices, (now) => now.has(key.value) || (key.value = [...now.keys()][0] ?? ""), {
  immediate: true,
});

function apply(): void {
  const chosen = choices.value.get(key.value)!;
  const made =
    chosen.kind === "rule"
      ? {
          ...chosen,
          condition: condition.value || undefined,
          hitCount: hitCount.value || undefined,
        }
      : chosen;
  const { notes } = props;
  const { breakpoints } = notes;
  const at = isKnown ? breakpoints.indexOf(given) : breakpoints.length;
  Object.assign(notes, {
    breakpoints: breakpoints.toSpliced(at, 1, made),
    text: props.digest.ruleset.source,
  });
}
</script>

<template>
  <FormDialog
    :title="isKnown ? 'Edit breakpoint' : 'Add a breakpoint'"
    :width="420"
    :action="isKnown ? 'Save' : 'Add'"
    :disabled="key === '' || isCountWrong"
    :apply
  >
    <UiField label="Stop when">
      <select v-model="kind">
        <option v-for="each in kinds" :key="each" :value="each">{{ KINDS[each][0] }}</option>
      </select>
    </UiField>
    <UiField :label="KINDS[kind][1]">
      <select v-model="key">
        <option v-for="each in choices.keys()" :key="each" :value="each">
          {{ each.slice(each.indexOf(" ") + 1) }}
        </option>
      </select>
    </UiField>
    <template v-if="kind === 'rule'">
      <UiField
        label="Condition"
        hint="It may name variables and the rule’s facts, as in o.total > 100."
      >
        <input v-model.trim="condition" class="mono" maxlength="10000" placeholder="always" />
      </UiField>
      <UiField
        label="Hit count"
        hint="With 3, it stops from the third firing on."
        :error="isCountWrong ? 'Give a whole number, 1 or more.' : undefined"
      >
        <input v-model.number="hitCount" type="number" min="1" placeholder="1" />
      </UiField>
    </template>
  </FormDialog>
</template>
