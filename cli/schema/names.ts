import { describeBrand } from "../../transformer/ir/describe.js";
import type { Brand } from "../../transformer/ir/shapes.js";
import { Failure, UsageError } from "../shared/errors.js";

export const DEFAULT_TEMPLATE = "{model}_v{version}.json";

/** File systems allow 255, and an atomic write adds a suffix. */
const MAX_NAME_BYTES = 230;

/** Windows takes these for devices, whatever follows the dot. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)\./i;

/** Replaces each character that is special in a path, a URI or a shell with `_`. */
export function safeName(name: string): string {
  return name
    .normalize("NFC")
    .replace(/[^\p{L}\p{M}\p{N}_.-]|^[.-]/gu, "_")
    .replace(DEVICE, "$1_");
}

/** `User_v1_0_0` */
export function stemOf({ model, version }: Brand): string {
  return `${safeName(model)}_v${version.replaceAll(".", "_")}`;
}

export function fileNameOf(brand: Brand): string {
  return `${stemOf(brand)}.json`;
}

/** Case is ignored, since it is on most desktops' file systems. */
export function assertDistinctFiles(brands: readonly Brand[]): void {
  const owners = new Map<string, Brand>();
  for (const brand of brands) {
    const name = fileNameOf(brand);
    const existing = owners.get(name.toLowerCase());
    if (existing) {
      throw new Failure(
        `The schemas of ${describeBrand(existing)} and ${describeBrand(brand)} would share the ` +
          `file ${name}. Rename one of the models.`,
      );
    }
    if (Buffer.byteLength(name) > MAX_NAME_BYTES) {
      throw new Failure(`The name of ${describeBrand(brand)} is too long for a file. Shorten it.`);
    }
    owners.set(name.toLowerCase(), brand);
  }
}

export function assertTemplate(template: string): void {
  const placeholders = new Set(template.match(/\{[^}]*\}/g));
  if (placeholders.size === 2 && placeholders.has("{model}") && placeholders.has("{version}"))
    return;
  throw new UsageError(
    "A ref template needs {model} and {version}, and no other placeholder, " +
      `as in https://example.com/schemas/${DEFAULT_TEMPLATE}.`,
  );
}

export function referenceTo({ model, version }: Brand, template: string): string {
  return template
    .replaceAll("{model}", encodeURIComponent(safeName(model)))
    .replaceAll("{version}", version.replaceAll(".", "_"));
}

/** References are resolved against `$id`, so a relative folder in it would be applied twice. */
export function idOf(brand: Brand, template: string): string {
  const isAbsolute = /^(?:[a-z][a-z\d+.-]*:|\/)/i.test(template);
  const isUsable = !template.includes("#") && (isAbsolute || !template.includes("/"));
  return referenceTo(brand, isUsable ? template : DEFAULT_TEMPLATE);
}
