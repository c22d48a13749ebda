<script setup lang="ts">
import { computed, ref } from "vue";
import type { KindForm, NamedField, TrainingPreview } from "../../../../core/learning";
import { useTraining } from "./trainingStore";
import LazyInput from "../../../ui/LazyInput.vue";
import NumberField from "../../../ui/NumberField.vue";
import UiField from "../../../ui/UiField.vue";

const props = defineProps<{ kinds: KindForm[]; preview?: TrainingPreview }>();

const training = useTraining();
const valueOf = (name: string): unknown => Reflect.get(training.form.settings, name);
const usual = (name: string): unknown => Reflect.get(props.preview?.recipe ?? {}, name);
const set = (name: string, value: unknown): void => training.change({ [name]: value });

const algorithm = computed(
  () => training.form.settings.algorithm ?? props.preview?.recipe.algorithm,
);
const fieldsWith = (own: NamedField[]): NamedField[] => [
  {
    name: "task",
    label: "Task",
    hint: "Predict a class, or a number.",
    takes: ["classification", "regression"],
    isFixed: true,
  },
  {
    name: "algorithm",
    label: "Algorithm",
    hint: "auto compares linear, trees and adam, a network. bpmll ranks labels.",
    takes: props.kinds.flatMap(({ algorithms }) => algorithms),
    isFixed: true,
  },
  ...own,
  { name: "seed", label: "Seed", hint: "The same seed gives the same model.", takes: "whole" },
];
const allFields = computed(() => props.kinds.flatMap(({ fields }) => fields));
const fields = computed(() => {
  const kind = props.kinds.find(({ algorithms }) => algorithms.includes(algorithm.value ?? ""));
  const own = (kind ?? props.kinds[0]).fields.filter(
    ({ only = algorithm.value }) => only === algorithm.value,
  );
  // What is set always shows: a search under auto fills in the settings of several kinds.
  const shown = allFields.value.filter(
    (field) => own.includes(field) || valueOf(field.name) !== undefined,
  );
  return fieldsWith(shown).filter(({ isFixed }) => !(isFixed && training.form.continues));
});
const changed = computed(() =>
  ["balance", "mergeCase", ...fieldsWith(allFields.value).map(({ name }) => name)].filter(
    (name) => valueOf(name) !== undefined,
  ),
);
const sizeErrors = ref<Record<string, string | undefined>>({});

const sizesText = (sizes: unknown): string => (Array.isArray(sizes) ? sizes.join(", ") || "0" : "");

function setSizes(name: string, text: string): void {
  const sizes = text
    .split(/[\s,;-]+/)
    .filter(Boolean)
    .map(Number);
  const isSound = sizes.every(Number.isInteger);
  sizeErrors.value[name] = isSound ? undefined : "Write whole numbers, such as 64, 32.";
  if (isSound) set(name, sizes.length > 0 ? sizes.filter((size) => size > 0) : undefined);
}

function restoreDefaults(): void {
  training.change(Object.fromEntries(changed.value.map((name) => [name, undefined])));
}
</script>

<template>
  <details>
    <summary>
      Advanced settings
      <span v-if="changed.length > 0" class="badge accent">{{ changed.length }} changed</span>
    </summary>
    <div class="stack">
      <label v-if="preview?.task === 'classification'" class="row">
        <input
          type="checkbox"
          :checked="training.form.settings.balance"
          @change="set('balance', !training.form.settings.balance || undefined)"
        />
        Balance: give rare classes more weight
      </label>
      <label v-if="!training.form.continues" class="row">
        <input
          type="checkbox"
          :checked="training.form.settings.mergeCase === false"
          @change="set('mergeCase', training.form.settings.mergeCase === false ? undefined : false)"
        />
        Keep apart categories that differ only by case or spaces
      </label>
      <div class="fields">
        <template v-for="{ name, label, hint, takes } in fields" :key="name">
          <UiField v-if="takes === 'sizes'" :label :hint :error="sizeErrors[name]">
            <LazyInput
              :text="sizesText(valueOf(name))"
              :placeholder="sizesText(usual(name))"
              @commit="setSizes(name, $event)"
            />
          </UiField>
          <NumberField
            v-else-if="typeof takes === 'string'"
            :label
            :hint
            :usual="usual(name) as number"
            :model-value="valueOf(name) as number"
            @update:model-value="set(name, $event)"
          />
          <UiField v-else :label :hint>
            <select
              :value="valueOf(name) ?? ''"
              @change="set(name, ($event.target as HTMLSelectElement).value || undefined)"
            >
              <option value="">{{ name === "algorithm" ? "Default" : "Automatic" }}</option>
              <option v-for="option in takes" :key="option">{{ option }}</option>
            </select>
          </UiField>
        </template>
      </div>
      <p v-if="changed.length > 0">
        <button type="button" class="link" @click="restoreDefaults">Restore the defaults</button>
      </p>
    </div>
  </details>
</template>

<style scoped>
.fields {
  grid-template-columns: 1fr 1fr;
}
</style>
