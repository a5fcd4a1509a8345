// A spreadsheet runs text that begins with = + - or @, unless an apostrophe comes first. Text that
// already looks guarded gets one more apostrophe, so that removing one always restores it.
const RISKY = /^'*(?:[\t\r]|\s*[=+\-@])/;

export const guard = (text: string): string => (RISKY.test(text) ? `'${text}` : text);

export const unguard = (text: string): string =>
  text.startsWith("'") && RISKY.test(text) ? text.slice(1) : text;
