// Flags for V8. Each spoils the cached code of the parts that load later, so short rulesets go without.

/** Reading a long ruleset keeps most of what it allocates, so the young generation had better grow at once. */
export async function tuneForReading(...flags: string[]): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  for (const flag of ["--semi-space-growth-factor=16", ...flags]) setFlagsFromString(flag);
}
