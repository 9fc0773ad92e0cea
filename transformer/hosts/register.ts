/** `node --import instar/register` compiles migrators as they load. It removes no types. */
import Module from "node:module";
import { pathToFileURL } from "node:url";
import satisfies from "semver/functions/satisfies.js";
import { loadSource } from "./loaders/load.js";
import { loadSync } from "./loaders/node-hooks.js";

interface Internals {
  registerHooks(hooks: { load: typeof loadSync }): void;
  readonly prototype: { _compile: (code: string, file: string, ...rest: unknown[]) => unknown };
}

/** In earlier versions, synchronous hooks break the asynchronous hooks of other tools. */
const WITH_SYNC_HOOKS = "^24.11.1 || >=25.1.0";

const internals = Module as unknown as Internals;

if (satisfies(process.versions.node, WITH_SYNC_HOOKS)) internals.registerHooks({ load: loadSync });
else Module.register(pathToFileURL(require.resolve("./loaders/node-hooks.js")));

// tsx and ts-node read CommonJS files themselves, but all code ends up here.
const { _compile } = internals.prototype;
internals.prototype._compile = function (code, file, ...rest) {
  return _compile.call(this, loadSource("node", file, code), file, ...rest);
};
