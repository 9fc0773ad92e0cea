import type * as runtime from "../../../src/runtime/index.js";
import { Code, code, quote } from "./code.js";

export interface EmitOptions {
  /** The name of the import of `instar/runtime`, and the stem of the other import's name. */
  readonly namespace: string;
  /** Whether `{ ...value }` survives compilation, which needs ES2018. */
  readonly nativeSpread: boolean;
  readonly optimize: boolean;
  /** Whether the migrator may be given options, such as hooks. */
  readonly mayHaveOptions: boolean;
  /** Whether those may ask for a pass over valid data, as `unknownKeys` does. It affects speed only. */
  readonly mayRebuild: boolean;
}

/** `import * as name from "module"` */
export interface Import {
  readonly name: string;
  readonly module: string;
}

/** Generated code sits in the user's scope, where a model may well be called `Map` or `Set`. */
const GLOBALS =
  /\b(?:Array|ArrayBuffer|BigInt|Blob|Boolean|Buffer|Date|File|Map|Math|Number|Object|RegExp|Set|String|parseFloat|parseInt|\w+\d(?:Clamped)?Array)(?=[.(]| ?[)&|;?])/g;

/** Collects the declarations of one migrator's generated code, each once. */
export class Output {
  private readonly imports = new Map<string, Import>();
  private readonly helpers = new Map<string, Code>();
  private readonly names = new Map<string, Map<unknown, Code>>();
  private readonly pending: (() => void)[] = [];
  private readonly declarations: Code[] = [];

  constructor(readonly options: EmitOptions) {}

  /** The name of the declaration for `key`. It is written later, so that it may refer to itself. */
  declare(prefix: string, key: unknown, write: (name: Code) => Code): Code {
    const names = this.names.get(prefix) ?? new Map<unknown, Code>();
    this.names.set(prefix, names);
    if (!names.has(key)) {
      const name = Code.trusted(`${prefix}${names.size}`);
      names.set(key, name);
      this.pending.push(() => this.declarations.push(write(name)));
    }
    return names.get(key)!;
  }

  /** An export of `instar/runtime`, read from the import. */
  imported(name: keyof typeof runtime): Code {
    return this.member({ name: this.options.namespace, module: "instar/runtime" }, name);
  }

  /** The same, as a local: reading a CommonJS export each time would cost a getter's call. */
  helper(name: keyof typeof runtime): Code {
    this.helpers.set(name, this.imported(name));
    return Code.trusted(name);
  }

  readonly tagHelper = (name: string): string => {
    const from = { name: `${this.options.namespace}_tags`, module: "instar/runtime/tags" };
    this.helpers.set(name, this.member(from, name));
    return name;
  };

  private member(from: Import, name: string): Code {
    this.imports.set(from.module, from);
    return Code.trusted(`${from.name}.${name}`);
  }

  /** Reads a property as data: `toString` and the like count only if they are the value's own. */
  access(object: Code, key: string): Code {
    return key in Object.prototype
      ? code`${this.helper("read")}(${object}, ${quote(key)})`
      : code`${object}[${quote(key)}]`;
  }

  /** As `access`, for a path on which anything after `object` may be missing. */
  accessPath(object: Code, keys: readonly string[]): Code {
    return keys.reduce(
      (holder, key, i) => this.access(i > 0 ? code`Object(${holder})` : holder, key),
      object,
    );
  }

  /** A shallow copy in which `__proto__` stays an ordinary key. */
  copy(object: Code): Code {
    return this.options.nativeSpread
      ? code`{ ...${object} }`
      : code`${this.helper("copy")}(${object})`;
  }

  /** Writes what has been declared so far, and all that it needs. */
  flush(): void {
    for (const write of this.pending) write();
    this.pending.length = 0;
  }

  /** All declarations, then `last`. */
  finish(last: Code, first?: Code): { body: Code; imports: Import[] } {
    this.flush();
    const main = code`${[first, this.declarations, last]}`;
    const used = main.text.replace(/"(?:[^"\\\n]|\\.)*"/g, "").match(GLOBALS) ?? [];
    const globals = [...new Set(used)].sort().join(", ");
    const helpers = [...this.helpers].map(
      ([name, source]) => code`const ${Code.trusted(name)} = ${source};`,
    );
    return {
      body: code`${[globals !== "" && Code.trusted(`const { ${globals} } = globalThis;`), helpers, main]}`,
      imports: [...this.imports.values()],
    };
  }
}
