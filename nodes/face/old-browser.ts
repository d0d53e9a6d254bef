// This runs in browsers that can run nothing else of ours, so it must stay this plain.

/** The build fills it in from package.json. */
declare const OLDEST_BROWSERS: string;

/** What to tell the user of a browser that is too old. `Object.hasOwn` came shortly before the oldest that work. */
export const OLD_BROWSER_NOTICE =
  "hasOwn" in Object
    ? undefined
    : `This browser is too old for the radio. It needs ${OLDEST_BROWSERS}, or later.`;
