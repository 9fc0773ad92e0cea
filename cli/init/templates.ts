import type ts from "typescript";

const MODELS = `// Run \`instar lock\` when you release. After that, edit a latest version and run \`instar bump\`.

export interface AddressV1 extends Version<"Address", "1.0.0"> {
  street: string;
}

export interface AddressV2 extends Version<"Address", "2.0.0"> {
  street: string;
  postalCode: string;
}

export interface UserV1 extends Version<"User", "1.0.0"> {
  name: string;
  address: AddressV1;
}

export interface UserV2 extends Version<"User", "2.0.0"> {
  name: string;
  home: AddressV2;
}

type Models = AddressV1 | AddressV2 | UserV1 | UserV2;`;

const STEPS = `{
  Address: { "1.0.0 -> 2.0.0": (address) => ({ ...address, postalCode: "00000" }) },
  // This step only moves the address. instar then runs the Address step on it.
  User: { "1.0.0 -> 2.0.0": ({ address, ...user }) => ({ ...user, home: address }) },
}`;

/** `generated` is the module that exports `compiled`, in the setup that has one. */
export function modelsTemplate(generated: string | undefined, options: ts.CompilerOptions): string {
  const [imported, annotation] = options.isolatedDeclarations
    ? ["type Migrator, ", ': Migrator<Models, undefined, "Address" | "User">']
    : ["", ""];
  const given = generated ? `\n${`${STEPS},\n{ compiled },`.replace(/^/gm, "  ")}\n` : STEPS;
  return `import { createMigrator, ${imported}type Version } from "instar";
${generated ? `import { compiled } from ${JSON.stringify(generated)};\n` : ""}
${MODELS}

export const migrator${annotation} = createMigrator<Models>(${given});
`;
}

export function mainTemplate(models: string, { lib, types }: ts.CompilerOptions): string {
  const hasConsole = !lib || lib.includes("lib.dom.d.ts") || types?.includes("node");
  return `import { migrator } from ${JSON.stringify(models)};
${hasConsole ? "" : "\ndeclare const console: { log(value: unknown): void };\n"}
const stored = '{ "name": "Ada", "address": { "street": "1 Main St" } }';
console.log(migrator.User.migrate(JSON.parse(stored), { from: "1.0.0" }));
`;
}

export function testTemplate(models: string): string {
  return `import { checkMigrations } from "instar/testing";
import { migrator } from ${JSON.stringify(models)};

// Runs every step on data generated from the types, and throws if one fails.
checkMigrations(migrator).assertAllPassed();
`;
}

export function configTemplate(hasSourcesOutsideSrc: boolean): string {
  const compilerOptions = {
    target: "es2022",
    module: "nodenext",
    strict: true,
    skipLibCheck: true,
    rootDir: hasSourcesOutsideSrc ? "." : "src",
    outDir: "dist",
  };
  const include = hasSourcesOutsideSrc ? undefined : ["src"];
  return `${JSON.stringify({ compilerOptions, include }, undefined, 2)}\n`;
}
