<script setup lang="ts">
import { Sparkles } from "@lucide/vue";
import { storeToRefs } from "pinia";
import { computed, onScopeDispose, ref } from "vue";
import { clamp, countOf, formatNumber } from "../../../../core/base";
import { formatSetting, type NamedField } from "../../../../core/learning";
import ProgressBar from "../../../ui/ProgressBar.vue";
import UiButton from "../../../ui/UiButton.vue";
import { useTraining } from "./trainingStore";

const BUDGETS = {
  5: "5 seconds",
  30: "30 seconds",
  120: "2 minutes",
  600: "10 minutes",
  3600: "1 hour",
};

const props = defineProps<{ fields: NamedField[] }>();

const training = useTraining();
const { search, busyWith } = storeToRefs(training);
const seconds = ref("30");

const textOf = (settings: object, name: string): string =>
  formatSetting(Reflect.get(settings, name));

const outcome = computed(() =>
  search.value?.chosen
    ? "The settings that were clearly better are now in the form: press Train."
    : "None was clearly better than yours, which stay: press Train.",
);

/** The settings in which the trials differ. */
const varied = computed(() =>
  props.fields.filter(
    ({ name }) =>
      new Set(search.value?.best.map(({ settings }) => textOf(settings, name))).size > 1,
  ),
);

const now = ref(Date.now());
const clock = setInterval(() => (now.value = Date.now()), 500);
onScopeDispose(() => clearInterval(clock));
const fraction = computed(
  () =>
    search.value && clamp((now.value - search.value.startedAt) / 1000 / search.value.seconds, 0, 1),
);
</script>

<template>
  <section class="card stack" aria-label="Find good settings">
    <div>
      <h3>Find good settings</h3>
      <p class="muted">
        Tries many models, and fills in the settings of one that is clearly better. They are
        compared on validation rows, so the report stays fair.
      </p>
    </div>
    <div v-if="busyWith" class="row">
      <ProgressBar class="grow" label="Time used" :fraction="fraction" />
      <UiButton @click="training.control('stop')">Stop and use the best</UiButton>
      <UiButton quiet @click="training.cancel()">Cancel</UiButton>
    </div>
    <div v-else class="row">
      <select v-model="seconds" aria-label="Time to search for">
        <option v-for="(title, value) in BUDGETS" :key="value" :value="value">{{ title }}</option>
      </select>
      <UiButton :icon="Sparkles" @click="training.findSettings(Number(seconds))">Search</UiButton>
    </div>
    <template v-if="search?.tried">
      <p class="hint" role="status">
        Tried {{ countOf(search.tried, "model") }}. {{ busyWith ? "" : outcome }}
      </p>
      <div class="trials" tabindex="0" role="group" aria-label="The best trials">
        <table class="table">
          <thead>
            <tr>
              <th>Validation loss</th>
              <th v-for="{ name, label, hint } in varied" :key="name" class="number" :title="hint">
                {{ label }}
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="{ number, settings, validationLoss } in search.best" :key="number">
              <td>
                {{ formatNumber(validationLoss, 3) }}
                <span v-if="number === 0" class="badge">yours</span>
                <span v-else-if="number === search.chosen" class="badge accent">chosen</span>
              </td>
              <td v-for="{ name } in varied" :key="name" class="number">
                {{ textOf(settings, name) }}
              </td>
            </tr>
          </tbody>
        </table>
      </div>
      <p class="hint">The lowest loss is best. Point at a column's title to see what it means.</p>
    </template>
  </section>
</template>

<style scoped>
.trials {
  overflow-x: auto;
}
td {
  white-space: nowrap;
}
</style>
