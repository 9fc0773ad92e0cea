const COMMENTS_AND_SPACE = String.raw`(?:\s|//.*\n|//.*\r|/\*(?:[^*]|\*(?!/))*\*/)*`;

/** A file that starts so is surely a module. The names in a script are global. */
const STARTS_AS_MODULE = new RegExp(
  String.raw`^(?:#!.*\n)?${COMMENTS_AND_SPACE}(?:["']use \w+["'];?${COMMENTS_AND_SPACE})?` +
    String.raw`(?:export\s|import\s+(?:[{*"']|[\w$]+\s*[,{*]|[\w$]+\s+[\w$]))`,
);

/** Ways for a module to change what the types of another mean, and imports that are hard to see. */
const REACHES_OUT =
  /\bdeclare\b|\bas\s+namespace\b|<reference\b|@jsx|resolution-mode|\b(?:from|import|require)[\s(]*\/[/*]/;

const SPECIFIER = /\b(?:from|import|require)[\s(]*(["'`]).*?\1/g;

/**
 * The part of a source that can affect files that do not import it, found without a parser. For a
 * plain module that is its imports, which may bring in global types. In doubt, it is all the text.
 */
export function outlineOf(text: string): string {
  if (!STARTS_AS_MODULE.test(text) || REACHES_OUT.test(text)) return text;
  // An import that is commented out must count as a change, so each goes with what precedes it.
  const end = [...text.matchAll(SPECIFIER)].map((match) => match.index + match[0].length).at(-1);
  return `module\n${text.slice(0, end ?? 0)}`;
}
