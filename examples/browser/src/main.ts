import type { Task } from "./models.js";
import type { Problem } from "./storage.js";
import { addTask, board, health, setShow, setStatus } from "./store.js";

const ADVICE: Record<Problem["kind"], string> = {
  corrupt: "Your saved tasks could not be read. They have been left as they are.",
  newer:
    "Your tasks were saved by a newer release, and have been left as they are. Reload to update.",
  unavailable: "This browser does not let the page use its storage.",
  conflict: "Another tab changed your tasks, so your last change was not saved. Reload to go on.",
  unsaved:
    "Your latest changes could not be saved. They will be lost if you leave, or edit in another tab.",
};

const find = <Found extends HTMLElement>(selector: string): Found =>
  document.querySelector<Found>(selector)!;

const title = find<HTMLInputElement>("#title");
const onlyOpen = find<HTMLInputElement>("#only-open");

find("form").addEventListener("submit", (event) => {
  event.preventDefault();
  addTask(title.value);
  title.value = "";
});
onlyOpen.addEventListener("change", () => setShow(onlyOpen.checked ? "open" : "all"));

board.subscribe(render);
health.subscribe(render);
render();

function render(): void {
  const { problem } = health.getState();
  find("#problem").hidden = !problem;
  find("#advice").textContent = problem ? ADVICE[problem.kind] : "";
  find("#detail").textContent = problem?.detail ?? "";
  // Invite no edits that cannot be saved. After a failed save, the next may succeed.
  find("main").hidden = problem !== undefined && problem.kind !== "unsaved";

  const { tasks, show } = board.getState();
  const shown = tasks.filter(({ status }) => show === "all" || status === "open");
  find("ul").replaceChildren(...shown.map(renderTask));
  onlyOpen.checked = show === "open";
}

function renderTask(task: Task): HTMLElement {
  const box = document.createElement("input");
  box.type = "checkbox";
  box.checked = task.status === "done";
  box.addEventListener("change", () => setStatus(task, box.checked ? "done" : "open"));

  const label = document.createElement("label");
  label.append(box, " ", task.title);
  if (task.addedAt) label.title = `Added ${task.addedAt.toLocaleString()}`;
  const item = document.createElement("li");
  item.append(label);
  return item;
}
