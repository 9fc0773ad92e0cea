import { InvalidArgumentError, Option, type Command } from "commander";
import { jsonOption, projectOption } from "../shared/options.js";
import { FORMATS, type FormatOption } from "./input/format.js";

/** The flags that `migrate` and `validate` share. */
export interface DataFlags {
  readonly model: string;
  readonly from?: string;
  readonly format?: FormatOption;
  readonly workers: number;
  readonly maxRecordSize: number;
  readonly project?: string;
  readonly json?: boolean;
}

const UNITS: Readonly<Record<string, number>> = { "": 1, k: 2 ** 10, m: 2 ** 20 };

/** A record must fit in one string, and V8's hold about 512 MB. */
const MAX_SIZE = 500 * 2 ** 20;
const MAX_WORKERS = 256;

/** Adds a command that reads records. `own` are listed after the flags that name the data. */
export function dataCommand(program: Command, name: string, own: Option[] = []): Command {
  const command = program
    .command(name)
    .argument("<files...>", "JSON or JSON Lines files, folders of them, or - for standard input")
    .requiredOption("-m, --model <name>", "the model of the records")
    .option("--from <version>", "the version of the records (default: the one each declares)");
  const common = [
    new Option("--format <format>", "how files hold records (default: detected)").choices(FORMATS),
    new Option("--workers <count>", "threads to work with").argParser(parseWorkers).default(1),
    new Option("--max-record-size <size>", "refuse larger records")
      .argParser(parseSize)
      .default(16 * 2 ** 20, "16MB"),
    projectOption(),
    jsonOption(),
  ];
  for (const option of [...own, ...common]) command.addOption(option);
  return command;
}

function parseWorkers(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_WORKERS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_WORKERS}.`);
}

function parseSize(text: string): number {
  const [, count, unit = ""] = /^(\d+(?:\.\d+)?) ?([km]?)i?b?$/.exec(text.toLowerCase()) ?? [];
  const size = Math.floor(Number(count) * UNITS[unit]!);
  if (size >= 1 && size <= MAX_SIZE) return size;
  throw new InvalidArgumentError("Give a size of up to 500MB, such as 4096, 512KB or 64MB.");
}
