import { ACCESS_METHODS, AMP_LEVELS, BUSES } from "../../../src/link/wiring";
import { DEEMPHASES, STEREO_THRESHOLDS } from "../../../src/protocol/bands";
import { type Part, PARTS } from "../../../src/protocol/parts";
import { WHEEL_CURVES } from "../../../src/simulator/options";
import { hasWheel } from "../../../src/wanted/no-wheel";
import { RESUMES, WHEELS } from "../../../src/wanted/options";
import { bandChoices, checkBand } from "../../shared/editor/bands";
import { type Choice, type Context, type Field, type FieldTable, worded } from "../../shared/editor/field";
import { nodes, t } from "../../shared/editor/red";
import { textOf } from "../../shared/editor/stored";
import { isVariable, type Reader } from "../../shared/values";
import { DEFAULTS, type FieldName } from "../defaults";
import {
  BAND_SELECTS,
  CLOCKS,
  CONNECTIONS,
  HARDWARE_READERS,
  RADIO_READERS,
  readClockHz,
  SIMULATOR_READERS,
} from "../settings";
import { customBands } from "./custom-bands";
import { pinField } from "./pins";
import { presets, presetsReceipt } from "./presets/field";
import { isSetTo } from "./profile";
import { checkFrequency, reachHint, reachWarning } from "./reach";
import { byRegion, region } from "./region";

type Condition = (context: Context) => boolean;

const mayBeHardware: Condition = ({ radio }) => radio.simulated !== true;
const mayBeSimulated: Condition = ({ radio }) => radio.simulated !== false;
const withWheel: Condition = ({ radio }) => hasWheel(radio);

/** Also true where a variable decides. */
function mayBe(key: FieldName, word: string): Condition {
  return ({ fields }) => isSetTo(textOf(fields[key]) || DEFAULTS[key], word) !== false;
}

function mayDifferFrom(key: FieldName, word: string): Condition {
  return ({ fields }) => isSetTo(textOf(fields[key]) || DEFAULTS[key], word) !== true;
}

/** Asks for a field for each of the runtime's readers, and checks it with that reader unless it has a check of its own. */
function readBy<Key extends FieldName>(
  readers: Readonly<Record<Key, Reader<unknown>>>,
  fields: Readonly<Record<NoInfer<Key>, Field>>,
  applies?: Condition,
): FieldTable {
  return Object.fromEntries(
    Object.entries<Field>(fields).map(([key, field]) => [
      key,
      { default: DEFAULTS[key as Key], check: readers[key as Key], applies, ...field },
    ]),
  );
}

function partChoice({ name, modes, stereo }: Part): Choice {
  return { value: name, label: t(stereo ? "part.stereo" : "part.mono", { name, modes: modes.join(", ") }) };
}

const SAMPLE_TRAITS = { stationDelayMs: 80, readingSnaps: true, lateCts: true };

function traitChoices(): Choice[] {
  return Object.entries(SAMPLE_TRAITS).map(([trait, value]) => ({
    value: JSON.stringify({ [trait]: value }),
    label: t(`fields.simTraits.choices.${trait}`),
  }));
}

function simulatorNodesWarning({ fields, radio }: Context): string | undefined {
  if (radio.simulated !== false) return undefined;
  const count = nodes
    .filterNodes({ type: "si48xx-simulator" })
    .filter((node) => node.radio === fields.id && !node.d).length;
  return count > 0 ? t("warnings.simulatorNodes", { number: count }) : undefined;
}

const yesOrNo = (key: FieldName): Field => ({ choices: worded(key, [true, false]) });

const RADIO_FIELDS = readBy(RADIO_READERS, {
  connection: { choices: worded("connection", CONNECTIONS), warning: simulatorNodesWarning },
  part: { choices: () => Object.values(PARTS).map(partChoice) },
  wheel: { choices: worded("wheel", WHEELS), hint: reachHint, warning: reachWarning },
  region,
  bus: { initial: "auto", choices: worded("bus", BUSES) },
  irqPin: { ...pinField("irqPin"), choices: worded("irqPin", [27, "none"]) },
  ampPin: { ...pinField("ampPin"), choices: worded("ampPin", ["none", 22]) },
  autoStart: yesOrNo("autoStart"),
  band: { ...byRegion("band", bandChoices), check: checkBand },
  frequency: { check: checkFrequency },
  volume: {},
  maxVolume: {},
  resume: { initial: "always", choices: worded("resume", RESUMES) },
  deemphasis: byRegion("deemphasis", worded("deemphasis", DEEMPHASES)),
  stereoThreshold: {
    choices: worded("stereoThreshold", STEREO_THRESHOLDS),
    matters: ({ radio }) => radio.part.stereo,
  },
  clock: { choices: worded("clock", CLOCKS) },
  idleCheck: {},
  customBands,
});

const HARDWARE_FIELDS = readBy(
  HARDWARE_READERS,
  {
    access: { choices: worded("access", ACCESS_METHODS), matters: mayDifferFrom("bus", "pins") },
    i2cBus: { matters: mayDifferFrom("bus", "pins") },
    sdaPin: { ...pinField("sdaPin"), matters: mayBe("bus", "pins") },
    sclPin: { ...pinField("sclPin"), matters: mayBe("bus", "pins") },
    resetPin: pinField("resetPin"),
    ampActive: { choices: worded("ampActive", AMP_LEVELS), matters: mayDifferFrom("ampPin", "none") },
    gpioChip: {},
  },
  mayBeHardware,
);

const SIMULATOR_FIELDS = readBy(
  SIMULATOR_READERS,
  {
    simStations: {},
    simBandSelect: { choices: worded("simBandSelect", BAND_SELECTS) },
    simDefaultsOnly: yesOrNo("simDefaultsOnly"),
    simWheelCurve: { choices: worded("simWheelCurve", WHEEL_CURVES), matters: withWheel },
    simDeadEnds: { matters: withWheel },
    simJitter: yesOrNo("simJitter"),
    simTraits: { choices: traitChoices },
  },
  mayBeSimulated,
);

export const FIELDS: FieldTable = {
  ...RADIO_FIELDS,
  presets,
  presetsReceipt,
  clockHz: {
    required: true,
    applies: mayBe("clock", "external"),
    check: (value, label, { fields }) =>
      (value === undefined && isVariable(fields.clock)) || readClockHz(value, label),
  },
  ...HARDWARE_FIELDS,
  ...SIMULATOR_FIELDS,
};
