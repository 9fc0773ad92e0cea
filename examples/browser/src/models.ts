import { createMigrator, type Version } from "instar";

interface TaskV1 extends Version<"Task", "1.0.0"> {
  text: string;
  done: boolean;
}

interface TaskV2 extends Version<"Task", "2.0.0"> {
  title: string;
  status: "open" | "done";
  addedAt?: Date;
}

interface BoardV1 extends Version<"Board", "1.0.0"> {
  todos: TaskV1[];
  hideDone: boolean;
}

interface BoardV2 extends Version<"Board", "2.0.0"> {
  tasks: TaskV2[];
  hideDone: boolean;
}

interface BoardV3 extends Version<"Board", "3.0.0"> {
  tasks: TaskV2[];
  show: "all" | "open";
}

export type Task = TaskV2;
export type Board = BoardV3;

export const migrator = createMigrator<TaskV1 | TaskV2 | BoardV1 | BoardV2 | BoardV3>({
  Task: {
    "1.0.0 -> 2.0.0": ({ text, done, ...task }) => ({
      ...task,
      title: text,
      status: done ? "done" : "open",
    }),
  },
  Board: {
    // The step only moves the old tasks. instar migrates each of them.
    "1.0.0 -> 2.0.0": ({ todos, ...board }) => ({ ...board, tasks: todos }),
    "2.0.0 -> 3.0.0": ({ hideDone, ...board }) => ({ ...board, show: hideDone ? "open" : "all" }),
  },
});
