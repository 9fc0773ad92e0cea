import { createMetrics, createMigrator, type Path, type StepMetrics } from "instar";
import { expectError, expectType } from "tsd";
import { Note, type Notes } from "./models.js";

createMigrator<Notes>({ Note }, { unknownKeys: "strip" });
expectError(createMigrator<Notes>({ Note }, { unknownKeys: "drop" }));

createMigrator<Notes>({ Note }, { detect: { Note: (data) => (data.v ? "2.0.0" : undefined) } });
expectError(createMigrator<Notes>({ Note }, { detect: { Note: () => "3.0.0" } }));
expectError(createMigrator<Notes>({ Note }, { detect: { Nite: () => undefined } }));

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
