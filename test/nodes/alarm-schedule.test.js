// The alarm's clock, on a fake date in real time zones.
const assert = require("node:assert/strict");
const { mock } = require("node:test");
const { AlarmClock } = require("../../dist/nodes/alarm/clock");
const { DAYS } = require("../../dist/nodes/alarm/contract");
const { nextRing, passTime } = require("../../dist/nodes/alarm/schedule");
const { fc, holds } = require("../support/property");

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const WEEKDAYS = DAYS.slice(0, 5);

const scheduleAt = (at, checkedMs, more) => ({
  ...{ at, days: DAYS, enabled: true, once: null, skipped: null, done: [], checkedMs },
  ...more,
});

describe("an alarm's clock", () => {
  const zoneBefore = process.env.TZ;
  afterEach(() => {
    mock.timers.reset();
    if (zoneBefore === undefined) delete process.env.TZ;
    else process.env.TZ = zoneBefore;
  });

  describe("in one week", () => {
    const shown = () => new Date().toString().replace(/ \w+ \d+ \d+ (\d\d:\d\d).*/, " $1");

    /** It starts on Monday at 22:00. */
    function start(more) {
      process.env.TZ = "Europe/Berlin";
      mock.timers.enable({ apis: ["Date", "setInterval"], now: new Date("2027-01-04T22:00").getTime() });
      const set = { rings: [], warnings: [], saves: 0 };
      const owner = {
        canRing: () => !set.isClosed,
        ring: () => set.rings.push(shown()),
        warn: (text) => set.warnings.push(text),
        save: async (schedule) => {
          set.saves += 1;
          set.saved = JSON.parse(JSON.stringify(schedule));
        },
        changed: () => undefined,
      };
      set.saved = scheduleAt("07:00", Date.now(), { days: WEEKDAYS, ...more });
      set.restart = (downMs = 0) => {
        set.clock?.stop();
        mock.timers.setTime(Date.now() + downMs);
        set.clock = new AlarmClock(set.saved, owner);
        set.clock.look();
      };
      set.pass = (ms) => {
        for (let passed = 0; passed < ms; passed += MINUTE) {
          mock.timers.setTime(Date.now() + MINUTE);
          set.clock.look();
        }
      };
      set.restart();
      return set;
    }

    for (const [changes, expected] of [
      [[], "Tue 07:00, Wed 07:00"],
      [[{ at: "06:45" }], "Tue 06:45, Wed 06:45"],
      [[{ at: "21:50" }], "Tue 21:50, Wed 21:50"],
      [[{ days: ["wed"] }], "Wed 07:00"],
      [[{ enabled: false }], ""],
      [[{ skip: true }, { skip: true }], "Wed 07:00"],
      [[{ skip: true }, { skip: false }], "Tue 07:00, Wed 07:00"],
      [[{ skip: true }, { at: "08:00" }], "Wed 08:00"],
      [[{ skip: true }, { days: ["wed"] }], "Wed 07:00"],
      [[{ skip: true }, { once: "23:00" }, { skip: true }], "Mon 23:00, Wed 07:00"],
      [[{ once: "06:15" }], "Tue 06:15, Wed 07:00"],
      [[{ once: "09:00" }], "Tue 09:00, Wed 07:00"],
      [[{ once: "22:30" }], "Mon 22:30, Tue 07:00, Wed 07:00"],
      [[{ once: "06:15" }, { once: null }], "Tue 07:00, Wed 07:00"],
      [[{ enabled: false }, { once: "06:15" }], "Tue 06:15"],
      [[{ once: "06:15" }, { skip: true }], "Wed 07:00"],
      [[{ once: "06:15" }, { skip: true }, { once: null }], "Wed 07:00"],
      [[{ once: "06:15" }, { skip: true }, { once: "06:30" }], "Tue 06:30, Wed 07:00"],
      [[{ once: "23:00" }, { skip: true }, { once: null }], "Tue 07:00, Wed 07:00"],
      [[{ skip: true }, { once: "09:00" }], "Tue 09:00, Wed 07:00"],
      [[{ skip: true }, { once: "09:00" }, { skip: true }], "Wed 07:00"],
    ]) {
      it(`rings on ${expected || "no day"} after ${JSON.stringify(changes)} and a restart`, async () => {
        const set = start();
        for (const change of changes) await set.clock.change(change);
        set.restart();
        set.pass(2 * DAY);
        assert.deepEqual([set.rings.join(", "), set.warnings], [expected, []]);
        assert.deepEqual([set.clock.shown.skip, set.clock.shown.once], [false, null]);
      });
    }

    it("does not bring back the usual ring when another time is set after an early one", async () => {
      const set = start();
      await set.clock.change({ once: "06:15" });
      set.pass(8.5 * HOUR);
      await set.clock.change({ once: "05:00" });
      set.pass(1.5 * DAY);
      assert.deepEqual(set.rings, ["Tue 06:15", "Wed 05:00"]);
    });

    it("rings again on the same day when its time is set later", async () => {
      const set = start();
      set.pass(9.1 * HOUR);
      await set.clock.change({ at: "07:30" });
      set.pass(HOUR);
      assert.deepEqual(set.rings, ["Tue 07:00", "Tue 07:30"]);
    });

    it("does not move a skip to the next day when the time is set to one that has passed", async () => {
      const set = start();
      await set.clock.change({ skip: true });
      set.pass(8.5 * HOUR);
      await set.clock.change({ at: "06:15" });
      set.pass(DAY);
      assert.deepEqual(set.rings, ["Wed 06:15"]);
    });

    it("leaves the ring to the next clock while a deploy replaces the radio", () => {
      const set = start();
      set.isClosed = true;
      set.pass(9 * HOUR + MINUTE);
      set.isClosed = false;
      set.restart();
      assert.deepEqual(set.rings, ["Tue 07:01"]);
    });

    for (const days of [0.6, 3, 3000]) {
      it(`still rings late after a restart when the date has been ${days} days ahead`, () => {
        const set = start();
        const now = Date.now();
        for (const date of [now + days * DAY, now]) {
          mock.timers.setTime(date);
          set.clock.look();
        }
        set.restart(9 * HOUR + 5 * MINUTE);
        assert.deepEqual(set.rings, ["Tue 07:05"]);
      });
    }

    it("rings 29 minutes late after a restart, and warns once when it is later", () => {
      const set = start();
      set.restart(9 * HOUR + 29 * MINUTE);
      set.restart(DAY + 2 * MINUTE);
      set.restart(MINUTE);
      assert.deepEqual(set.rings, ["Tue 07:29"]);
      assert.equal(set.warnings.length, 1);
      assert.match(set.warnings[0], /^The alarm of 2027-01-06 at 07:00 did not ring/);
    });

    it("keeps a skip, and warns of nothing, when a Pi boots in 1970", async () => {
      const set = start();
      await set.clock.change({ skip: true });
      const now = Date.now();
      set.restart(-now + 12 * HOUR);
      mock.timers.setTime(now);
      set.pass(2 * DAY);
      assert.deepEqual([set.rings, set.warnings], [["Wed 07:00"], []]);
    });

    it("looks once a second, stores nothing until something changes, and has no timer when disabled", async () => {
      const set = start();
      const now = mock.method(Date, "now");
      const looksIn = (seconds) => {
        now.mock.resetCalls();
        for (let second = 0; second < seconds; second++) mock.timers.tick(1000);
        return now.mock.callCount();
      };
      await set.clock.change({ at: "07:00", skip: false });
      assert.deepEqual([looksIn(600), set.saves], [600, 0]);
      await set.clock.change({ enabled: false });
      assert.deepEqual([looksIn(600), set.saves], [0, 1]);
    });
  });

  for (const [what, at, from, expected] of [
    ["a time that summer time leaves out", "02:30", "2027-03-27T22:00Z", "2027-03-28T01:30:00.000Z"],
    ["the morning after summer time begins", "07:00", "2027-03-27T22:00Z", "2027-03-28T05:00:00.000Z"],
    ["a time that comes twice", "02:30", "2027-10-30T22:00Z", "2027-10-31T00:30:00.000Z"],
    ["that time, after its first coming", "02:30", "2027-10-31T00:31Z", "2027-11-01T01:30:00.000Z"],
  ]) {
    it(`knows ${what}`, () => {
      process.env.TZ = "Europe/Berlin";
      assert.equal(new Date(nextRing(scheduleAt(at, 0), Date.parse(from)).ms).toISOString(), expected);
    });
  }

  /** Each starts shortly before a change of summer time, where the zone has one. */
  const PLACES = Object.entries({
    "Europe/Berlin": ["2027-03-27", "2027-10-30"],
    "America/New_York": ["2027-03-13", "2027-11-06"],
    "America/Santiago": ["2027-04-03", "2027-09-04"],
    "Australia/Lord_Howe": ["2027-04-02", "2027-10-01"],
    "Asia/Kathmandu": ["2027-12-30"],
    "Pacific/Kiritimati": ["2028-02-27"],
  }).flatMap(([zone, dates]) => dates.map((date) => [zone, Date.parse(date)]));

  /** By Intl, and so not by the code under test: the first quarter hour of each date at which the clock has reached the time. */
  function dueInstants(zone, at, days, fromMs, toMs) {
    const options = {
      weekday: "short",
      day: "numeric",
      hour: "2-digit",
      minute: "2-digit",
      hourCycle: "h23",
    };
    const format = new Intl.DateTimeFormat("en-GB", { timeZone: zone, ...options });
    const firsts = new Map();
    for (let ms = fromMs - 2 * DAY; ms <= toMs; ms += 15 * MINUTE) {
      const [, day, date, time] = /^(\w+),? (\d+),? (.*)$/.exec(format.format(ms));
      if (time >= at && days.includes(day.toLowerCase()) && !firsts.has(date))
        firsts.set(date, { ms, isLeftOut: time !== at });
    }
    return [...firsts.values()].filter(({ ms }) => ms > fromMs);
  }

  const spans = fc.oneof(fc.nat(45), fc.nat(180), fc.nat(1500)).map((minutes) => minutes * MINUTE);
  const steps = fc.tuple(fc.constantFrom("run", "run", "forward", "back", "restart", "old boot"), spans);

  it("rings each due alarm exactly once or warns, and nothing else, in any zone and through jumps and restarts", () =>
    holds(
      fc.property(
        fc.constantFrom(...PLACES),
        fc.constantFrom("00:00", "00:30", "01:30", "01:45", "02:00", "02:15", "02:30", "07:00", "23:30"),
        fc.oneof(fc.constant(DAYS), fc.subarray([...DAYS], { minLength: 1 })),
        fc.array(steps, { minLength: 4, maxLength: 14 }),
        ([zone, startMs], at, days, script) => {
          process.env.TZ = zone;
          let schedule = scheduleAt(at, startMs, { days });
          let [nowMs, lastMs, latestMs] = [startMs, undefined, startMs];
          const [rings, warnings] = [[], []];
          const look = (toMs) => {
            nowMs = Math.max(toMs, startMs);
            const passage = passTime(schedule, lastMs, nowMs);
            if (passage.rings) rings.push(nowMs);
            if (passage.missed) warnings.push([passage.missed.ms, nowMs]);
            schedule = JSON.parse(JSON.stringify(passage.schedule));
            [lastMs, latestMs] = [nowMs, Math.max(latestMs, nowMs)];
          };
          look(startMs);
          for (const [how, ms] of script) {
            if (how === "restart" || how === "old boot") lastMs = undefined;
            if (how === "run") for (const endMs = nowMs + ms; nowMs < endMs;) look(nowMs + MINUTE);
            else look(nowMs + (how === "back" || how === "old boot" ? -ms : ms));
          }

          let explained = 0;
          for (const { ms, isLeftOut } of dueInstants(zone, at, days, startMs, latestMs)) {
            // A time that summer time leaves out comes up to an hour after the change.
            const endMs = ms + (isLeftOut ? HOUR : 0);
            const own = rings.filter((ring) => ring >= ms && ring < endMs + 30 * MINUTE);
            const isWarned = warnings.some(([from, to]) => from <= endMs && ms + 30 * MINUTE <= to);
            assert.ok(own.length <= 1, `${new Date(ms)} rang twice`);
            assert.ok(
              own.length === 1 || isWarned || latestMs < endMs,
              `${new Date(ms)} was dropped in silence`,
            );
            explained += own.length;
          }
          assert.equal(rings.length, explained, "it rang when nothing was due");
          for (const [missedMs, toMs] of warnings) assert.ok(toMs - missedMs >= 30 * MINUTE);
        },
      ),
      200,
    ));
});
