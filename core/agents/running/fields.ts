import { ReckonError } from "../../base/errors";
import { nearestName, suggestName } from "../../base/suggest";
import type { Link } from "../definition/agentSchema";
import { carriesRows, reaches } from "../definition/wiringSchema";
import type { Stage } from "../nodes/stage";

/** Throws unless every node that a source's rows reach will find the fields that it reads. */
export function checkFields(
  source: string,
  columns: readonly string[],
  links: readonly Link[],
  stages: ReadonlyMap<string, Stage>,
): void {
  const rowLinks = links.filter(carriesRows);
  const reached = [...stages].filter(([name]) => reaches(rowLinks, source, name));
  const leaving = (node: string): string[] => [
    ...columns,
    ...reached.flatMap(([name, { adds }]) => (reaches(rowLinks, name, node) ? adds : [])),
  ];
  function require(node: string, needs: readonly string[], from: readonly Link[]): void {
    const arriving = from.filter((link) => reaches(rowLinks, source, link.from));
    const offered = arriving.flatMap((link) => leaving(link.from));
    const absent = needs.find((name) => !offered.includes(name));
    if (absent === undefined || arriving.length === 0) return;
    throw new ReckonError(
      `"${node}" needs "${absent}", which the rows of "${source}" lack there.`,
      {
        hint: adviceFor(absent, [...new Set(offered)]),
      },
    );
  }
  for (const [name, { needs }] of reached) {
    const incoming = rowLinks.filter(({ to }) => to === name);
    require(name, needs, incoming);
  }
  for (const link of links) if (link.when) require(link.to, [link.when], [link]);
}

function adviceFor(absent: string, offered: string[]): string | undefined {
  const suggestion = suggestName(absent, offered);
  if (nearestName(absent, offered) !== undefined) return suggestion;
  return `${suggestion ?? ""} Or link it to a node that adds the field, such as a window test named "${absent}".`.trim();
}
