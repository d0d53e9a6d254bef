import { Fault, messageOf } from "../../src/errors";
import type { Connector } from "../../src/link/link";
import { Radio } from "../../src/radio/radio";
import { type Fields, wordOf } from "../shared/values";

/** The methods that change nothing. */
const HARMLESS: readonly PropertyKey[] = ["constructor", "settled", "selfTest", "close"];

/**
 * For settings that cannot work: a radio that stays in a fault and says why. It has no memory to keep a command in,
 * so it refuses even those that a radio in any other fault accepts.
 */
export function unusableRadio(dialog: Fields, error: unknown): Radio {
  const fault = new Fault("bus", `${messageOf(error)} Correct that in the radio's settings, and deploy.`);
  const refuse = (): Promise<never> => Promise.reject(fault);
  const nowhere: Connector = {
    simulated: wordOf(dialog.connection) === "simulator",
    open: refuse,
    release: () => undefined,
  };
  const radio = new Radio(nowhere, { wheel: wordOf(dialog.wheel) === "none" ? "none" : undefined });
  return new Proxy(radio, {
    get(target, key): unknown {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== "function") return member;
      return Object.hasOwn(Radio.prototype, key) && !HARMLESS.includes(key) ? refuse : member.bind(target);
    },
  });
}
