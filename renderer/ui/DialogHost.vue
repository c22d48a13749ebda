<script setup lang="ts">
import { openDialogs } from "./dialogs";
</script>

<template>
  <component
    :is="dialog.view"
    v-for="dialog in openDialogs"
    :key="dialog.id"
    v-bind="dialog.props"
    @close="dialog.close"
  />
</template>
