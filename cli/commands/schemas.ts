import type { Command } from "commander";

export function addSchemasCommands(_program: Command): void {}
