import { Link2, ScrollText, TriangleAlert } from "@lucide/vue";
import { defineAsyncComponent } from "vue";
import type { Feature } from "../../shell/feature";
import {
  chooseAndImportRules,
  deployRuleset,
  exportRulesFile,
  importRules,
  newDecisionTable,
  newRuleset,
  scoreRulesFile,
} from "./actions";
import { followLinkedFiles, linkActions, linkOf, troubleOf } from "./linked/links";

export default {
  section: {
    kind: "ruleset",
    title: "Rulesets",
    add: ["rules.new", "rules.newTable", "rules.import"],
    deploy: deployRuleset,
    actions: (item) => [
      { title: "Export as Text…", run: () => exportRulesFile(item, "text") },
      { title: "Export as XML…", run: () => exportRulesFile(item, "xml") },
      ...linkActions(item),
    ],
    mark({ id }) {
      const link = linkOf(id);
      if (!link) return undefined;
      const trouble = troubleOf(link);
      const title = trouble ?? `Linked to ${link.path}`;
      return { icon: trouble ? TriangleAlert : Link2, title, isWarning: Boolean(trouble) };
    },
  },
  pages: {
    ruleset: {
      icon: ScrollText,
      view: defineAsyncComponent(() => import("./view/RulesetTab.vue")),
    },
  },
  commands: [
    { id: "rules.new", title: "New Ruleset…", menu: "File", run: () => newRuleset() },
    { id: "rules.newTable", title: "New Decision Table…", menu: "File", run: newDecisionTable },
    { id: "rules.import", title: "Import Ruleset…", menu: "File", run: chooseAndImportRules },
  ],
  opener: { score: scoreRulesFile, open: importRules },
  start: followLinkedFiles,
} satisfies Feature;
