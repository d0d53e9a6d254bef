// A script of its own in the editor, since an old browser stops at the syntax of the others.
import { isTooOld, TOO_OLD } from "../../face/old-browser";

declare const RED: { notify(text: string, options: { type: string; timeout: number }): void };

if (isTooOld) RED.notify(TOO_OLD, { type: "warning", timeout: 60_000 });
