// The library's messages, for someone who has no command line.

const FLAG = String.raw`(?<![\w'-])--[a-z]`;
// Such as "To read it: --sheet.", and "…: correct it, or add --means …".
const ADVICE_SENTENCE = new RegExp(String.raw` (?:To|If|Use|Give) (?:(?!\. ).)*?${FLAG}.*?(?:\.(?= [A-Z])|$)`, "gm");
const ADVICE_CLAUSE = new RegExp(
  String.raw`(?:; to [\w ]+: |, (?:or|as) (?:add )?|[:;] (?:if|for|add|see|try|name)\b[\w ,]*)${FLAG}.*?(?=\.(?: [A-Z]|$)|$)`,
  "gm",
);

/**
 * The text without its advice on which flag to give, since the page has a control for each. Any other flag
 * becomes plain words.
 * @param {string} text
 */
export function withoutFlags(text) {
  return text
    .replace(ADVICE_SENTENCE, "")
    .replace(ADVICE_CLAUSE, "")
    .replace(new RegExp(`${FLAG}[a-z-]*`, "g"), (flag) => flag.slice(2).replaceAll("-", " "));
}
