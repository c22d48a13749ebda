import { Table2 } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import { call } from "../../ipc/gateway";
import type { Feature } from "../../shell/feature";
import { exportTable } from "./exportTable";
import { chooseAndImport, importFile, importPasted, importText } from "./import/startImport";

document.addEventListener("paste", importPasted);

export default {
  section: {
    kind: "table",
    title: "Data",
    add: ["data.import", "data.paste"],
    actions: (item) => [{ title: "Export…", run: () => exportTable(item) }],
  },
  pages: {
    table: { icon: Table2, view: defineAsyncComponent(() => import("./table/TableTab.vue")) },
  },
  commands: [
    { id: "data.import", title: "Import…", menu: "File", keys: "Mod+I", run: chooseAndImport },
    {
      id: "data.paste",
      title: "New Table from Clipboard…",
      menu: "File",
      run: async () => importText(await call("app.paste", {})),
    },
  ],
  opener: { score: () => 1, open: importFile },
} satisfies Feature;
