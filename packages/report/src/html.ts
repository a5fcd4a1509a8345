/** Markup that is safe to put in a page as it is. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | false | undefined | readonly Part[];

/** Writes out the characters that are invisible or that reorder the text around them. */
export const visible = (text: string): string =>
  text.replace(
    /(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (typeof part === "string")
    return visible(part).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
  return part ? part.map(sourceOf).join("") : "";
}

/** A template in which every string is text. Only `Markup` goes in unescaped. */
export const markup = (fixed: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(fixed.map((piece, i) => piece + sourceOf(parts[i])).join(""));
