<script setup lang="ts">
import { computed, provide, ref, watchEffect } from "vue";
import { useItems } from "../project/items";
import { pages } from "./features";
import { OWN_TAB, type Tab, useTabs } from "./tabs";

const props = defineProps<{ tab: Tab }>();

const items = useItems();
const tabs = useTabs();
const isActive = computed(() => tabs.active?.id === props.tab.id);
const viewProps = computed(() => {
  const item = items.byId(props.tab.item);
  return { ...props.tab.props, ...(item && { item }) };
});

// A tab costs nothing until it is first shown.
const wasShown = ref(false);
watchEffect(() => (wasShown.value ||= isActive.value));

provide(OWN_TAB, {
  isActive,
  close: () => tabs.close(props.tab.id),
});
</script>

<template>
  <section
    v-if="wasShown"
    v-show="isActive"
    class="tab-view"
    :aria-label="tabs.titleOf(tab)"
    :data-active-tab="isActive || undefined"
  >
    <component :is="pages.get(tab.page)?.view" v-bind="viewProps" />
  </section>
</template>

<style scoped>
.tab-view {
  flex: 1;
  min-height: 0;
  outline: none;
}
</style>
