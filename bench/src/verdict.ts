export interface Verdict {
  check: string;
  measured: string;
  target: string;
  met: boolean;
}

function times(ratio: number, detail?: string): string {
  return `${ratio.toFixed(2)}x${detail ? ` (${detail})` : ''}`;
}

export function atLeast(check: string, ratio: number, target: number, detail?: string): Verdict {
  return { check, measured: times(ratio, detail), target: `at least ${target}x`, met: ratio >= target };
}

export function atMost(check: string, ratio: number, target: number, detail?: string): Verdict {
  return { check, measured: times(ratio, detail), target: `at most ${target}x`, met: ratio <= target };
}

export function below(check: string, amount: number, target: number, unit: string): Verdict {
  return {
    check,
    measured: `${amount.toFixed(amount < 100 ? 1 : 0)} ${unit}`,
    target: `below ${target} ${unit}`,
    met: amount < target,
  };
}
