<script setup lang="ts">
import { CircleHelp } from "@lucide/vue";
import EmptyState from "../../../ui/EmptyState.vue";
import UiButton from "../../../ui/UiButton.vue";
import { useTraining } from "./trainingStore";

// Asked where a target of whole numbers could be either.
defineProps<{ target: string }>();

const training = useTraining();
</script>

<template>
  <EmptyState :icon="CircleHelp" :title="`Is ${target} a class or a value?`">
    Its whole numbers could be either. Classes are names, so one mistake is as bad as another. A
    value can be nearly right, and is predicted as a number such as 3.4.
    <template #actions>
      <UiButton @click="training.change({ task: 'classification' })">A class</UiButton>
      <UiButton @click="training.change({ task: 'regression' })">A value</UiButton>
    </template>
  </EmptyState>
</template>
