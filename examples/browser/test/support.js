import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { build, preview } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));
const site = mkdtempSync(path.join(tmpdir(), "instar-site-"));
let server, browser;

// One origin, and so one localStorage, serves the app at / and its first release at /release-1/.
before(async () => {
  await build({ root, logLevel: "warn", build: { outDir: site, emptyOutDir: true } });
  await build({
    root: path.join(root, "test/release-1"),
    base: "./",
    logLevel: "warn",
    build: { outDir: path.join(site, "release-1"), emptyOutDir: true },
  });
  server = await preview({
    configFile: false,
    build: { outDir: site },
    preview: { host: "127.0.0.1", port: 0 },
  });
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
});

after(async () => {
  await browser?.close();
  await server?.close();
  rmSync(site, { recursive: true });
});

/** A new browser profile for the test `t`, which fails if a page throws. */
export async function openProfile(t) {
  const context = await browser.newContext({
    baseURL: server.resolvedUrls.local[0],
    viewport: { width: 640, height: 360 },
  });
  const thrown = [];
  context.on("weberror", (event) => thrown.push(event.error()));
  t.after(async () => {
    await context.close();
    if (thrown.length > 0) throw thrown[0];
  });
  return {
    context,
    async open(url) {
      const page = await context.newPage();
      await page.goto(url);
      return page;
    },
  };
}

export async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await page.screenshot({ path: path.join(folder, `${name}.png`) });
}

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)),
  );
  const found = process.env.CHROMIUM || onPath.find((file) => existsSync(file));
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return found;
}
