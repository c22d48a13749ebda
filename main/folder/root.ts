// A folder may be a stranger's: its paths, and the links in it, are not the user's choice.
import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { lstat, mkdir, readdir, realpath, rm, stat } from "node:fs/promises";
import { dirname, isAbsolute, join } from "node:path";
import { ReckonError } from "../../core/base";
import { followLinks, isWithin } from "../files/agents/confine";
import { rethrowFor } from "../files/fileError";
import { readText } from "../files/readText";
import { writeWhole } from "../files/writeWhole";

type Piece = string | Uint8Array;
export type Content = Piece | Iterable<Piece> | AsyncIterable<Piece>;

export async function hashOf(content: Content): Promise<string> {
  const hash = createHash("sha256");
  if (typeof content === "string" || content instanceof Uint8Array) hash.update(content);
  else for await (const piece of content) hash.update(piece);
  return hash.digest("hex").slice(0, 32);
}

/** The only way to the files of a project's folder, which are named from it and with slashes. */
export class Root {
  readonly #hashes = new Map<string, Promise<string | undefined>>();

  /** `allowed` are further files and folders that may be read. */
  constructor(
    readonly path: string,
    private readonly allowed: readonly string[] = [],
  ) {}

  /** For messages. */
  pathOf(file: string): string {
    return isAbsolute(file) ? file : join(this.path, file);
  }

  has(file: string): boolean {
    return existsSync(this.pathOf(file));
  }

  async list(folder: string): Promise<string[]> {
    if (!this.has(folder)) return [];
    const path = this.pathOf(folder);
    return (await readdir(path).catch(rethrowFor(path))).sort();
  }

  /** The path of a plain file that is within the folder, or allowed. */
  async readable(file: string): Promise<string> {
    const path = this.pathOf(file);
    const real = await realpath(path).catch(rethrowFor(path));
    const own = await realpath(this.path);
    const places = await Promise.all(this.allowed.map(followLinks));
    // Git keeps a token there in CI.
    const isOwn = isWithin(own, real) && !isWithin(join(own, ".git"), real);
    if (!isOwn && !places.some((place) => place && isWithin(place, real))) {
      throw new ReckonError(`The project would read ${real}, which is outside its folder.`, {
        code: "folder-confined",
        remedies: [{ text: "If you want that, allow it.", options: { allow: [real] } }],
      });
    }
    if ((await stat(real)).isFile()) return path === "-" ? real : path; // not standard input
    throw new ReckonError("This is not a plain file.", { file: path });
  }

  async text(file: string): Promise<string> {
    return readText(await this.readable(file));
  }

  /** Of the file's bytes, if there is one. */
  hash(file: string): Promise<string | undefined> {
    const read = async (): Promise<string | undefined> =>
      this.has(file)
        ? hashOf(createReadStream(await this.readable(file))).catch(rethrowFor(this.pathOf(file)))
        : undefined;
    if (!this.#hashes.has(file)) this.#hashes.set(file, read());
    return this.#hashes.get(file)!;
  }

  /** The path of a file that may be replaced, in a folder that exists. No link leads to it. */
  async writable(file: string): Promise<string> {
    const path = await this.#unlinked(file);
    await mkdir(dirname(path), { recursive: true }).catch(rethrowFor(dirname(path)));
    this.#hashes.delete(file);
    return path;
  }

  async write(file: string, content: Content): Promise<void> {
    await writeWhole(await this.writable(file), content);
  }

  async remove(file: string): Promise<void> {
    const path = await this.#unlinked(file);
    this.#hashes.delete(file);
    await rm(path, { force: true }).catch(rethrowFor(path));
  }

  async #unlinked(file: string): Promise<string> {
    let path = this.path;
    for (const part of file.split("/")) {
      const found = await lstat((path = join(path, part))).catch(() => undefined);
      const isPlain = !found || found.isFile() || found.isDirectory();
      if (isPlain && part !== ".." && isWithin(this.path, path)) continue;
      throw new ReckonError("Reckon writes only plain files within a project's folder.", {
        file: path,
        code: "folder-confined",
        hint: "If this is a link, remove it.",
      });
    }
    return path;
  }
}
