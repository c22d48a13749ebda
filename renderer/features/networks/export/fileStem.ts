/** A model's name, made safe for a file and a command line. */
export const fileStem = (name: string): string =>
  name.replace(/[^\p{L}\p{N}_-]+/gu, "-").replace(/^-|-$/g, "") || "model";
