import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Holds what is too large to fetch for every clone: Electron, and the Python peers. */
export const USER_CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "reckon");
