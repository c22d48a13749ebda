<script setup lang="ts">
import { computed, ref } from "vue";
import { ALGORITHMS } from "../../../../core/learning/kinds/network/trainers/catalog";
import type { TrainingSettings } from "../../../../core/learning/training/settings";
import type { TrainingPreview } from "../../../../core/usecases/train";
import LazyInput from "../../../ui/LazyInput.vue";
import UiField from "../../../ui/UiField.vue";
import NumberField from "../../../ui/NumberField.vue";

const CHOICES = [
  {
    name: "task",
    label: "Task",
    options: ["classification", "regression"],
    hint: "Predict a class, or a number.",
  },
  {
    name: "algorithm",
    label: "Trainer",
    options: ALGORITHMS,
    hint: "adam suits most tables; bpmll ranks labels.",
  },
  {
    name: "activation",
    label: "Activation",
    options: ["relu", "tanh", "logistic"],
    hint: "How a hidden neuron answers its input.",
  },
] as const;

const NUMBERS = [
  { name: "epochs", label: "Most epochs", hint: "An epoch is one pass over the rows." },
  {
    name: "patience",
    label: "Patience",
    hint: "Epochs without gain before stopping. 0 never stops.",
  },
  { name: "rate", label: "Learning rate", hint: "The size of each step." },
  { name: "momentum", label: "Momentum", hint: "How much of a step carries into the next." },
  { name: "decay", label: "Weight decay", hint: "More keeps the network simpler." },
  { name: "batch", label: "Batch", hint: "Rows for each step.", only: "adam" },
  {
    name: "tolerance",
    label: "Tolerance",
    hint: "An output this near its target is right.",
    only: "backprop",
  },
  { name: "seed", label: "Seed", hint: "The same seed gives the same model." },
] as const;

const props = defineProps<{ preview?: TrainingPreview; continues?: boolean }>();
const settings = defineModel<TrainingSettings>({ required: true });

const usual = computed(
  () => props.preview && { ...props.preview.recipe, task: props.preview.task },
);
const numbers = computed(() =>
  NUMBERS.filter((field) => !("only" in field) || field.only === usual.value?.algorithm),
);
const ADVANCED = [...CHOICES, ...NUMBERS, { name: "hidden" }, { name: "balance" }] as const;
const changed = computed(
  () => ADVANCED.filter(({ name }) => settings.value[name] !== undefined).length,
);
const hiddenError = ref<string>();

function set(name: keyof TrainingSettings, value: unknown): void {
  // These move every score, so a cut-off that was chosen for the old scores would be wrong.
  const isRescored = !props.continues && ["balance", "algorithm", "task"].includes(name);
  const dropped = isRescored && { positive: undefined, cutoff: undefined };
  settings.value = { ...settings.value, ...dropped, [name]: value };
}

function setHidden(text: string): void {
  const words = text.split(/[\s,;-]+/).filter(Boolean);
  const sizes = words.map(Number);
  hiddenError.value = sizes.every(Number.isInteger)
    ? undefined
    : "Write whole numbers, such as 64, 32.";
  if (!hiddenError.value)
    set("hidden", words.length > 0 ? sizes.filter((size) => size > 0) : undefined);
}

function restoreDefaults(): void {
  settings.value = {
    ...settings.value,
    ...Object.fromEntries(ADVANCED.map(({ name }) => [name, undefined])),
  };
}
</script>

<template>
  <details>
    <summary>
      Advanced settings <span v-if="changed > 0" class="badge accent">{{ changed }} changed</span>
    </summary>
    <div class="stack">
      <label v-if="usual?.task === 'classification'" class="row">
        <input
          type="checkbox"
          :checked="settings.balance"
          @change="set('balance', !settings.balance || undefined)"
        />
        Balance: give rare classes more weight
      </label>
      <div class="fields">
        <template v-if="!continues">
          <UiField
            v-for="{ name, label, options, hint } in CHOICES"
            :key="name"
            :label="label"
            :hint="hint"
          >
            <select
              :value="settings[name] ?? ''"
              @change="set(name, ($event.target as HTMLSelectElement).value || undefined)"
            >
              <option value="">Automatic</option>
              <option v-for="option in options" :key="option">{{ option }}</option>
            </select>
          </UiField>
          <UiField
            label="Hidden layers"
            hint="Neurons in each, such as 64, 32. 0 for none."
            :error="hiddenError"
          >
            <LazyInput
              :text="settings.hidden ? settings.hidden.join(', ') || '0' : ''"
              :placeholder="usual?.hidden.join(', ')"
              @commit="setHidden"
            />
          </UiField>
        </template>
        <NumberField
          v-for="{ name, label, hint } in numbers"
          :key="name"
          :label="label"
          :hint="hint"
          :usual="usual?.[name]"
          :model-value="settings[name]"
          @update:model-value="set(name, $event)"
        />
      </div>
      <p v-if="changed > 0">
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
