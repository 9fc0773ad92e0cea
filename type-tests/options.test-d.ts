import { createMetrics, createMigrator, type Path, type StepMetrics } from "instar";
import { expectError, expectType } from "tsd";
import { Note, type Notes } from "./models.js";

createMigrator<Notes>({ Note }, { unknownKeys: "strip" });
expectError(createMigrator<Notes>({ Note }, { unknownKeys: "drop" }));

createMigrator<Notes>({ Note }, { detect: { Note: (data) => (data.v ? "2.0.0" : undefined) } });
expectError(createMigrator<Notes>({ Note }, { detect: { Note: () => "3.0.0" } }));
expectError(createMigrator<Notes>({ Note }, { detect: { Nite: () => undefined } }));

createMigrator<Notes>({ Note }, { checks: { Note: { "2.0.0": ({ v }) => v > 0 || "no" } } });
expectError(createMigrator<Notes>({ Note }, { checks: { Note: { "2.0.0": () => false } } }));
expectError(createMigrator<Notes>({ Note }, { checks: { Note: { "3.0.0": () => "no" } } }));

createMigrator<Notes>(
  { Note },
  { repair: { Note: (_, version) => expectType<"1.0.0" | "2.0.0">(version) } },
);
expectError(createMigrator<Notes>({ Note }, { repair: { Nite: () => 0 } }));

const metrics = createMetrics();
expectType<StepMetrics[]>(metrics.snapshot());
createMigrator<Notes, Date>(
  { Note },
  {
    hooks: [
      metrics,
      {
        after({ context, path, ms }) {
          expectType<[Date, Path, number]>([context, path, ms]);
        },
      },
    ],
  },
);
expectError(createMigrator<Notes>({ Note }, { hooks: { before: (event) => event.output } }));
