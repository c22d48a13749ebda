import { Bug, Workflow } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import { call } from "../../ipc/gateway";
import { useItems } from "../../project/items";
import type { Feature } from "../../shell/feature";
import { useTabs } from "../../shell/tabs";

async function newAgent(): Promise<void> {
  const body = { version: 1, nodes: [], links: [] };
  const item = await call("items.create", { kind: "agent", name: "Agent", body, note: "Created" });
  await useItems().refresh();
  useTabs().openItem(item);
}

export default {
  section: {
    kind: "agent",
    title: "Agents",
    add: ["agents.new"],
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
  commands: [{ id: "agents.new", title: "New Agent", menu: "File", run: newAgent }],
} satisfies Feature;
