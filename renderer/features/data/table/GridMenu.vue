<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger,
} from "reka-ui";
import { Check } from "@lucide/vue";
import { ref, shallowRef } from "vue";
import type { ShownColumn } from "../../../../core/data/explore/page";
import { usePaletteEntries } from "../../../shell/commands";
import { reportError } from "../../../ui/toasts";
import { useResultRows } from "../../debugger/useResultRows";
import { cellInPage, type GridHandle, HEADER_ROW } from "../grid/selection";
import { cellMenu, columnMenu, type MenuEntry } from "./gridMenus";
import { useOpenTable } from "./openTable";

// The menu of the selected cells or columns. It opens at the pointer, or under the selection.
const props = defineProps<{ grid: GridHandle; columns: ShownColumn[] }>();
const emit = defineEmits<{ edit: [] }>();

const table = useOpenTable();
const debugEntries = useResultRows(table.item, table.provenance);
const isOpen = ref(false);
const place = ref({ left: "0", top: "0" });
const groups = shallowRef<MenuEntry[][]>([]);
let chosen: MenuEntry | undefined;

const column = (): ShownColumn => props.columns[props.grid.anchor.column];
const ofColumn = (): MenuEntry[][] => columnMenu(table, props.grid, props.columns);
const ofCells = (): MenuEntry[][] => [
  debugEntries(cellInPage(table.page.value, props.grid.anchor.row, column())?.row),
  ...cellMenu(table, props.grid, props.columns, () => emit("edit")),
];

const isShown = (): boolean => Boolean(props.grid.element?.checkVisibility() && column());
usePaletteEntries(
  () => `Column ${column().name}`,
  () => (isShown() ? ofColumn().flat() : []),
);
usePaletteEntries(
  () => "Cells",
  () => (isShown() && props.grid.anchor.row !== HEADER_ROW ? ofCells().flat() : []),
);

function open(event?: MouseEvent): void {
  const { grid } = props;
  const corner = grid.element!.getBoundingClientRect();
  const box = grid.boxOf(grid.anchor);
  const [x, y] =
    event?.button === 2 ? [event.x - corner.x, event.y - corner.y] : [box.x, box.y + box.height];
  place.value = { left: `${x}px`, top: `${y}px` };
  const inHeader =
    event?.button === 2
      ? y < grid.boxOf({ row: HEADER_ROW, column: 0 }).height
      : grid.anchor.row === HEADER_ROW;
  groups.value = inHeader || grid.anchor.row === HEADER_ROW ? ofColumn() : ofCells();
  isOpen.value = true;
}

/** The entry runs once the grid has the focus back, so that a dialog can take it and return it. */
function onClosed(event: Event): void {
  event.preventDefault();
  props.grid.element?.focus();
  const entry = chosen;
  chosen = undefined;
  Promise.resolve().then(entry?.run).catch(reportError);
}

defineExpose({ open });
</script>

<template>
  <DropdownMenuRoot v-model:open="isOpen" :modal="false">
    <DropdownMenuTrigger class="point" :style="place" tabindex="-1" aria-label="Table menu" />
    <DropdownMenuPortal>
      <DropdownMenuContent
        class="popup ui-menu"
        align="start"
        :collision-padding="8"
        @close-auto-focus="onClosed"
      >
        <template v-for="(group, index) in groups.filter((each) => each.length > 0)" :key="index">
          <DropdownMenuSeparator v-if="index > 0" />
          <DropdownMenuItem
            v-for="entry in group"
            :key="entry.title"
            class="ui-menu-entry"
            @select="chosen = entry"
          >
            <span class="truncate grow">{{ entry.title }}</span>
            <Check v-if="entry.checked" :size="14" aria-label="current" />
          </DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style scoped>
.point {
  position: absolute;
  width: 0;
  height: 0;
}
</style>
