// The window may name only the files that the user chose: in a dialog, by a drop, or at launch.
import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import * as z from "zod";

export interface ChosenFile {
  path: string;
  name: string;
}

const readable = new Set<string>();
const writable = new Set<string>();

export function allowReading(path: string): ChosenFile {
  readable.add(path);
  return { path, name: basename(path) };
}

export function allowWriting(path: string): ChosenFile {
  writable.add(path);
  return { path, name: basename(path) };
}

/** What was allowed to one project is not allowed to the next, which may be a stranger's. */
export function forgetGrants(): void {
  readable.clear();
  writable.clear();
}

/** A project's path as the user must see it to decide: whole, past any link, and on one line. */
export async function describePath(path: string): Promise<string> {
  const whole = resolve(path);
  // On Windows, even looking at another machine's path would reach the network.
  const real = /^[\\/]{2}/.test(whole) ? whole : await followLinks(path).catch(() => whole);
  const shown = (text: string): string => text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, "\uFFFD");
  return real === whole ? shown(whole) : `${shown(whole)}\nwhich is a link to\n${shown(real)}`;
}

export async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const file = join(folder, basename(path));
  // A link may lead to a file that writing would make.
  return realpath(file).catch(async () => resolve(folder, await readlink(file).catch(() => file)));
}

export const readablePath = z
  .string()
  .refine((path) => readable.has(path), "This file was not chosen by the user");
export const writablePath = z
  .string()
  .refine((path) => writable.has(path), "This file was not chosen by the user");
