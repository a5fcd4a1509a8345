/** A boolean as a number. A margin is below 0 where its event holds. */
export function fromBoolean(value: boolean, isMargin = false): number {
  if (!isMargin) return Number(value);
  return value ? -1 : 1;
}
