import { execSync } from "node:child_process";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { APP, EDITS, ZIPS } from "../transformer/hosts/app";
import { shareInstall } from "./project";
import { eventually, recipe } from "./recipes";

const create = shareInstall(
  ...["next", "react", "react-dom", "typescript@5.9", "@types/react", "@types/node@20"],
  "playwright-core",
);

const withoutExtensions = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, text.replaceAll('.js"', '"')]),
  );

const FILES = {
  ...withoutExtensions(APP),
  "app/layout.tsx": `export default function Layout({ children }: { children: React.ReactNode }) {
    return <html><body>{children}</body></html>;
  }`,
  "app/page.tsx": `import { zips } from "../src/main";
    import { Client } from "./client";
    export default function Page() {
      return <><p id="server">{zips.join()}</p><Client /></>;
    }`,
  // An effect runs only in the browser.
  "app/client.tsx": `"use client";
    import { useEffect, useState } from "react";
    import { zips } from "../src/main";
    export function Client() {
      const [text, setText] = useState("");
      useEffect(() => setText(zips.join()), []);
      return <p id="client">{text}</p>;
    }`,
  "package.json": { dependencies: { instar: "*", next: "*" } },
  "tsconfig.json": {
    compilerOptions: { strict: true, module: "esnext", moduleResolution: "bundler", noEmit: true },
    include: ["app", "src"],
  },
  // The packages are installed one folder up.
  "next.config.mjs": `import path from "node:path";
    export default { turbopack: { root: path.resolve("..") }, outputFileTracingRoot: path.resolve("..") };`,
};

const NEXT = "../node_modules/.bin/next";

function createApp() {
  const project = create(FILES);
  project.run("../node_modules/.bin/instar init");
  return project;
}

/** Starts a server, and gives a function that says what its page shows on the server and the client. */
async function serve(project, command) {
  const output = project.start(`${NEXT} ${command} --hostname 127.0.0.1 --port 0`);
  await eventually(output).toMatch(/Ready in/);
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output());
  const { chromium } = createRequire(path.join(project.folder, "index.js"))("playwright-core");
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  return async function shown() {
    await page.goto(url, { timeout: 120_000 });
    await page.waitForSelector("#client:not(:empty)");
    return page.locator("#server, #client").allTextContents();
  };
}

const twice = (zips) => [zips.join(), zips.join()];

test.each(["--turbopack", "--webpack"])(
  "next dev %s follows an edit to a nested type",
  async (flag) => {
    const project = createApp();
    const shown = await serve(project, `dev ${flag}`);
    await eventually(shown).toEqual(twice(ZIPS));
    project.write(EDITS[0].files);
    await eventually(shown).toEqual(twice(EDITS[0].zips));
  },
);

test.each(["--turbopack", "--webpack"])("a warm next build %s follows one too", async (flag) => {
  const project = createApp();
  project.run(`${NEXT} build ${flag}`);
  expect(project.read(".next/server/app/index.html")).toContain(ZIPS.join());
  project.write(EDITS[0].files);
  project.run(`${NEXT} build ${flag}`);
  expect(await (await serve(project, "start"))()).toEqual(twice(EDITS[0].zips));
});

test("the recipe's config has a rule for each bundler", () => {
  const project = create({ "package.json": {}, ...recipe("next.config.mjs") });
  const script = `import("./next.config.mjs").then((m) => console.log(Object.keys(m.default).join()))`;
  expect(project.run(`node -e '${script}'`)).toBe("reactStrictMode,turbopack,webpack\n");
});
