<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from "reka-ui";

import { formatKeys } from "./keys";

interface MenuEntry {
  title: string;
  keys?: string;
  disabled?: boolean;
  /** As a command says it. */
  enabled?(): boolean;
  run(): unknown;
}

// The slot holds the button that opens the menu.
defineProps<{ entries: MenuEntry[] }>();
const open = defineModel<boolean>("open", { default: false });

function choose(entry: MenuEntry): void {
  setTimeout(async () => entry.run()); // once the menu has handed back the focus
}
</script>

<template>
  <DropdownMenuRoot v-model:open="open" :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent
        class="popup ui-menu"
        align="start"
        :side-offset="4"
        :collision-padding="8"
      >
        <DropdownMenuItem
          v-for="(entry, index) in entries"
          :key="index"
          class="ui-menu-entry"
          :disabled="entry.disabled || entry.enabled?.() === false"
          @select="choose(entry)"
        >
          <span class="truncate grow">{{ entry.title }}</span>
          <span v-if="entry.keys" class="hint" aria-hidden="true">{{
            formatKeys(entry.keys)
          }}</span>
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
