import { RadioError } from "../../errors";
import {
  ALARM_WAIT_MINUTES,
  endOfPhase,
  enterPhase,
  leaveAlarm,
  startAlarm,
  tuneToStation,
} from "../../wanted/alarm";
import { turnOff } from "../../wanted/power";
import { type Alarm, type Change, noChange } from "../../wanted/wanted";
import type { Status } from "../status";
import { fading } from "./fade";
import type { Job, JobControl } from "./job";

/** Does what is due in that phase, or waits until something is. */
type Turn = (control: JobControl, alarm: Alarm) => Promise<unknown>;

const TURNS: Readonly<Record<Alarm["phase"], Turn>> = {
  async due(control, alarm) {
    const { status, now, submit, reporter } = control;
    if (now() < endOfPhase(alarm))
      return status().playing ? ring(control, alarm) : waitFor(control, alarm, (state) => !isFault(state));
    reporter.emit(
      "warning",
      `The alarm was cancelled, because the radio did not work for ${ALARM_WAIT_MINUTES} minutes. Fix the radio's fault before the next alarm.`,
    );
    return submit({ kind: "off", change: turnOff });
  },

  async ringing(control, alarm) {
    const { status, now, submit } = control;
    if (isFault(status())) return submit({ kind: "setting", change: enterPhase("due", now()) });
    if (now() >= endOfPhase(alarm)) return submit({ kind: "off", change: turnOff });
    return watchStation(control, alarm);
  },

  async snoozed(control, alarm) {
    const endsAt = endOfPhase(alarm);
    if (control.now() < endsAt) return watchStation(control, alarm);
    return control.submit({ kind: "alarm", change: startAlarm(alarm.options, endsAt) });
  },
};

/** Runs the alarm that the wanted state has after this change, until it has none. */
export function alarming(change: Change): Job<void> {
  return {
    request: () => ({ kind: "alarm", change }),
    stoppedBy: ["alarm"],

    async run(control, { wanted }) {
      const { lease, queue, submit } = control;
      let { alarm } = wanted.timers;
      if (alarm?.phase === "ringing") fadeIn(control, alarm);
      while (lease.active && alarm) {
        // A waiting request of the user's that changes the alarm goes first.
        if (queue.forecast().timers.alarm === alarm) await TURNS[alarm.phase](control, alarm);
        await submit({ kind: "setting", change: noChange });
        ({ alarm } = queue.agreed.timers);
      }
    },
  };
}

async function ring(control: JobControl, { options: { station } }: Alarm): Promise<void> {
  const { lease, now, submit, reporter } = control;
  const tune = (change: Change): Promise<RadioError | undefined> =>
    submit({ kind: "tune", change }).then(
      () => undefined,
      (error: unknown) => {
        if (error instanceof RadioError && error.code !== "closed") return error;
        throw error;
      },
    );
  const mustStop = (error?: RadioError): boolean => error?.code === "fault" || !lease.active;
  const error = station === undefined ? undefined : await tune(tuneToStation(station));
  if (mustStop(error)) return;
  if (error) reporter.emit("warning", `The alarm plays the last station, not its own. ${error.message}`);
  // A tuning reads the chip, so an earlier turn of the wheel does not show later and end the alarm.
  if ((station === undefined || error) && mustStop(await tune(noChange))) return;
  const { alarm } = (await submit({ kind: "setting", change: enterPhase("ringing", now()) })).wanted.timers;
  if (alarm) fadeIn(control, alarm);
}

/** An ordinary fade, so a volume or "off" ends it, and another station does not. */
function fadeIn({ lease, now, queue, start }: JobControl, { options, since }: Alarm): void {
  const { fadeTo, volumeBefore } = queue.forecast().timers;
  if (!lease.active || fadeTo === null || volumeBefore === null) return;
  start(fading(noChange, Math.max(options.seconds - (now() - since) / 1000, 0)));
}

/** Waits until the radio's state changes. Another station ends the alarm. */
async function watchStation(control: JobControl, alarm: Alarm): Promise<void> {
  const { lease, queue, status, submit } = control;
  const start = status();
  // A move of the band switch shows as "starting", and the new frequency comes after that.
  const hasChanged = ({ state }: Status): boolean => state !== start.state && state !== "starting";
  await waitFor(control, alarm, (later) => hasChanged(later) || hasLeftStation(start, later));
  const isStillOn = lease.active && queue.forecast().timers.alarm === alarm;
  if (isStillOn && hasLeftStation(start, status())) await submit({ kind: "setting", change: leaveAlarm });
}

/** Also ends with the phase, and when a request has changed the alarm. */
function waitFor(control: JobControl, alarm: Alarm, test: (status: Status) => boolean): Promise<boolean> {
  const { until, queue, status, now } = control;
  return until(() => queue.agreed.timers.alarm !== alarm || test(status()), endOfPhase(alarm) - now());
}

function isFault({ state }: Status): boolean {
  return state === "fault";
}

/** By the wheel, the band switch or a seek. One channel off may be the wheel's jitter. */
function hasLeftStation(start: Status, { frequencyKHz, range }: Status): boolean {
  if (frequencyKHz === null || start.frequencyKHz === null) return false;
  return Math.abs(frequencyKHz - start.frequencyKHz) > (range?.spacingKHz ?? 0);
}
