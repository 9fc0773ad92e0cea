import MagicString from "magic-string";
import type { LoaderContext } from "webpack";
import { MIGRATOR_SIGN } from "../shared/files.js";

/** A webpack loader. unplugin passes our source map on only if it was handed one. */
export default function seedMap(this: LoaderContext<object>, code: string, given?: string): void {
  const isNeeded = !given && this.sourceMap && MIGRATOR_SIGN.test(code);
  const options = { source: this.resourcePath, hires: true, includeContent: true };
  this.callback(null, code, isNeeded ? new MagicString(code).generateMap(options) : given);
}
