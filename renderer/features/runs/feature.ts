import type { Feature } from "../../shell/feature";
import { usePlugins } from "./plugins/plugins";

export default {
  commands: [
    {
      id: "rules.plugins",
      title: "Rule Plug-ins…",
      menu: "Run",
      run: () => usePlugins().manage(),
    },
  ],
} satisfies Feature;
