<script setup lang="ts">
import { Link2 } from "@lucide/vue";
import { computed } from "vue";
import type { Item } from "../../../../main/store/types";
import UiButton from "../../../ui/UiButton.vue";
import UiMenu from "../../../ui/UiMenu.vue";
import { linkActions, linkOf } from "./links";

const props = defineProps<{ item: Item }>();
const link = computed(() => linkOf(props.item.id));
</script>

<template>
  <UiMenu :entries="linkActions(item)">
    <UiButton v-if="link" class="linked" quiet :icon="Link2" :label="`Linked to ${link.path}`">{{
      link.name
    }}</UiButton>
    <UiButton v-else quiet :icon="Link2" label="Link to a file" />
  </UiMenu>
</template>

<style scoped>
.button.linked {
  flex: 100 1 36px;
  min-width: 36px;
  max-width: max-content;
}
.linked :deep(svg) {
  flex: none;
}
</style>
