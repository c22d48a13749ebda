import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { reckon } from "../../support/cli";

const commands = readdirSync("main/cli/commands").map((file) => file.replace(".ts", ""));

test.each(commands)(
  "the help of %s is in lower case, without full stops, and has an example",
  (name) => {
    const [help, examples] = reckon([name, "--help"]).stdout.split(/^Examples?:$/m);
    expect(examples).toContain(`reckon ${name}`);
    expect(help.match(/[<[][^>\]]*[A-Z][^>\]]*[>\]]/g)).toBeNull();
    expect(help.split("\n\n")[1]).toMatch(/^[a-z][^.]*$/);
    expect(help.match(/^ {2}\S.*? {2,}[A-Z][a-z].*/gm)).toBeNull();
  },
);
