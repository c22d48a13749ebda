import { nearestName, ReckonError, spacedName, suggestName } from "../../base";
import type { Link } from "../definition/agentSchema";
import { carriesRows, reaches } from "../definition/wiringSchema";
import type { Stage } from "../nodes/stage";

interface Absence {
  node: string;
  field: string;
  /** The fields that do arrive there. */
  offered: string[];
}

/** The fields that nodes read and will not find in the rows of a source with these columns. */
export function absentFields(
  source: string,
  columns: readonly string[],
  links: readonly Link[],
  stages: ReadonlyMap<string, Stage>,
): Absence[] {
  const rowLinks = links.filter(carriesRows);
  const reached = [...stages].filter(([name]) => reaches(rowLinks, source, name));
  const leaving = (node: string): string[] => [
    ...columns,
    ...reached.flatMap(([name, { adds }]) => (reaches(rowLinks, name, node) ? adds : [])),
  ];
  function absentAt(node: string, needs: readonly string[], from: readonly Link[]): Absence[] {
    const arriving = from.filter((link) => reaches(rowLinks, source, link.from));
    if (arriving.length === 0) return [];
    const offered = [...new Set(arriving.flatMap((link) => leaving(link.from)))];
    return needs
      .filter((field) => !offered.includes(field))
      .map((field) => ({ node, field, offered }));
  }
  const into = (node: string): Link[] => rowLinks.filter(({ to }) => to === node);
  return [
    ...reached.flatMap(([name, { needs, takesSpaced }]) =>
      absentAt(name, needs, into(name)).filter(
        ({ field, offered }) => !(takesSpaced && spacedName(field, offered)),
      ),
    ),
    ...links.flatMap((link) => (link.when ? absentAt(link.to, [link.when], [link]) : [])),
  ];
}

/** Throws unless every node that a source's rows reach will find the fields that it reads. */
export function checkFields(
  source: string,
  columns: readonly string[],
  links: readonly Link[],
  stages: ReadonlyMap<string, Stage>,
): void {
  const [first] = absentFields(source, columns, links, stages);
  if (!first) return;
  const { node, field, offered } = first;
  throw new ReckonError(`"${node}" needs "${field}", which the rows of "${source}" lack there.`, {
    hint: adviceFor(field, offered),
  });
}

function adviceFor(absent: string, offered: string[]): string | undefined {
  const suggestion = suggestName(absent, offered);
  if (nearestName(absent, offered) !== undefined) return suggestion;
  return `${suggestion ?? ""} Or link it to a node that adds the field, such as a window test named "${absent}".`.trim();
}
