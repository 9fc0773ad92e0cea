/** Whether `text` can be cut at `texts` so that each hole between them passes its test. */
export function fitsTemplate(
  text: string,
  texts: readonly string[],
  holes: readonly ((hole: string) => boolean)[],
): boolean {
  if (!text.startsWith(texts[0]!)) return false;
  // Keeping only where each hole may start, not how it got there, avoids exponential backtracking.
  let starts = [texts[0]!.length];
  for (const [index, fits] of holes.entries()) {
    const after = texts[index + 1]!;
    const lastEnd = text.length - after.length;
    const next: number[] = [];
    for (let end = index === holes.length - 1 ? lastEnd : 0; end <= lastEnd; end++) {
      const fitsFrom = (start: number): boolean => start <= end && fits(text.slice(start, end));
      if (text.startsWith(after, end) && starts.some(fitsFrom)) next.push(end + after.length);
    }
    starts = next;
  }
  return starts.length > 0;
}
