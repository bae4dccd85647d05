function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1]! + Number(a[row - 1] !== b[column - 1]);
      current.push(Math.min(above[column]! + 1, current[column - 1]! + 1, replaced));
    }
    above = current;
  }
  return above[b.length]!;
}

/** " Did you mean X?" for the candidate that is nearest to a mistyped word, or "" if none is near. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const typed = word.toLowerCase().slice(0, 100);
  const distanceTo = (candidate: string): number =>
    typed.length > 3 && (candidate.startsWith(typed) || typed.startsWith(candidate))
      ? 1
      : editDistance(typed, candidate.toLowerCase());
  const [nearest] = [...candidates].sort((a, b) => distanceTo(a) - distanceTo(b));
  return nearest !== undefined && distanceTo(nearest) <= Math.max(2, typed.length / 3)
    ? ` Did you mean ${nearest}?`
    : "";
}
