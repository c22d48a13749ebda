/** Core's advice names the command's flags, which mean nothing in the window or in a report. */
export function withoutFlags(message: string): string {
  return message.replace(/ \(--[a-z-]+( (?:"[^"]*"|[^")])*)?\)/g, "");
}
