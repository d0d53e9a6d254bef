import { Fault, messageOf } from "../../errors";
import { ALARM_WAIT_MINUTES, endOfPhase, enterPhase, startAlarm, tuneToStation } from "../../wanted/alarm";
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
    return waitFor(control, alarm, isFault);
  },

  async snoozed(control, alarm) {
    const endsAt = endOfPhase(alarm);
    if (control.now() < endsAt) return waitFor(control, alarm, () => false);
    return control.submit({ kind: "alarm", change: startAlarm(alarm.options, endsAt) });
  },
};

/** Runs the alarm that the wanted state has after this change, until it has none. */
export function alarming(change: Change): Job<void> {
  return {
    request: () => ({ kind: "alarm", change }),
    stoppedBy: ["alarm"],
    isUrgent: true,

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
  try {
    if (station !== undefined) await submit({ kind: "tune", change: tuneToStation(station) });
  } catch (error) {
    if (error instanceof Fault || !lease.active) return;
    reporter.emit("warning", `The alarm plays the last station, not its own. ${messageOf(error)}`);
  }
  if (!lease.active) return;
  const { alarm } = (await submit({ kind: "setting", change: enterPhase("ringing", now()) })).wanted.timers;
  if (alarm) fadeIn(control, alarm);
}

/** An ordinary fade, so another volume or "off" ends it, and another station does not. */
function fadeIn({ lease, now, queue, start }: JobControl, { options, since }: Alarm): void {
  if (!lease.active || !queue.forecast().timers.fadesIn) return;
  const seconds = options.seconds - (now() - since) / 1000;
  start({ ...fading(noChange, Math.max(seconds, 0)), isUrgent: true });
}

/** Also ends with the phase, and when a request has changed the alarm. */
function waitFor(control: JobControl, alarm: Alarm, test: (status: Status) => boolean): Promise<boolean> {
  const { lease, until, queue, status, now } = control;
  const isOver = (): boolean => !lease.active || queue.agreed.timers.alarm !== alarm || test(status());
  return until(isOver, endOfPhase(alarm) - now());
}

function isFault({ state }: Status): boolean {
  return state === "fault";
}
