import type { Estimate, Result, Verdict } from "@is/core";
import { markup, type Markup } from "./html.js";
import { groupWarnings } from "./warning-groups.js";
import { explainGain, formatError, formatReference, roundEstimate, VERDICTS } from "./wording.js";

type Named = readonly [name: string, estimate: Estimate];

function verdicts(estimates: readonly Named[]): Markup[] {
  const worstFirst = (Object.keys(VERDICTS) as Verdict[]).reverse();
  return worstFirst.flatMap((verdict) => {
    const count = estimates.filter(([, estimate]) => estimate.verdict === verdict).length;
    const { colour, meaning } = VERDICTS[verdict];
    const scope = estimates.length > 1 && ` for ${count} of ${estimates.length} estimates`;
    return count === 0
      ? []
      : markup`<p class="verdict ${colour}">The verdict is <b>${verdict}</b>${scope}: ${meaning}.</p>`;
  });
}

function sentences(named: Named): Markup {
  const [name, estimate] = named;
  const { value, interval } = roundEstimate(estimate);
  const { reference, gain } = estimate;
  const error = formatError(estimate);
  const range = interval === "exact" ? "The value is exact" : `The 95% interval is ${interval}`;
  return markup`<p class="answer">${name}: <b>${value}</b></p>
<p>${range}${error && `, and the standard error is ${error}`}.</p>
${verdicts([named])}
${reference && markup`<p>For comparison, ${reference.label}: ${formatReference(reference.value, estimate)}.</p>`}
${!!gain && markup`<p>Gain: ${explainGain(gain)}.</p>`}`;
}

function table(estimates: readonly Named[]): Markup {
  const compares = estimates.some(([, { reference }]) => reference);
  const rows = estimates.map(([name, estimate]) => {
    const { value, interval } = roundEstimate(estimate);
    const { reference, verdict } = estimate;
    const beside =
      reference && `${formatReference(reference.value, estimate)} (${reference.label})`;
    return markup`<tr><th scope="row">${name}</th><td><b>${value}</b></td><td>${interval}</td>
<td>${formatError(estimate) ?? "-"}</td>${compares && markup`<td class="prose">${beside ?? "-"}</td>`}
<td class="${VERDICTS[verdict].colour}">${verdict}</td></tr>`;
  });
  return markup`${verdicts(estimates)}<div class="scroll"><table><thead><tr><th>Estimate</th><th>Value</th>
<th>95% interval (simulation)</th><th>Standard error</th>${compares && markup`<th>For comparison</th>`}
<th>Verdict</th></tr></thead><tbody>${rows}</tbody></table></div>`;
}

function warnings(estimates: readonly Named[]): Markup[] {
  return groupWarnings(estimates).map(({ message, names, likewise }) => {
    const scope = names.length < estimates.length && ` (${names.join(", ")})`;
    const others = likewise.length > 0 && ` Likewise ${likewise.join(", ")}.`;
    return markup`<p><b>Warning</b>${scope}: ${message}${others}</p>`;
  });
}

/** The answer and the verdict: sentences for one estimate, and a table for several. */
export function answer(result: Result): Markup {
  const estimates = Object.entries(result.estimates);
  const isCutShort = result.details.stopped === "interrupted";
  return markup`${estimates.length === 1 ? sentences(estimates[0]) : table(estimates)}
${isCutShort && markup`<p><b>The run was interrupted.</b> This is the estimate so far, and a full run will go further.</p>`}
${warnings(estimates)}${result.notes?.map((note) => markup`<p class="quiet">${note}</p>`)}`;
}
