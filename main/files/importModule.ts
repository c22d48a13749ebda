/** `import()`, in a file of its own: the command's bundle runs as a script, which cannot use it. */
export function importModule(url: string): Promise<unknown> {
  return import(/* @vite-ignore */ url);
}
