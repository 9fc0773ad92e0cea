/** Remembers what the disk answered, to tell later whether it still would. */
export class Observations {
  private readonly checks = new Map<string, () => boolean>();

  /** `ask`, with each of its answers remembered. */
  of<Args extends unknown[], Answer>(
    name: string,
    ask: (...args: Args) => Answer,
  ): (...args: Args) => Answer {
    return (...args) => {
      const answer = ask(...args);
      const key = JSON.stringify([name, args]);
      const text = String(answer);
      if (!this.checks.has(key)) this.checks.set(key, () => String(ask(...args)) === text);
      return answer;
    };
  }

  stillHold(): boolean {
    return [...this.checks.values()].every((check) => check());
  }
}
