export const T = (name: string, usual: number): number =>
  Number((globalThis as any).process.env[name] ?? usual);
