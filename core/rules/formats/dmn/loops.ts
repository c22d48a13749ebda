/** FEEL's iterations and filters. Each becomes a block with a loop. */
import { claimName } from "../../../base";
import { quoteName } from "../../language/syntax/names";
import {
  ANY,
  BOOLEAN,
  type Code,
  exact,
  type FeelType,
  field,
  listOf,
  logic,
  NUMBER,
  settled,
  typeText,
} from "./code";
import { braced, nameOf, type Site } from "./draft";
import type { Feel } from "./feel";
import { standIn } from "./functions";
import { conform, itemAt } from "./values";

/** A block that goes through lists. The first is its argument, and is worked out by the caller. */
class Walk {
  site: Site;
  private readonly list: Code;
  private readonly heads: string[] = [];

  constructor(
    private readonly caller: Site,
    private readonly given: Code,
  ) {
    const apart = caller.apart();
    this.given = conform(given, given.type.kind === "list" ? given.type : listOf(ANY), caller);
    this.list = apart.local(
      "items",
      this.given.type.kind === "list" ? this.given.type : listOf(ANY),
    );
    this.site = apart.with("", this.list);
  }

  /** Starts a loop, and gives its item. */
  over(name: string, list = this.list): Code {
    const item = this.site.local(name, list.type.kind === "list" ? list.type.item : ANY);
    const type = typeText(item.type, this.site.refuse);
    this.heads.push(`for (${type} ${item.text} : ${settled(list).text})`);
    this.site = this.site.with(name, item);
    return item;
  }

  finish(verb: string, type: FeelType, start: string, step: (result: Code) => string): Code {
    const { site, list } = this;
    const result = site.local("result", type);
    const spelt = typeText(type, site.refuse);
    site.act(`if (${list.text} == null) then return null;`);
    site.act(`${spelt} ${result.text} = ${start};`);
    site.act(this.heads.reduceRight((inner, head) => `${head} { ${inner} }`, step(result)));
    site.act(`return ${result.text};`);
    const name = quoteName(claimName(`${nameOf(site.owner)} ${verb}`, site.draft.takenBlocks));
    const [parameters, values] = site.passed().map((text) => text && `, ${text}`);
    const head = `${spelt} ${name}(${typeText(list.type, site.refuse)} ${list.text}${parameters})`;
    site.draft.blocks.push(braced(head, this.caller.at, site.body.lines));
    return { text: `${name}(${settled(this.given).text}${values})`, type };
  }

  collect(value: Code): Code {
    const step = ({ text }: Code): string => `${text}.add(${settled(value).text});`;
    return this.finish("list", listOf(value.type), "[]", step);
  }
}

export function mapList(list: Code, site: Site, change: (item: Code, site: Site) => Code): Code {
  const walk = new Walk(site, list);
  return walk.collect(change(walk.over("item"), walk.site));
}

/** `list[2]`, or `list[price > 5]`. */
export function filterList(list: Code, test: (site: Site) => Code, site: Site): Code {
  const walk = new Walk(site, list);
  const item = walk.over("item");
  let inner = walk.site;
  for (const [name, type] of item.type.kind === "structure" ? item.type.fields : [])
    inner = inner.with(name, field(item, name, type), [item]);
  const condition = test(inner);
  if (condition.type.kind === "number") return itemAt(list, test(site), item.type);
  const { text } = settled(conform(condition, BOOLEAN, site));
  const step = (result: Code): string => `if (${text}) then ${result.text}.add(${item.text});`;
  return walk.finish("filter", listOf(item.type), "[]", step);
}

export function loopOver(
  { kind, loops, body }: Feel & { kind: "for" | "some" | "every" },
  translate: (feel: Feel, site: Site, expected?: FeelType) => Code,
  site: Site,
  expected?: FeelType,
): Code {
  const translateAs = (feel: Feel, where: Site, type: FeelType): Code =>
    conform(translate(feel, where, type), type, where);
  const listAt = (at: number, where: Site): Code => {
    const { list, last } = loops[at];
    if (!last) return translate(list, where, listOf(ANY));
    const ends = [list, last].map((end) => exact(translateAs(end, where, NUMBER)));
    return standIn("countFrom", listOf(NUMBER), where, ...ends);
  };
  const walk = new Walk(site, listAt(0, site));
  loops.forEach(({ name }, at) => walk.over(name, at > 0 ? listAt(at, walk.site) : undefined));
  if (kind === "for") {
    const item = expected?.kind === "list" && expected.item.kind !== "any" && expected.item;
    const value = item ? translateAs(body, walk.site, item) : translate(body, walk.site);
    return walk.collect(item ? { ...value, type: item } : value);
  }
  const test = translateAs(body, walk.site, BOOLEAN);
  const step = (result: Code): string =>
    `${result.text} = ${logic(kind === "some" ? "or" : "and", [result, test]).text};`;
  return walk.finish(kind, BOOLEAN, String(kind === "every"), step);
}
