import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import { importPackage, namespaceOf, type Namespace } from "./packages.js";
import { DYNAMIC_IMPORT, type Modules } from "./types.js";

type Setter = ((namespace: Namespace) => void) | null | undefined;

/** The second argument of `System.register`. */
type Declare = (
  publish: (name: string | Namespace, value?: unknown) => unknown,
  context: object,
) => { setters: Setter[]; execute(): unknown };

interface EsModule {
  readonly namespace: Namespace;
  /** The setters of its importers, which keep their bindings live. */
  readonly importers: Setter[];
  done?: Promise<void>;
}

/**
 * Runs the user's compiled files from memory, each as if it stood where its source does.
 * The result gives a file's exports: an ES module's namespace, or `module.exports`.
 */
export function createLoader({ files, bundled }: Modules): (file: string) => Promise<unknown> {
  const scripts = new Map<string, { exports: unknown }>();
  const modules = new Map<string, EsModule>();
  const targetOf = (specifier: string, importer: string): string =>
    files.get(importer)!.resolved.get(specifier) ?? specifier;

  function run(file: string, scope: Record<string, unknown>, self?: unknown): void {
    const body = compileFunction(files.get(file)!.code, Object.keys(scope), { filename: file });
    body.apply(self, Object.values(scope));
  }

  function requireFrom(importer: string): NodeJS.Require {
    const native = createRequire(importer);
    return Object.assign((specifier: string): unknown => {
      const target = targetOf(specifier, importer);
      const format = files.get(target)?.format;
      if (format === "system") throw new Error(`${importer} requires ${target}, an ES module.`);
      return format ? runScript(target) : native(target);
    }, native);
  }

  function runScript(file: string): unknown {
    if (!scripts.has(file)) {
      const module = { exports: {} };
      scripts.set(file, module);
      const scope = {
        exports: module.exports,
        module,
        require: requireFrom(file),
        __filename: file,
        __dirname: path.dirname(file),
        [DYNAMIC_IMPORT]: (specifier: string) => importFrom(specifier, file, []),
      };
      run(file, scope, module.exports);
    }
    return scripts.get(file)!.exports;
  }

  /** `waiting` lists the files that wait for this import, so that a cycle does not wait too. */
  async function importFrom(
    specifier: string,
    importer: string,
    waiting: string[],
    setter?: Setter,
  ): Promise<Namespace> {
    const target = targetOf(specifier, importer);
    const format = files.get(target)?.format;
    const namespace =
      format === "system"
        ? await runModule(target, waiting, setter)
        : format === "commonjs"
          ? namespaceOf(runScript(target), bundled)
          : await importPackage(target, importer, bundled);
    setter?.(namespace);
    return namespace;
  }

  async function runModule(file: string, waiting: string[], setter?: Setter): Promise<Namespace> {
    const module = modules.get(file) ?? { namespace: {}, importers: [] };
    modules.set(file, module);
    module.importers.push(setter);
    if (!waiting.includes(file)) await (module.done ??= execute(file, module, [...waiting, file]));
    return module.namespace;
  }

  async function execute(file: string, module: EsModule, waiting: string[]): Promise<void> {
    const publish = (name: string | Namespace, value?: unknown): unknown => {
      Object.assign(module.namespace, typeof name === "string" ? { [name]: value } : name);
      for (const setter of module.importers) setter?.(module.namespace);
      return value;
    };
    const context = {
      meta: { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) },
      import: (specifier: string) => importFrom(specifier, file, []),
    };
    let registered!: [specifiers: string[], declare: Declare];
    const System = { register: (...args: typeof registered) => (registered = args) };
    run(file, { System, ...(bundled && { require: requireFrom(file) }) });

    const [specifiers, declare] = registered;
    const body = declare(publish, context);
    for (const [index, specifier] of specifiers.entries()) {
      await importFrom(specifier, file, waiting, body.setters[index]);
    }
    await body.execute();
  }

  return async (file) =>
    files.get(file)!.format === "system" ? await runModule(file, []) : runScript(file);
}
