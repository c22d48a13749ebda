import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Mounts a real file system of 16 MB at `folder`. Needs `root` (see `lacks`). */
export function mountSmallDisk(folder: string) {
  mkdirSync(folder);
  execFileSync("mount", ["-t", "tmpfs", "-o", "size=16m", "tmpfs", folder]);
  const ballast = join(folder, "ballast");
  const free = () => rmSync(ballast, { force: true });
  return {
    folder,
    path: (name: string) => join(folder, name),
    /** Takes all the space but `spareBytes`. */
    fill(spareBytes = 0) {
      free();
      const { bavail, bsize } = statfsSync(folder);
      writeFileSync(ballast, Buffer.alloc(bavail * bsize - spareBytes));
    },
    free,
    unmount: () => void execFileSync("umount", ["--lazy", folder]),
  };
}
