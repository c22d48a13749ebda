/** Blocks may share a name, and ABLE tells them apart by a signature: `area(Integer,Integer)`. */
import type { Block } from "../checked";
import { readType } from "../syntax/names";
import { type Type, typeName } from "../types";
import type { Context } from "./context";
import { knownType } from "./typing";

const SIGNATURE = /^([^()]+?)\s*\((.*)\)$/;

export function signatureKey(name: string, types: readonly Type[]): string {
  return `${name}(${types.map(typeName).join(",")})`;
}

/** The block that a name or a signature stands for. */
export function findBlock(context: Context, text: string): Block | undefined {
  const [, name, list] = SIGNATURE.exec(text) ?? [];
  const first = context.blocks.get(text) ?? context.blocks.get(name);
  if (!first || first.name === text) return first;
  const written = list.trim() === "" ? [] : list.split(",").map((part) => part.trim());
  const counted = (context.overloads.get(first) ?? [first]).filter(
    ({ parameters }) => parameters.length === written.length,
  );
  const spelt = written.map((part) => {
    const syntax = readType(part.replace(/^.*\./, ""), 0);
    const known = syntax && knownType(syntax.name.text);
    return syntax && (known ? typeName(known) : syntax.name.text) + "[]".repeat(syntax.dimensions);
  });
  if (counted.length === 1) return counted[0];
  return counted.find(({ parameters }) =>
    parameters.every(({ type }, at) => typeName(type) === spelt[at]),
  );
}
