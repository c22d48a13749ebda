import { type Html, markup, type Part, table, withCode } from "../../base/html";
import { formatNumber, formatPercent } from "../../base/numberText";
import { countOf } from "../../base/words";
import type { TestReport } from "../../rules/debug/testing/views";
import type { Block, Rule } from "../../rules/language/checked";
import { ENGINES } from "../../rules/language/engines";
import { adviceOf, type Problem } from "../../rules/language/problem";
import type { Review } from "../../rules/analysis/review";
import type { BlockSyntax, RuleSyntax } from "../../rules/language/syntax/tree";
import { fuzzySets, inputsAndOutputs, type Written } from "./declarations";
import { code, fingerprint, type Headline, reportPage, type Section, shortTable } from "./layout";
import { lineLink, Listing, LISTING_STYLE, paragraph, remarkOf, Remarks } from "./listing";
import { type ReportedRun, runSection, testSection } from "./trials";

/** Of one block. The whole text follows in any case. */
const MOST_RULES = 1_000;

const STYLE = `
article { margin: .9rem 0; break-inside: avoid; }
article header { display: flex; flex-wrap: wrap; gap: 0 .8em; align-items: baseline; }
article header small:first-of-type { margin-right: auto; }
`;

export interface RulesetFindings {
  review: Review;
  /** The ruleset as it was given, and each model, for their hashes. */
  files: [what: string, text: string][];
  run?: ReportedRun;
  tests?: TestReport;
}

/** A ruleset, and what checking, running and testing it showed, as one page. */
export function rulesetPage(findings: RulesetFindings): string {
  const { review, files, run, tests } = findings;
  const { ruleset, syntax, problems } = review;
  const listing = new Listing(ruleset);
  const written = { ruleset, listing, remarks: new Remarks(syntax) };
  const blocks = syntax.members.filter((member) => member.kind === "block");
  return reportPage({
    title: `Ruleset report: ${ruleset.name}`,
    introduction: paragraph(remarkOf(syntax)),
    headlines: headlinesOf(findings),
    sections: [
      inputsAndOutputs(written),
      problemSection(problems, listing),
      run && runSection(run, ruleset.rules),
      tests && testSection(tests, ruleset.rules),
      fuzzySets(ruleset),
      {
        title: "Rules",
        content: ruleset.blocks.map((block) => {
          const own = blocks.find(({ from }) => from === block.from);
          return blockPart(block, own, written, findings);
        }),
      },
      {
        title: "The whole text",
        content: [
          table(
            [],
            files.map(([what, text]) => [`SHA-256 of ${what}`, fingerprint(text)]),
          ),
          listing.whole(),
        ],
      },
    ],
    style: STYLE + LISTING_STYLE,
  });
}

function headlinesOf({ review: { ruleset, problems }, run, tests }: RulesetFindings): Headline[] {
  const { rules, blocks } = ruleset;
  const share = (part: number, all: number, label: string, short: Headline["tone"]): Headline => ({
    value: `${formatNumber(part)} of ${formatNumber(all)}`,
    label,
    tone: part === all ? "good" : short,
  });
  const headlines: (Headline | undefined)[] = [
    { value: countOf(rules.length, "rule"), label: `in ${countOf(blocks.length, "block")}` },
    {
      value: countOf(problems.length, "problem"),
      label: "found by reading the rules",
      tone: problems.length > 0 ? "warning" : "good",
    },
    run &&
      share(
        rules.filter(({ index }) => run.fired[index] > 0).length,
        rules.length,
        run.failure === undefined ? "rules fired in the run" : "rules fired; the run ended early",
        "warning",
      ),
    tests && share(tests.passed, tests.passed + tests.failed, "test cases passed", "bad"),
    tests && {
      value: formatPercent(tests.coverage.testShare),
      label: "of conditions tested both ways",
    },
  ];
  return headlines.filter((headline) => !!headline);
}

function problemSection(problems: Problem[], listing: Listing): Section {
  const cells = (problem: Problem): Part[] => {
    const advice = adviceOf(problem);
    return [
      lineLink(listing.lineAt(problem.from)),
      [withCode(problem.message), advice && markup` <small>${withCode(advice)}</small>`],
    ];
  };
  return {
    title: "Problems",
    hint: "Found without running anything: rules that cannot fire or that contradict each other, values that are never set or used, and the like.",
    content:
      problems.length > 0
        ? shortTable(["Where", "What"], problems, cells)
        : paragraph("None were found."),
  };
}

function blockPart(
  block: Block,
  syntax: BlockSyntax | undefined,
  written: Written,
  findings: RulesetFindings,
): Html {
  const { listing, remarks } = written;
  const help = ENGINES.get(block.engine)?.help ?? "The engine of a plug-in.";
  const settings = syntax?.settings.map((setting) => markup` ${code(listing.excerpt(setting))}`);
  const templates = syntax?.rules.filter(({ parameters }) => parameters) ?? [];
  const more = block.rules.length - MOST_RULES;
  const template = (rule: RuleSyntax): Html =>
    article(rule, rule.label?.text, markup`<small>a template for other rules</small>`, written);
  return markup`<h3>Block ${block.name}</h3>${paragraph(remarks.on(block))}
<p><small>${block.engine}: ${help}${settings}</small></p>
${templates.map(template)}
${block.rules.slice(0, MOST_RULES).map((rule) => article(rule, rule.label, countsOf(rule, findings), written))}
${more > 0 && paragraph(`The whole text, below, has ${countOf(more, "more rule")}.`)}`;
}

function article(
  rule: Rule | RuleSyntax,
  label: string | undefined,
  notes: Part,
  written: Written,
): Html {
  const { listing, remarks } = written;
  return markup`<article><header>${label !== undefined && markup`<b>${label}</b>`}<small>${lineLink(listing.lineAt(rule.from))}</small>${notes}</header>
${paragraph(remarks.on(rule))}<pre>${listing.excerpt(rule)}</pre></article>\n`;
}

function countsOf({ index, enabled }: Rule, { run, tests }: RulesetFindings): Part {
  const firings = (count: number, where: string): Html =>
    count > 0
      ? markup`<small>fired ${count === 1 ? "once" : countOf(count, "time")} in ${where}</small>`
      : markup`<small class="warning">never fired in ${where}</small>`;
  return [
    !enabled && markup`<small class="warning">disabled</small>`,
    run && firings(run.fired[index], "the run"),
    tests && firings(tests.coverage.rules[index].fired, "the cases"),
  ];
}
