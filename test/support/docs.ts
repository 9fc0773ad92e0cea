import { readFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./compile";

/** The fenced blocks of a page. `flags` are the words after the language. */
export function blocksOf(page) {
  const text = readFileSync(path.join(ROOT, page), "utf8");
  return [...text.matchAll(/^```(\w+)(.*)\n([\s\S]*?)^```$/gm)].map(([, language, info, code]) => ({
    language,
    flags: info.trim().split(/\s+/),
    code,
  }));
}

/** The block of a recipe that is marked `file=NAME`. */
export function sample(page, name) {
  const block = blocksOf(page).find(({ flags }) => flags.includes(`file=${name}`));
  if (!block) throw new Error(`${page} has no block marked file=${name}.`);
  return block.code;
}
