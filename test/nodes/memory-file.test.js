const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const disk = require("node:fs/promises");
const os = require("node:os");
const path = require("node:path");
const { mock } = require("node:test");
const { setTimeout: sleep } = require("node:timers/promises");
const { ageOf, stamped } = require("../../dist/nodes/config/memory/age");
const { FileStore, pathFor } = require("../../dist/nodes/config/memory/file-store");
const { VirtualClock } = require("../../dist/src/simulator/virtual-clock");
const { eventually } = require("../support/eventually");

const failure = (code) => Object.assign(new Error(`${code}: the disk says no`), { code });
const state = (wheel) => ({ connection: "simulator", simulator: { wheel } });

describe("a radio's memory file", () => {
  let userDir, file, clock, warnings;

  const open = async (...options) => {
    const store = new FileStore(file, clock, ...options);
    return Object.assign(store, { found: await store.open((text) => warnings.push(text)) });
  };
  const stored = () => JSON.parse(fs.readFileSync(file, "utf8"));
  const folder = () => fs.readdirSync(path.dirname(file)).sort();
  const put = (content) => {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  };
  /** The clock is virtual, but the disk is real. */
  const pass = async (store, ms) => {
    await clock.advance(ms);
    await store.lastSave;
    await sleep(0);
  };

  beforeEach(() => {
    userDir = fs.mkdtempSync(path.join(os.tmpdir(), "si48xx-"));
    file = pathFor(userDir, "kitchen");
    clock = new VirtualClock();
    warnings = [];
  });

  afterEach(() => {
    mock.reset();
    fs.rmSync(userDir, { recursive: true });
  });

  it("takes the first change at once, then at most one in 5 s, and the last on close", async () => {
    const renames = mock.method(disk, "rename");
    const store = await open();
    const wheels = [];
    for (let second = 0; second < 12; second++) {
      store.write(state(second));
      await pass(store, 0);
      wheels.push(stored().simulator.wheel);
      await pass(store, 1000);
    }
    assert.deepEqual(wheels, [0, 0, 0, 0, 0, 4, 4, 4, 4, 4, 9, 9]);
    assert.equal(await store.close(), true);
    assert.deepEqual(stored(), { version: 2, ...state(11) });
    assert.deepEqual([renames.mock.callCount(), clock.pending, folder()], [4, 0, ["radio-kitchen.json"]]);
  });

  it("is not written when nothing has changed, and does not exist when there is nothing to keep", async () => {
    put(JSON.stringify({ version: 2, ...state(1) }));
    const renames = mock.method(disk, "rename");
    const store = await open();
    store.write(store.found);
    await pass(store, 5000);
    store.write({});
    await store.close();
    assert.deepEqual([store.found, renames.mock.callCount(), folder()], [state(1), 0, []]);
  });

  it("is synced before it replaces the old one, and its folder after", async () => {
    const steps = [];
    const short = (name) => path.relative(userDir, name).replaceAll(path.sep, "/");
    const { open: realOpen, rename } = disk;
    mock.method(disk, "open", async (name, flags) =>
      Object.assign(await realOpen(name, flags), { sync: async () => steps.push(`sync ./${short(name)}`) }),
    );
    mock.method(disk, "rename", (from, to) => (steps.push(`rename to ./${short(to)}`), rename(from, to)));
    const store = await open();
    store.write(state(1));
    await store.close();
    assert.deepEqual(steps, [
      "sync ./",
      "sync ./si48xx/radio-kitchen.json.tmp",
      "rename to ./si48xx/radio-kitchen.json",
      "sync ./si48xx",
    ]);
  });

  it("is whole when the process is killed in the middle of writing", async () => {
    const size = 1_000_000;
    const writeForEver = `const { replaceFile } = require(process.argv[1]);
      const write = (turn) => replaceFile(process.argv[2], String(turn % 10).repeat(${size})).then(() => {
        if (turn === 0) console.log("written");
        write(turn + 1);
      });
      write(0);`;
    const killOne = async (_, number) => {
      const target = pathFor(userDir, String(number));
      const child = spawn(process.execPath, [
        "-e",
        writeForEver,
        require.resolve("../../dist/nodes/config/memory/disk"),
        target,
      ]);
      await once(child.stdout, "data");
      await sleep(Math.random() * 50);
      child.kill("SIGKILL");
      await once(child, "exit");
      const text = fs.readFileSync(target, "utf8");
      assert.deepEqual([text.length, new Set(text).size], [size, 1]);
    };
    await Promise.all(Array.from({ length: 8 }, killOne));
  });

  const utf16 = (text) => Buffer.from(text, "utf16le");
  for (const [what, encode] of [
    ["with a byte order mark and Windows line ends", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["as UTF-16", (text) => utf16(`\ufeff${text}`)],
    ["as UTF-16 with no mark", utf16],
    ["as big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
    [
      "with one ANSI byte",
      (text) => Buffer.from(Buffer.from(text).toString("latin1").replace("Ã¼", "ü"), "latin1"),
    ],
    ["as ANSI", (text) => Buffer.from(text.replace("€", "\x80"), "latin1")],
  ]) {
    it(`opens after an editor has saved it ${what}`, async () => {
      const slots = [{ number: 1, preset: { name: "Süd €", frequencyKHz: 98100 }, replaces: null }];
      const records = { ...state(1), presets: { version: 1, slots } };
      put(encode(JSON.stringify({ version: 2, ...records }, null, 2)));
      assert.deepEqual([(await open()).found, warnings], [records, []]);
    });
  }

  it("keeps the state beside presets that cannot be read, and a copy of those", async () => {
    const content = JSON.stringify({ version: 2, ...state(1), presets: { version: 9 } });
    put(content);
    const store = await open();
    store.write(state(1));
    await store.close();
    assert.deepEqual([store.found.simulator, stored()], [{ wheel: 1 }, { version: 2, ...state(1) }]);
    assert.equal(fs.readFileSync(path.join(path.dirname(file), folder()[1]), "utf8"), content);
  });

  it("is tried again while another program has it open, at the start and on close", async () => {
    put(JSON.stringify({ version: 2, ...state(0) }));
    for (const [name, code] of Object.entries({ readFile: "EBUSY", open: "EBUSY", rename: "EPERM" })) {
      const calls = mock.method(disk, name).mock;
      for (const call of [0, 1]) calls.mockImplementationOnce(() => Promise.reject(failure(code)), call);
    }
    const store = await open();
    store.write(state(1));
    assert.equal(await store.close(), true);
    assert.deepEqual([store.found, stored().simulator, warnings], [state(0), { wheel: 1 }, []]);
  });

  it("names the other program when it stays locked", async () => {
    mock.method(disk, "rename", () => Promise.reject(failure("EBUSY")));
    const store = await open();
    store.write(state(1));
    assert.equal(await store.close(), false);
    assert.match(warnings.join(), /last changes are lost.*Close the program that has the file open/);
  });

  it("tells the age of a timer by its stamp or else its date, but not from before this boot", async () => {
    const ageAfter = async (radio, date) => {
      put(JSON.stringify({ version: 2, radio }));
      fs.utimesSync(file, new Date(date), new Date(date));
      return ageOf((await open()).found.radio);
    };
    const [now, timer] = [Date.now(), { sleepMs: 60_000 }];
    let clocks = { date: now, uptime: 600 };
    mock.method(Date, "now", () => clocks.date);
    mock.method(os, "uptime", () => clocks.uptime);
    const withStamp = stamped(timer);
    clocks = { date: now + 20_000, uptime: 620 };
    assert.deepEqual(
      [
        await ageAfter(withStamp, 0),
        await ageAfter({ ...timer, stamp: { ...withStamp.stamp, boot: "another" } }, now),
        Math.round((await ageAfter(timer, now - 100_000)) / 1000),
        await ageAfter(timer, now - 601_000),
        await ageAfter(timer, now + 3_600_000),
      ],
      [20_000, Infinity, 120, Infinity, Infinity],
    );
  });

  for (const [what, content, reason] of [
    ["NUL bytes", Buffer.alloc(400), /is damaged/],
    ["nothing", "", /is damaged/],
    ["half a record", '{ "version": 2, "connection": "hardw', /is damaged/],
    ["a comma too many", '{\n  "version": 2,\n}', /is damaged near line 3/],
    ["a comma too many after a byte order mark", '\ufeff\n{\n  "version": 2,\n}', /is damaged near line 4/],
    ["null", "null", /is damaged/],
    ["no version", "{}", /version is undefined/],
    ["a later version", '{ "version": 3 }', /a later release wrote it, in format version 3/],
  ]) {
    it(`is set aside, with one warning, when it holds ${what}`, async () => {
      put(content);
      const store = await open();
      store.write(state(1));
      await store.close();
      const [, aside] = folder();
      assert.deepEqual(fs.readFileSync(path.join(path.dirname(file), aside)), Buffer.from(content));
      assert.deepEqual([store.found, stored(), warnings.length], [{}, { version: 2, ...state(1) }, 1]);
      assert.match(warnings[0], reason);
      assert.ok(warnings[0].includes(`set aside as ${aside}`), warnings[0]);
    });
  }

  it("is not overwritten while it is damaged and cannot be set aside", async () => {
    put("damaged");
    const { rename } = disk;
    mock.method(disk, "rename", (from, to) =>
      from === file ? Promise.reject(failure("EIO")) : rename(from, to),
    );
    const store = await open();
    store.write(state(1));
    assert.equal(await store.close(), false);
    assert.equal(fs.readFileSync(file, "utf8"), "damaged");
  });

  for (const code of ["ENOSPC", "EROFS", "EACCES"]) {
    it(`warns once of ${code}, keeps its old content, and catches up by itself`, async () => {
      put(JSON.stringify({ version: 2, ...state(0) }));
      const { open: realOpen } = disk;
      mock.method(disk, "open", async (...what) =>
        Object.assign(await realOpen(...what), { writeFile: () => Promise.reject(failure(code)) }),
      );
      const store = await open();
      for (const wheel of [1, 2, 3]) {
        store.write(state(wheel));
        await pass(store, 5000);
      }
      assert.deepEqual(
        [stored().simulator, folder(), warnings.length],
        [{ wheel: 0 }, ["radio-kitchen.json"], 1],
      );
      assert.match(warnings[0], new RegExp(`cannot save.*${code}.*plays on`));
      mock.reset();
      await pass(store, 5000);
      assert.deepEqual(stored().simulator, { wheel: 3 });
    });
  }

  it("is only read where Node-RED's readOnly setting is on", async () => {
    put(JSON.stringify({ version: 2, ...state(0) }));
    const store = await open(true);
    store.write(state(1));
    await store.close();
    assert.deepEqual([store.found, stored().simulator], [state(0), { wheel: 0 }]);
    assert.match(warnings.join(), /readOnly/);
  });

  it("is not missed with readOnly while all presets are in the flow", async () => {
    const store = await open(true);
    store.write({
      presets: { version: 1, slots: [], list: [{ number: 1, name: "News", frequencyKHz: 91300 }] },
    });
    assert.deepEqual([await store.close(), warnings], [true, []]);
  });

  it("does not hold up a start or a close when the disk never answers", async () => {
    const calls = ["readFile", "rename"].map((name) => mock.method(disk, name, () => new Promise(() => {})));
    const store = await clock.settle(open());
    await clock.advance(0);
    await eventually(() => calls[1].mock.callCount() === 1);
    assert.equal(await clock.settle(store.close()), false);
    assert.deepEqual(
      warnings.map((text) => text.includes("no answer within 10 s")),
      [true, true],
    );
  });

  it("has a name of its own, inside its folder, for any id", async () => {
    const ids = [
      "a1b2.c3",
      "A1B2.c3",
      "../x",
      "..\\x",
      "__x",
      "a/b",
      "a:b",
      "a_b",
      "con",
      "..",
      "\0",
      "радио",
      "кухня",
    ];
    const files = [...ids, "x".repeat(300), "x".repeat(301)].map((id) => pathFor(userDir, id));
    assert.equal(path.basename(files[0]), "radio-a1b2.c3.json");
    assert.equal(new Set(files.map((name) => name.toLowerCase())).size, files.length);
    for (const name of files) {
      assert.equal(path.dirname(name), path.join(userDir, "si48xx"));
      assert.match(path.basename(name), /^radio-[\w.~-]{1,120}\.json$/);
    }
  });
});
