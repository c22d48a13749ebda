<script setup lang="ts">
import { computed } from "vue";
import type { ColumnInfo, Edit } from "../../../../core/data";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { ORDER_TITLES } from "../words";

// Asks for the order of dates that was left open at import, for one column after another.
const props = defineProps<{ columns: ColumnInfo[] }>();
const emit = defineEmits<{ edit: [edit: Edit] }>();

const open = computed(() => props.columns.find(({ openOrders }) => openOrders));
</script>

<template>
  <UiNotice v-if="open" tone="warning">
    <div class="row wrap">
      <p class="message">
        The dates in <b>{{ open.name }}</b> can be read in more than one order, so they are text
        until you choose.
      </p>
      <div class="row wrap">
        <UiButton
          v-for="dateOrder in open.openOrders"
          :key="dateOrder"
          small
          @click="emit('edit', { kind: 'type', column: open.name, type: 'date', dateOrder })"
        >
          {{ ORDER_TITLES[dateOrder] }}
        </UiButton>
        <UiButton small @click="emit('edit', { kind: 'type', column: open.name, type: 'text' })">
          Keep as text
        </UiButton>
      </div>
    </div>
  </UiNotice>
</template>

<style scoped>
.message {
  flex: 1 1 320px;
}
</style>
