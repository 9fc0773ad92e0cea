import type { Settings } from "./settings.js";
import { loadSettings, saveSettings } from "./store.js";

function withOpened(settings: Settings, path: string): Settings {
  const known = settings.recentProjects.find((project) => project.path === path);
  const others = settings.recentProjects.filter((project) => project !== known);
  const opened = { pinned: false, ...known, path, openedAt: new Date() };
  return { ...settings, recentProjects: [opened, ...others] };
}

function show({ appearance, recentProjects }: Settings): void {
  console.log(`Theme ${appearance.theme}, font size ${appearance.fontSize}`);
  for (const { path, openedAt } of recentProjects) {
    console.log(`${openedAt.toISOString().slice(0, 10)} ${path}`);
  }
}

const [file, project] = process.argv.slice(2);
if (!file) {
  console.error("Usage: npm run example:settings -- FILE [PROJECT_TO_OPEN]");
  process.exit(2);
}

try {
  let settings = loadSettings(file);
  if (project) {
    settings = withOpened(settings, project);
    saveSettings(file, settings);
  }
  show(settings);
} catch (error) {
  console.error(`${file}: ${(error as Error).message}`);
  process.exitCode = 1;
}
