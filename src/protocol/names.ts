// The one place that compares words and names.

const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
/** A hyphen that starts a number is its sign, and stays. */
const SEPARATORS = /(?!^-\d)[\s_\p{Dash}]+/gu;
/** A space between two digits stays, so that "10 1" is not 101. */
const SPACES = /(\d (?=\d))| /g;
/** Most words are like this, and all their spellings are one. A message has hundreds compared. */
const PLAIN = /^[a-z\d]*$/i;

const asTyped = (text: string): string => text.trim().toLowerCase();

/** Lower case with single spaces, in one Unicode form: "９８ MHz" is "98 mhz". */
export function normalize(text: string): string {
  return asTyped(text.normalize("NFKC").replace(/\s+/g, " ").replace(INVISIBLE, ""));
}

const spaced = (text: string): string => normalize(text).replace(SEPARATORS, " ").trim();
const joined = (text: string): string => spaced(text).replace(SPACES, "$1");

/** From the closest match to the loosest. */
const SPELLINGS = [asTyped, normalize, spaced, joined].map(
  (spell) => (text: string) => (PLAIN.test(text) ? text.toLowerCase() : spell(text)),
);

/** Whether two names clash: they differ in nothing but case and outer spaces. To look a name up, use `findByName`. */
export function sameName(one: string, other: string): boolean {
  return asTyped(one) === asTyped(other);
}

function findClosest<Item>(
  items: readonly Item[],
  text: string,
  nameOf: (item: Item) => string,
): Item | undefined {
  for (const spell of SPELLINGS) {
    const wanted = spell(text);
    const found = wanted ? items.find((item) => spell(nameOf(item)) === wanted) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The closest match: "FM 1" finds "FM1", unless another item is called "FM 1". */
export function findByName<Item extends { readonly name: string }>(
  items: readonly Item[],
  name: string,
): Item | undefined {
  return findClosest(items, name, (item) => item.name);
}

/** The word as the list spells it. Case, spaces, hyphens, underscores and Unicode forms do not matter. */
export function findWord<Word extends string>(words: readonly Word[], text: string): Word | undefined {
  return words.find((word) => word === text) ?? findClosest(words, text, (word) => word);
}
