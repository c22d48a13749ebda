import { DatabaseZap } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";
import { openQuery } from "./actions";

export default {
  pages: {
    query: { icon: DatabaseZap, view: defineAsyncComponent(() => import("./query/QueryTab.vue")) },
  },
  commands: [{ id: "steps.query", title: "SQL Query", menu: "View", run: () => openQuery() }],
} satisfies Feature;
