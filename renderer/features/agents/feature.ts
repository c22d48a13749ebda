import { Bug, Workflow } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";
import { chooseAndWatchFile, isTextLog, newAgent, watchFile } from "./actions";

export default {
  section: {
    kind: "agent",
    title: "Agents",
    add: ["agents.watch", "agents.new"],
    actions: (item) => [
      {
        title: "Export as Folder…",
        run: async () => (await import("./exportAgent")).exportAgent(item),
      },
    ],
  },
  pages: {
    agent: { icon: Workflow, view: defineAsyncComponent(() => import("./AgentTab.vue")) },
    alert: { icon: Bug, view: defineAsyncComponent(() => import("./live/AlertTab.vue")) },
  },
  commands: [
    { id: "agents.watch", title: "Watch a Log…", menu: "File", run: chooseAndWatchFile },
    { id: "agents.new", title: "New Agent", menu: "File", run: newAgent },
  ],
  opener: { score: async (file) => ((await isTextLog(file)) ? 5 : 0), open: watchFile },
} satisfies Feature;
