export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** Prints Markdown, ready for docs/performance.md. */
export function table(head, rows) {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}

/** Three significant digits. */
export function short(number) {
  return Number(number.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 3 });
}
