// This runs in browsers that can run nothing else of ours, so it must stay this plain.

/** The build fills it in from package.json. */
declare const OLDEST_BROWSERS: string;

export const TOO_OLD = `This browser is too old for the radio. It needs ${OLDEST_BROWSERS}, or later.`;

/** These are the newest things that the face uses. */
export const isTooOld = !("hasOwn" in Object && "at" in Array.prototype && "HTMLDialogElement" in window);
