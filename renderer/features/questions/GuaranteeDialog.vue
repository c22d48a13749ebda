<script setup lang="ts">
import { computed, ref } from "vue";
import { claimName, ReckonError } from "../../../core/base";
import { addGuarantee, noticeOf, type Ruleset } from "../../../core/rules";
import FormDialog from "../../ui/FormDialog.vue";
import UiField from "../../ui/UiField.vue";
import UiNotice from "../../ui/UiNotice.vue";
import { languageService, sourceOf } from "../rules/editor/service";
import ConditionList from "./ConditionList.vue";
import { type Condition, needsValue, printCondition, testableIn } from "./conditions";

// Closes with the ruleset's new text.
const props = defineProps<{ ruleset: Ruleset; text: string }>();

const { inputs, outputs, variables, guarantees } = props.ruleset;
const testable = testableIn(props.ruleset);
function conditionAmong(indices: number[]): Condition {
  const { name } =
    indices.map((at) => variables[at]).find((each) => testable.includes(each)) ?? testable[0];
  return { variable: name, test: "==", value: "" };
}

const taken = new Set(guarantees.map(({ name }) => name));
const name = ref(claimName(`Guarantee ${taken.size + 1}`, new Set(taken)));
const when = ref([conditionAmong(inputs)]);
const then = ref([conditionAmong(outputs.toReversed())]);

const print = (conditions: Condition[]): string =>
  conditions
    .map((each) =>
      printCondition(
        each,
        testable.find(({ name }) => name === each.variable)!,
      ),
    )
    .join(" and ");
const isFilled = computed(() =>
  [...when.value, ...then.value].every((each) => !needsValue(each) || each.value.trim() !== ""),
);

async function apply(): Promise<string> {
  if (taken.has(name.value)) throw new ReckonError("Another guarantee has this name.");
  const added = { name: name.value, when: print(when.value), then: print(then.value) };
  const text = addGuarantee(props.text, added);
  const { ruleset, problems } = await languageService().call("rulesets.review", sourceOf(text));
  const span = ruleset.guarantees.find((each) => each.name === added.name);
  const error = problems.find(
    ({ severity, from }) =>
      severity === "error" && (!span || (from >= span.from && from < span.to)),
  );
  if (error) throw ReckonError.from({ ...noticeOf(error), place: {} });
  return text;
}
</script>

<template>
  <FormDialog
    v-slot="{ error }"
    title="Add a guarantee"
    action="Add"
    :width="560"
    :disabled="name === '' || !isFilled"
    :apply
  >
    <UiField label="Name"><input v-model.trim="name" maxlength="200" spellcheck="false" /></UiField>
    <ConditionList
      v-model="when"
      :label="when.length > 0 ? 'Whenever' : 'Always'"
      :least="0"
      :variables="testable"
      :source="text"
      :make="() => conditionAmong(inputs)"
    />
    <ConditionList
      v-model="then"
      label="The rules must end with"
      :least="1"
      :variables="testable"
      :source="text"
      :make="() => conditionAmong(outputs)"
    />
    <p class="hint breaks">
      <template v-if="isFilled">
        In the rules:
        <code>{{ [print(when), print(then)].filter(Boolean).join(" implies ") }}</code>
      </template>
      <template v-else>It is kept in the rules, and checked for all possible inputs.</template>
    </p>
    <UiNotice v-if="error" tone="error">{{ error }}</UiNotice>
  </FormDialog>
</template>
