import type { MigrationError, MigrationErrorCode } from "instar";
import { migrator, type OrderPlaced, type Services } from "./events.js";

export interface DeadLetter {
  /** The message as it arrived, so that it can be replayed. */
  body: string;
  code: MigrationErrorCode | "invalid_json";
  /** Safe to log: it holds no value from the message. */
  reason: string;
  /** What a step threw. */
  cause?: string;
}

export interface Consumer {
  services: Services;
  handle(event: OrderPlaced): Promise<void> | void;
  reject(letter: DeadLetter): Promise<void> | void;
}

/** Gives each message to `handle` or to `reject`, in order and one at a time. */
export async function consume(messages: AsyncIterable<string>, consumer: Consumer): Promise<void> {
  // The stream never reads ahead, so each result belongs to the message read last.
  let body = "";

  async function* records(): AsyncIterable<unknown> {
    for await (body of messages) {
      let record: unknown;
      try {
        record = JSON.parse(body);
      } catch {
        await consumer.reject({ body, code: "invalid_json", reason: "The message is not JSON." });
        continue;
      }
      yield record;
    }
  }

  const results = migrator.OrderPlaced.migrateStream(records(), { context: consumer.services });
  for await (const result of results) {
    if (result.ok) await consumer.handle(result.value);
    else await consumer.reject(toDeadLetter(body, result.error));
  }
}

function toDeadLetter(body: string, { code, message, cause }: MigrationError): DeadLetter {
  return { body, code, reason: message, cause: cause instanceof Error ? cause.message : undefined };
}
