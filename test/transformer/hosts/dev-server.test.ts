import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { APP, EDITS, ZIPS, tsconfig } from "./app";
import { createFolder, require } from "./folder";

const SOON = { timeout: 60_000, interval: 100 };

async function serve(files, root = ".") {
  const folder = createFolder({ ...files, "tsconfig.json": tsconfig() });
  const server = await createServer({
    root: folder.at(root),
    configFile: false,
    logLevel: "silent",
    plugins: [require("instar/vite")()],
    server: { middlewareMode: true, ws: false },
    optimizeDeps: { noDiscovery: true },
    ssr: { external: ["instar"] },
  });
  onTestFinished(() => server.close());
  const load = () =>
    server.ssrLoadModule(folder.at("src/main.ts")).then(
      ({ zips }) => zips,
      ({ message }) => message,
    );
  expect(await load()).toEqual(ZIPS);
  const watched = () => server.watcher.getWatched()[folder.at("src")];
  await expect.poll(watched, SOON).toContain("address.ts");
  return { folder, server, load };
}

test("Vite's dev server follows every edit", async () => {
  const { folder, load } = await serve(APP);
  for (const { name, files, zips, error } of EDITS) {
    folder.write(files);
    await expect
      .poll(load, { ...SOON, message: name })
      .toEqual(zips ?? expect.stringContaining(error));
  }
});

test("it follows types that lie outside Vite's root", async () => {
  const { folder, load } = await serve({ ...APP, "web/index.html": "" }, "web");
  folder.write(EDITS[0].files);
  await expect.poll(load, SOON).toEqual(EDITS[0].zips);
});

test("it follows a new file that nothing imports", async () => {
  const { folder, load } = await serve(APP);
  folder.write({
    "src/more.ts": `export {}; declare module "./address.js" { interface AddressV2 { city: string } }`,
  });
  await expect.poll(load, SOON).toEqual(["refused", "refused", "refused"]);
});

test("it follows the lock file, from before there is one", async () => {
  const { folder, load } = await serve(APP);
  folder.write({ "instar.lock.json": "<<<<<<< ours" });
  await expect.poll(load, SOON).toEqual(expect.stringContaining("instar(lock_unreadable)"));
  folder.write({ "instar.lock.json": { format: 1, models: {} } });
  await expect.poll(load, SOON).toEqual(ZIPS);
});
