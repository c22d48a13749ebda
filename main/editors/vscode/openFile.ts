/** The launch that debugs the file in the editor. */
export const OPEN_FILE = {
  type: "reckon",
  request: "launch",
  name: "Debug this ruleset",
  program: "${file}",
  stopAtEnd: true,
};
