import { Option } from "commander";

/** A command's parsed flags: the options of its function, plus the flags that pick a format. */
export type Flags<Options, Format extends string = never> = Options &
  Readonly<Partial<Record<Format | "json", boolean>>>;

export function projectOption(): Option {
  return new Option(
    "-p, --project <path>",
    "a tsconfig.json, or its folder (default: the nearest)",
  );
}

export function jsonOption(): Option {
  return new Option("--json", "print the report as JSON");
}

/** For `addHelpText("after", …)`. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}
