// The window may name only the files that the user chose: in a dialog, by a drop, or at launch.
import { basename } from "node:path";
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

export const readablePath = z
  .string()
  .refine((path) => readable.has(path), "This file was not chosen by the user");
export const writablePath = z
  .string()
  .refine((path) => writable.has(path), "This file was not chosen by the user");
