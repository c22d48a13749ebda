<script setup lang="ts">
import { SplitterGroup, SplitterPanel, SplitterResizeHandle } from "reka-ui";

// Two panes with a handle between them. `second` is that pane's share at first, in per cent.
withDefaults(defineProps<{ vertical?: boolean; second?: number }>(), { second: 35 });
</script>

<template>
  <SplitterGroup :direction="vertical ? 'vertical' : 'horizontal'" class="split">
    <SplitterPanel :default-size="100 - second" :min-size="15" class="pane"
      ><slot name="first"
    /></SplitterPanel>
    <SplitterResizeHandle class="handle" aria-label="Resize the panes" />
    <SplitterPanel :default-size="second" :min-size="12" class="pane"
      ><slot name="second"
    /></SplitterPanel>
  </SplitterGroup>
</template>

<style scoped>
.split {
  flex: 1;
  min-height: 0;
}
.pane {
  display: flex;
  flex-direction: column;
}
.handle {
  flex: 0 0 1px;
  background: var(--border);
}
.handle:is([data-state="hover"], [data-state="drag"], :focus-visible) {
  z-index: 1;
  outline: 1px solid var(--accent);
  outline-offset: 0;
  background: var(--accent);
}
</style>
