import { createMigrator, type Fields, type Latest, type tags, type Version } from "instar";

interface ProjectV1 extends Version<"Project", "1.0.0"> {
  path: string;
  /** @alias opened_at */
  openedAt: Date;
}

interface ProjectV2 extends Version<"Project", "2.0.0">, Fields<ProjectV1> {
  pinned: boolean;
}

/** The first release wrote no version, so a file without one is this. */
interface SettingsV1 extends Version<"Settings", "1.0.0"> {
  /** @alias dark_mode */
  darkMode?: boolean;
  /** @alias font_size */
  fontSize: FontSize;
  recent: ProjectV1[];
}

interface SettingsV2 extends Version<"Settings", "2.0.0"> {
  version: 2;
  theme: Theme;
  /** @alias font_size */
  fontSize: FontSize;
  recent: ProjectV1[];
}

interface SettingsV3 extends Version<"Settings", "3.0.0"> {
  version: 3;
  appearance: {
    theme: Theme;
    /** @alias font_size */
    fontSize: FontSize;
  };
  /** @alias recent_projects */
  recentProjects: ProjectV2[];
}

type Theme = "light" | "dark" | "system";
type FontSize = number & tags.Minimum<6> & tags.Maximum<72>;
type Models = ProjectV1 | ProjectV2 | SettingsV1 | SettingsV2 | SettingsV3;

/** The only version that the rest of the application sees. */
export type Settings = Latest<Models, "Settings">;

export const DEFAULTS: Settings = {
  version: 3,
  appearance: { theme: "system", fontSize: 14 },
  recentProjects: [],
};

export const migrator = createMigrator<Models>({
  Project: {
    "1.0.0 -> 2.0.0": (project) => ({ ...project, pinned: false }),
  },
  Settings: {
    "1.0.0 -> 2.0.0": ({ darkMode, ...settings }) => ({
      ...settings,
      version: 2,
      theme: darkMode === undefined ? "system" : darkMode ? "dark" : "light",
    }),
    // The projects move as they are; instar migrates each one.
    "2.0.0 -> 3.0.0": ({ theme, fontSize, recent, ...settings }) => ({
      ...settings,
      version: 3,
      appearance: { theme, fontSize },
      recentProjects: recent,
    }),
  },
});
