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
const common = computed((): NamedField[] => [
  {
    name: "algorithm",
    label: "Algorithm",
    hint: "auto compares linear, trees and adam, a network. bpmll ranks labels.",
    takes: props.kinds.flatMap(({ algorithms }) => algorithms),
    isFixed: true,
  },
  {
    name: "task",
    label: "Task",
    hint: "Predict a class, or a number.",
    takes: ["classification", "regression"],
    isFixed: true,
  },
  { name: "seed", label: "Seed", hint: "The same seed gives the same model.", takes: "whole" },
]);

/** Under auto, the settings of every kind. Otherwise those of the one, and any other that is set. */
const groups = computed(() => {
  const isAuto = (algorithm.value ?? "auto") === "auto";
  const own = props.kinds.map(({ title, algorithms, fields }) => {
    const used = isAuto ? algorithms[0] : algorithms.find((each) => each === algorithm.value);
    const alone = isAuto && !training.form.settings.algorithm;
    return {
      title,
      hint: alone ? "Setting one of these trains this kind alone." : undefined,
      fields: fields.filter(
        ({ name, only = used }) => (used && only === used) || valueOf(name) !== undefined,
      ),
    };
  });
  return [{ title: "", hint: undefined, fields: common.value }, ...own]
    .map((group) => ({
      ...group,
      fields: group.fields.filter(({ isFixed }) => !(isFixed && training.form.continues)),
    }))
    .filter(({ fields }) => fields.length > 0);
});
const changed = computed(() => {
  const fields = [...common.value, ...props.kinds.flatMap(({ fields }) => fields)];
  return ["balance", "mergeCase", ...fields.map(({ name }) => name)].filter(
    (name) => valueOf(name) !== undefined,
  );
});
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
      <div v-for="group in groups" :key="group.title" class="fields">
        <div v-if="group.title" class="heading">
          <p class="bold">{{ group.title }}</p>
          <p v-if="group.hint" class="hint">{{ group.hint }}</p>
        </div>
        <template v-for="{ name, label, hint, takes } in group.fields" :key="name">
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
          <UiField v-else :label :hint :class="{ wide: name === 'algorithm' }">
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
.wide,
.heading {
  grid-column: 1 / -1;
}
.heading {
  padding-top: 10px;
  border-top: 1px solid var(--border);
}
</style>
