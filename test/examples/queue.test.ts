import { expect, test } from "vitest";
import { useExample } from "./example";

const example = useExample("queue");
const events = example.sample("events.jsonl");

test("handles every version, sets the bad messages aside and counts the steps", () => {
  const { run, read } = example.folder({ "events.jsonl": events });
  const { status, stdout } = run("events.jsonl", "dead.jsonl");
  expect(status).toBe(0);
  expect(stdout.match(/^Order .*/gm)).toEqual([
    "Order o-1: customer c-1 owes 115 cents",
    "Order o-2: customer c-7 owes 900 cents",
    "Order o-7: customer c-2 owes 415 cents",
  ]);
  expect(stdout.match(/^.* failed/gm)).toEqual([
    "OrderPlaced 1.0.0 -> 2.0.0: 1 run, 0 failed",
    "OrderPlaced 2.0.0 -> 3.0.0: 3 run, 1 failed",
    "Item 1.0.0 -> 2.0.0: 3 run, 0 failed",
  ]);
  expect(stdout).not.toContain("example.com");

  const bodies = events.split("\n");
  const letters = read("dead.jsonl").trim().split("\n");
  expect(letters.map((line) => JSON.parse(line))).toMatchObject([
    { body: bodies[2], code: "invalid_input", reason: expect.stringContaining("$.items[0].price") },
    { body: bodies[3], code: "step_failed", cause: "No customer has this address." },
    { body: bodies[4], code: "unknown_version" },
    { body: bodies[5], code: "invalid_json" },
  ]);
});

test("reads a message only when the one before is settled", async () => {
  const { consume } = await example.load("consumer.js");
  const log = [];
  async function* messages() {
    for (const body of [events.split("\n")[0], "null", "{"]) {
      log.push("read");
      yield body;
    }
  }
  const settle = async (entry) => {
    await new Promise(setImmediate);
    log.push(entry);
  };
  await consume(messages(), {
    services: { customerIdOf: async () => "c-9" },
    handle: ({ customerId }) => settle(customerId),
    reject: ({ body }) => settle(body),
  });
  expect(log).toEqual(["read", "c-9", "read", "null", "read", "{"]);
});

test("a missing file is an error", () => {
  expect(example.folder().run("none.jsonl", "dead.jsonl")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("none.jsonl"),
  });
});
