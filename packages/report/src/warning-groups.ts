import type { Estimate, Warning } from "@is/core";

/** One message, the estimates that it is about, and those with like evidence of their own. */
export interface WarningGroup {
  readonly message: string;
  readonly names: readonly string[];
  readonly likewise: readonly string[];
}

/** One message for each cause: symptoms are left out, and the gravest case of a code speaks for the rest. */
export function groupWarnings(
  estimates: readonly (readonly [name: string, estimate: Estimate])[],
): WarningGroup[] {
  const byCode = new Map<string, { name: string; warning: Warning; isGrave: boolean }[]>();
  for (const [name, { warnings }] of estimates)
    for (const warning of warnings) {
      if (warning.symptomOf) continue;
      const isGrave = warnings.some(
        (each) =>
          each.severity === "unreliable" && (each === warning || each.symptomOf === warning.code),
      );
      const cases = byCode.get(warning.code) ?? [];
      cases.push({ name, warning, isGrave });
      byCode.set(warning.code, cases);
    }
  return [...byCode.values()].flatMap((cases) => {
    const speaker = cases.find(({ isGrave }) => isGrave) ?? cases[0];
    // One estimate has a code twice only for separate reasons, such as two branches of an event.
    const messages = cases.flatMap(({ name, warning }) =>
      name === speaker.name ? [warning.message] : [],
    );
    const others = cases.filter(({ warning }) => !messages.includes(warning.message));
    return [...new Set(messages)].map((message, k) => ({
      message,
      names: [
        ...new Set(cases.flatMap((each) => (each.warning.message === message ? [each.name] : []))),
      ],
      likewise: k === 0 ? [...new Set(others.map(({ name }) => name))] : [],
    }));
  });
}
