import { persist } from "zustand/middleware";
import { createStore } from "zustand/vanilla";
import { migrator, type Board, type Task } from "./models.js";
import { migratingStorage, type Problem } from "./storage.js";

const KEY = "tasks";
const EMPTY: Board = { tasks: [], show: "all" };

/** Apart from the board, since each change to that is saved. */
export const health = createStore<{ problem?: Problem }>(() => ({}));

export const board = createStore<Board>()(
  persist(() => EMPTY, {
    name: KEY,
    ...migratingStorage(migrator.Board, (problem) => health.setState({ problem })),
    // The default would mix this tab's state into what another tab saved or cleared.
    merge: (saved) => (saved as Board | undefined) ?? EMPTY,
  }),
);

// Follow other tabs, which may run another release. The key is null when storage is cleared.
addEventListener("storage", ({ key }) => {
  if (key === KEY || key === null) void board.persist.rehydrate();
});

export function addTask(title: string): void {
  const task: Task = { title, status: "open", addedAt: new Date() };
  board.setState(({ tasks }) => ({ tasks: [...tasks, task] }));
}

export function setStatus(task: Task, status: Task["status"]): void {
  board.setState(({ tasks }) => ({
    tasks: tasks.map((other) => (other === task ? { ...task, status } : other)),
  }));
}

export function setShow(show: Board["show"]): void {
  board.setState({ show });
}
