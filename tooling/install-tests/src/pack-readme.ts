/** The first JavaScript or TypeScript block of a README. */
export function firstExample(readme: string): string {
  const example = /^```(?:js|ts)\n(.*?)^```$/ms.exec(readme)?.[1];
  if (!example) throw new Error("The README has no js or ts block.");
  return example;
}

/** The libraries that solve one field's problems, and are the command's plugins. */
export const domains = ["model", "sequential", "finance", "reliability", "bootstrap", "bayes"];
