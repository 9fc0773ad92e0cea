import { appendFile, open } from "node:fs/promises";
import { consume } from "./consumer.js";
import { metrics, type Services } from "./events.js";

// Stands in for a database.
const CUSTOMERS = new Map([
  ["first@example.com", "c-1"],
  ["second@example.com", "c-2"],
]);

const services: Services = {
  async customerIdOf(email) {
    const id = CUSTOMERS.get(email);
    if (id === undefined) throw new Error("No customer has this address.");
    return id;
  },
};

/** Stands in for a broker: one message a line. */
async function* messagesIn(file: string): AsyncIterable<string> {
  for await (const line of (await open(file)).readLines()) if (line.trim() !== "") yield line;
}

const [events, deadLetters] = process.argv.slice(2);
if (!events || !deadLetters) {
  console.error("Usage: npm run example:queue -- EVENTS_FILE DEAD_LETTERS_FILE");
  process.exit(2);
}

try {
  await consume(messagesIn(events), {
    services,
    handle({ orderId, customerId, items }) {
      const cents = items.reduce((sum, item) => sum + item.cents * item.quantity, 0);
      console.log(`Order ${orderId}: customer ${customerId} owes ${cents} cents`);
    },
    async reject(letter) {
      await appendFile(deadLetters, `${JSON.stringify(letter)}\n`);
      console.log(`Dead letter: ${letter.reason}`);
    },
  });
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}

for (const { model, from, to, count, failures, totalMs } of metrics.snapshot()) {
  console.log(
    `${model} ${from} -> ${to}: ${count} run, ${failures} failed, ${totalMs.toFixed(2)} ms`,
  );
}
