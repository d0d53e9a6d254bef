// A script of its own in the editor, since an old browser stops at the syntax of the others.
import { OLD_BROWSER_NOTICE } from "../../face/old-browser";

declare const RED: { notify(text: string, options: { type: string; timeout: number }): void };

if (OLD_BROWSER_NOTICE) RED.notify(OLD_BROWSER_NOTICE, { type: "warning", timeout: 60_000 });
