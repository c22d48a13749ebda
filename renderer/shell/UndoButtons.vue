<script setup lang="ts">
import { Redo2, Undo2 } from "@lucide/vue";
import UiButton from "../ui/UiButton.vue";
import { nextStep, titleOfTravel, travel } from "./undo";

const ICONS = { undo: Undo2, redo: Redo2 };
</script>

<template>
  <UiButton
    v-for="(icon, direction) in ICONS"
    :key="direction"
    quiet
    :icon
    :label="titleOfTravel(direction)"
    :disabled="!nextStep(direction)"
    @click="travel(direction)"
  />
</template>
