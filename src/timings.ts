/** Milliseconds spent in each phase of a run. */
export class Timings {
  readonly phases: Record<string, number> = {};
  private current = { name: "start", since: 0 };

  constructor(private readonly announce: (phase: string) => void) {}

  begin(name: string, label?: string): void {
    const now = performance.now();
    this.phases[this.current.name] = Math.round((this.phases[this.current.name] ?? 0) + now - this.current.since);
    this.current = { name, since: now };
    if (label) this.announce(label);
  }
}
