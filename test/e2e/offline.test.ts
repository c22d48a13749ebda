import { createServer } from "node:http";
import { once } from "node:events";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { launch } from "./app";

const scratch = scratchFolder();

test("the example opens at first launch, and neither the page nor its session can reach a server", async ({
  onTestFinished,
}) => {
  const asked: string[] = [];
  const server = createServer((request, response) =>
    response.end(String(asked.push(request.url!))),
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;

  const app = await launch({ folder: scratch.folder });
  onTestFinished(app.quit);
  await app.openItem("Survey");
  await app.view.getByRole("button", { name: "Run", exact: true }).click();
  await app.view.getByText("call the vet", { exact: true }).waitFor();
  expect(app.errors).toEqual([]);

  const outcomes = [
    await app.page.evaluate(
      (url) =>
        fetch(`${url}/page`, { mode: "no-cors" }).then(
          () => "sent",
          () => "blocked",
        ),
      url,
    ),
    await app.electron.evaluate(
      ({ net }, url) =>
        net.fetch(`${url}/session`).then(
          () => "sent",
          () => "blocked",
        ),
      url,
    ),
  ];
  await fetch(`${url}/test`);
  expect([outcomes, asked]).toEqual([["blocked", "blocked"], ["/test"]]);
});
