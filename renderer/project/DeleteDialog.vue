<script setup lang="ts">
import { computed } from "vue";
import type { Item, Use } from "../../main/store/types";
import UiDialog from "../ui/UiDialog.vue";

const props = defineProps<{ item: Item; column?: string; uses: Use[] }>();
const emit = defineEmits<{ close: [isConfirmed?: boolean] }>();

const groups = computed(() =>
  [
    { title: "Needed by", uses: props.uses.filter(({ isNeeded }) => isNeeded) },
    { title: "Made from it", uses: props.uses.filter(({ isNeeded }) => !isNeeded) },
  ].filter(({ uses }) => uses.length > 0),
);
</script>

<template>
  <UiDialog
    :title="`Delete ${column === undefined ? item.name : `the column ${column}`}?`"
    :action="column === undefined ? 'Move to Trash' : 'Delete'"
    @close="emit('close')"
    @submit="emit('close', true)"
  >
    <section v-for="{ title, uses } in groups" :key="title" :aria-label="title">
      <h3 class="hint medium">{{ title }}</h3>
      <ul>
        <li v-for="({ user, how }, at) in uses" :key="at">
          The {{ user.kind }} <strong>{{ user.name }}</strong> {{ how }}.
        </li>
      </ul>
    </section>
    <p v-if="column === undefined" class="muted">You can restore it from the Trash.</p>
  </UiDialog>
</template>

<style scoped>
li {
  padding-top: 4px;
  overflow-wrap: anywhere;
}
</style>
