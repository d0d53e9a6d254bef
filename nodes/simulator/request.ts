import { refusal } from "../../src/errors";
import { SIMULATED_FAULTS } from "../../src/simulator/options";
import type { Hand, Simulator } from "../../src/simulator/simulator";
import { isStatus, ownPart, readFields } from "../shared/objects";
import { asAmount, withoutSteps } from "../shared/steps";
import {
  asBoolean,
  cannotBe,
  cannotBePayload,
  type Fields,
  isFields,
  isTrigger,
  meaningOf,
  plain,
  readBand,
  type Reader,
  type Readers,
  wordReader,
} from "../shared/values";

/** How far "up" and "down" turn the wheel. */
const NUDGES = { up: "+1%", down: "-1%" };

/** A step starts at `position`, and stops at the ends. */
function wheelReader(position?: number): Reader<number> {
  return (value, name) => {
    const amount = asAmount(meaningOf(value, NUDGES) ?? value, "%");
    const travel = (amount?.number ?? NaN) / (amount?.isPercent ? 100 : 1);
    const from = amount?.isStep ? position : 0;
    if (from !== undefined && Math.abs(travel) <= 1) return Math.min(Math.max(from + travel, 0), 1);
    throw cannotBe(name, value, 'a number from 0 to 1, a percentage, or a step such as "+5%"');
  };
}

export const HAND_READERS: Readers<Hand> = {
  wheel: wheelReader(0),
  bandSwitch: withoutSteps(readBand),
  fault: (value, name) => (asBoolean(value) === false ? "none" : wordReader(SIMULATED_FAULTS)(value, name)),
};

function fieldsOf(value: unknown): Fields {
  if (isTrigger(value) || isStatus(value)) return {};
  return isFields(value) ? ownPart(value, Object.keys(HAND_READERS)) : { wheel: value };
}

/** `wheel` is where the wheel stands now. Without it, a step is refused. */
export function readHand(payload: unknown, dialog: Fields = {}, wheel?: number): Hand {
  const value = plain(payload);
  const hand = readFields(fieldsOf(value), { ...HAND_READERS, wheel: wheelReader(wheel) }, dialog);
  if (Object.keys(hand).length > 0) return hand;
  throw cannotBePayload(
    value,
    'a wheel position from 0 to 1, or an object with "wheel", "bandSwitch" or "fault"',
  );
}

export function requireSimulator(simulator: Simulator | null): Simulator {
  if (simulator) return simulator;
  throw refusal(
    'This radio is not a running simulator. With a real chip, delete the simulator node. Otherwise set the radio\'s connection to "simulator".',
  );
}
