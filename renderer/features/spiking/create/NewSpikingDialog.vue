<script setup lang="ts">
import { ref } from "vue";
import FormDialog from "../../../ui/FormDialog.vue";
import UiField from "../../../ui/UiField.vue";
import { createSpikingItem } from "../actions";
import { STARTERS } from "./starters";

const starter = ref(0);
const name = ref("");

function apply(): Promise<void> {
  const { title, body } = STARTERS[starter.value];
  return createSpikingItem(name.value || title, body, "Created");
}
</script>

<template>
  <FormDialog v-slot="{ error }" title="New spiking network" action="Create" :apply>
    <UiField label="Name" :error="error">
      <input v-model.trim="name" maxlength="200" :placeholder="STARTERS[starter].title" />
    </UiField>
    <fieldset>
      <legend>Start from</legend>
      <label v-for="({ title, use }, index) in STARTERS" :key="title" class="row choice-card">
        <input v-model="starter" type="radio" name="starter" :value="index" />
        <span
          ><b class="medium">{{ title }}</b
          ><br /><span class="hint">{{ use }}</span></span
        >
      </label>
    </fieldset>
  </FormDialog>
</template>

<style scoped>
.choice-card {
  gap: 10px;
  margin-top: 6px;
}
</style>
