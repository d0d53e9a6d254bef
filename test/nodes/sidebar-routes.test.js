const assert = require("node:assert/strict");
const os = require("node:os");
const { liveViewOf } = require("../../dist/nodes/remote/live-view");
const { Board } = require("../../dist/nodes/sidebar/board");
const { LEASE_MS } = require("../../dist/nodes/sidebar/contract");
const { Radio, Simulator, VirtualClock } = require("../../dist/src");
const manifest = require("../../package.json");
const { eventually } = require("../support/eventually");
const { adminClient, GUARDED, simulatedRadio } = require("../support/sidebar");
const { startNodeRed } = require("../support/node-red");

const RADIOS = "si48xx/radios";
const FLOWS = [
  simulatedRadio("kitchen", { presets: [{ name: "News", frequency: "91.3" }] }),
  simulatedRadio("silent", {
    band: "Low",
    customBands: [{ name: "Low", bottom: "600", top: "780" }],
    simStations: "98.1",
  }),
  simulatedRadio("misconfigured", { volume: "loud" }),
  simulatedRadio("private", { volume: "attic-box.local:/home/maker/radio" }),
];
const ORDERS = {
  power: "off",
  tune: 91.3,
  set: { volume: 1 },
  volume: 1,
  preset: { store: 2 },
  alarm: "stop",
  "self-test": "start",
  simulator: { wheel: 0 },
};

describe("the sidebar's routes", () => {
  let red, admin, reader;

  const view = async (id = "kitchen") =>
    (await admin("GET", RADIOS)).body.radios.find((radio) => radio.id === id);
  const order = (name, payload, id = "kitchen") => admin("POST", `${RADIOS}/${id}/${name}`, { payload });

  const report = (id) => reader("GET", `${RADIOS}/${id}/report`);
  const deploy = async (flows) => assert.equal((await admin("POST", "flows", flows)).status, 204);

  async function changesNothing(attempts) {
    const before = await view();
    await attempts();
    assert.deepEqual(await view(), before);
  }

  before(async () => {
    red = await startNodeRed({ flows: FLOWS, settings: GUARDED });
    [admin, reader] = [await adminClient(red.url, "admin"), await adminClient(red.url, "reader")];
    await eventually(async () => (await view()).status.state === "on");
  });
  after(() => red?.stop());

  it("are under httpAdminRoot and nowhere else", async () => {
    assert.match(red.url, /\/admin\/$/);
    assert.equal((await admin("GET", `/${RADIOS}`)).status, 404);
    const { status, bands, presets, checks, simulator } = await view();
    assert.equal(status.display, "98.1 MHz");
    assert.equal(bands.length, 26);
    assert.deepEqual(presets, [{ number: 1, name: "News", frequencyKHz: 91300, display: "91.3 MHz" }]);
    assert.equal(checks[0].result, "passed");
    assert.equal(simulator.bandSwitch, null);
  });

  for (const [who, username, looking] of [
    ["refuse an anonymous caller", undefined, 401],
    ["refuse a user with other permissions", "outsider", 401],
    ["let a read-only user look but not act", "reader", 200],
  ]) {
    it(who, () =>
      changesNothing(async () => {
        const call = await adminClient(red.url, username);
        assert.equal((await call("GET", RADIOS)).status, looking);
        assert.equal((await call("GET", `${RADIOS}/kitchen/report`)).status, looking);
        assert.equal((await call("PUT", "si48xx/viewers/a", { traffic: ["kitchen"] })).status, looking);
        assert.equal((await call("DELETE", "si48xx/viewers/a")).status, looking);
        for (const [name, payload] of Object.entries(ORDERS))
          assert.equal((await call("POST", `${RADIOS}/kitchen/${name}`, { payload })).status, 401, name);
      }),
    );
  }

  for (const [name, body, status, reason] of [
    ["power", undefined, 400, /with a payload/],
    ["power", [], 400, /with a payload/],
    ["power", { band: "AM1" }, 400, /with a payload/],
    ["power", { payload: 7 }, 400, /\{ band: 7 \}/],
    ["power", { payload: { bnad: "AM1" } }, 400, /no field "bnad"/],
    ["power", { payload: "LW1" }, 409, /no band "LW1"/],
    ["tune", { payload: null }, 400, /payload is empty/],
    ["tune", { payload: "x".repeat(20_000) }, 400, /too large/],
    ["tune", { payload: "Nowhere" }, 409, /neither a frequency nor a preset/],
    ["power", { payload: { sleep: "soon" } }, 400, /"soon"/],
    ["set", { payload: 20 }, 400, /No property is named/],
    ["set", { payload: { mute: true, volume: 64 } }, 409, /64/],
    ["volume", { payload: "loud" }, 400, /"loud"/],
    ["preset", { payload: { store: 2, name: "x".repeat(41) } }, 409, /40/],
    ["preset", { payload: { remove: 9 } }, 409, /9/],
    ["self-test", { payload: "again" }, 400, /start or stop/],
    ["self-test", { stop: true }, 400, /with a payload/],
    ["simulator", { payload: { wheel: 2 } }, 400, /0 to 1/],
    ["simulator", { payload: { wheel: 0, bandSwitch: "AM1" } }, 409, /no band switch/],
  ]) {
    it(`answer ${status} to ${name} ${JSON.stringify(body)?.slice(0, 50)}, and change nothing`, () =>
      changesNothing(async () => {
        const reply = await admin("POST", `${RADIOS}/kitchen/${name}`, body);
        assert.equal(reply.status, status);
        assert.match(reply.body.error, reason);
      }));
  }

  for (const [type, body] of [
    ["text/plain", "stop"],
    ["text/plain", '{"payload": "stop"}'],
    ["application/x-www-form-urlencoded", "stop"],
    ["application/octet-stream", "stop"],
    ["application/ld+json", '{"payload": "stop"}'],
    ["", "stop"],
  ]) {
    it(`answer 400 to ${body} as "${type}" on every route with a body, and change nothing`, () =>
      changesNothing(async () => {
        const posts = Object.keys(ORDERS).map((name) => ["POST", `${RADIOS}/kitchen/${name}`]);
        for (const [method, path] of [...posts, ["PUT", "si48xx/viewers/a"]]) {
          const reply = await admin(method, path, body, type);
          assert.equal(reply.status, 400, path);
          assert.match(reply.body.error, /Content-Type: application\/json/);
        }
      }));
  }

  it("take a payload from a form, as curl sends it", async () => {
    const path = `${RADIOS}/kitchen/volume`;
    const before = (await admin("GET", RADIOS)).body.radios.find(({ id }) => id === "kitchen").status.volume;
    for (const volume of [before + 1, before]) {
      const { body } = await admin("POST", path, `payload=${volume}`, "application/x-www-form-urlencoded");
      assert.equal(body.radios.find(({ id }) => id === "kitchen").status.volume, volume);
    }
  });

  it("take no body at all, whatever its type", async () => {
    assert.equal((await reader("PUT", "si48xx/viewers/a", undefined, "text/plain")).status, 200);
    await reader("DELETE", "si48xx/viewers/a");
  });

  it("refuse a lease that is not a list of ids", async () => {
    for (const body of [{ traffic: "kitchen" }, { traffic: [1] }, { traffic: Array(101).fill("a") }])
      assert.equal((await reader("PUT", "si48xx/viewers/a", body)).status, 400);
  });

  it("answer 404 for an id that is not a deployed radio", async () => {
    for (const id of ["nobody", "__proto__"]) {
      const { status, body } = await order("power", "on", id);
      assert.deepEqual([status, body], [404, { error: `No radio with the id "${id}" is deployed.` }]);
      assert.equal((await report(id)).status, 404);
    }
  });

  it("answer 503 with the fault's text, and 409 where there is no simulator", async () => {
    const { status, body } = await order("power", "on", "misconfigured");
    assert.equal(status, 503);
    assert.match(body.error, /volume cannot be "loud"\. Use 0 to 63, or a percentage\. Correct that/);
    assert.equal((await order("simulator", 0.5, "misconfigured")).status, 409);
  });

  it("take what messages take", async () => {
    for (const [name, body, key, value] of [
      ["tune", { payload: "news" }, "display", "91.3 MHz"],
      ["set", { topic: "volume", payload: "+5" }, "volume", 35],
      ["volume", { payload: { by: -1 } }, "volume", 34],
      ["volume", { payload: { duck: 5 } }, "ducked", true],
      ["volume", { payload: "restore" }, "ducked", false],
      ["preset", { payload: { store: 7, name: "Jazz", frequency: 101.7 } }, "preset", "News"],
      ["preset", { payload: "next" }, "preset", "Jazz"],
      ["preset", { payload: { remove: 7 } }, "label", "101.7 MHz"],
      ["power", { payload: { sleep: 30 } }, "sleepMinutes", 30],
      ["simulator", { payload: "0%" }, "display", "87.0 MHz"],
      ["power", { payload: "off" }, "state", "off"],
      ["power", { payload: '{"band": "SW10"}' }, "band", "SW10"],
    ]) {
      assert.ok([200, 202].includes((await admin("POST", `${RADIOS}/kitchen/${name}`, body)).status));
      await eventually(async () => (await view()).status[key] === value);
    }
  });

  it("answer 202 to a long order, and put its result or failure in the view", async () => {
    await order("power", { band: "AM1", bottom: 840, top: 1020 });
    const replies = await Promise.all([order("tune", "scan"), order("tune", "seek up", "silent")]);
    assert.deepEqual(
      replies.map(({ status }) => status),
      [202, 202],
    );
    await eventually(async () => (await view()).progress.search === "scan");
    const scan = await eventually(async () => (await view()).scan);
    assert.deepEqual(
      scan.stations.map(({ frequencyKHz }) => frequencyKHz),
      [1000],
    );
    const failure = await eventually(async () => (await view("silent")).lateFailure);
    assert.match(failure.error, /found no station/);
    await order("power", "SW1");
    assert.equal((await view()).scan, null);
  });

  it("run a self-test without a body, show its progress, and stop it", async () => {
    const before = await view();
    assert.deepEqual(before.selfTest, { progress: null, result: null });
    assert.equal((await admin("POST", `${RADIOS}/kitchen/self-test`)).status, 202);
    const { done, text } = await eventually(async () => (await view()).selfTest.progress);
    assert.ok(done >= 0 && done < 1 && text.length > 0);
    assert.match((await report("kitchen")).body, /^Self-test: still running$/m);

    await order("self-test", "stop");
    assert.equal((await eventually(async () => (await view()).selfTest.result)).stopped, true);
    await eventually(async () => (await view()).status.display === before.status.display);
    assert.equal((await view()).selfTest.progress, null);
    assert.match((await report("kitchen")).body, /^Self-test: STOPPED/m);
  });

  it("give a report with the versions, settings, wiring check and traffic", async () => {
    const { body } = await report("kitchen");
    for (const line of [
      `Package ${manifest.name} ${manifest.version}`,
      `Node-RED ${require("node-red/package.json").version}`,
      `Node.js ${process.versions.node} (${process.arch})`,
      `Kernel ${os.type()} ${os.release()}`,
      "Part Si4844B, simulated",
      "connection simulator",
      "presets 1 in the list",
      "Wiring check: 7 of 7 passed",
      "> e0 Get status",
    ])
      assert.ok(body.replace(/ +/g, " ").includes(line), line);
    assert.doesNotMatch(body, /KITCHEN|News/);

    await order("power", "off");
    assert.match((await report("kitchen")).body, /^Wiring check: NOT COMPLETE, the radio is off$/m);
    await order("power", "on");
  });

  it("give a report in a fault, without the paths and names in its texts", async () => {
    assert.equal((await order("self-test", "start", "private")).body.error, undefined);
    const { status, selfTest } = await view("private");
    assert.match(status.error, /maker/);
    assert.equal(selfTest.result.passed, false);

    const { body } = await report("private");
    for (const part of ["Radio: FAULT\\n +Fault", "Self-test: FAILED\\n +FAILED", "volume"])
      assert.match(body, new RegExp(`${part} .*<host>:<path>`));
    assert.doesNotMatch(body, /maker|attic-box/);
  });

  it("keep nothing of a radio that a deploy has replaced", async () => {
    await order("power", { band: "AM1", bottom: 840, top: 1020 });
    const before = await view();
    assert.ok(before.scan && before.selfTest.result);
    await deploy([simulatedRadio("kitchen", { connection: "hardware", i2cBus: "9999", band: "AM1" })]);
    await eventually(async () => (await view()).status.state === "fault");
    const { generation, scan, selfTest, simulator } = await view();
    assert.notEqual(generation, before.generation);
    assert.deepEqual([scan, selfTest, simulator], [null, { progress: null, result: null }, null]);
    assert.match((await report("kitchen")).body, /^Self-test: not run\n\nLast traffic: none$/m);
  });

  it("have a radio for each instance of a subflow, and none for a disabled tab", async () => {
    const flows = (disabled) => [
      { id: "room", type: "subflow", in: [], out: [] },
      simulatedRadio("own", { z: "room" }),
      { id: "tab", type: "tab", disabled },
      ...["a", "b"].map((id) => ({ id, z: "tab", type: "subflow:room", x: 0, y: 0, wires: [] })),
      simulatedRadio("kitchen"),
    ];
    const paths = async () => (await reader("GET", RADIOS)).body.radios.map(({ path }) => path.join("/"));
    const become = (expected) => eventually(async () => (await paths()).sort().join() === expected);

    await deploy(flows(false));
    await become("global/kitchen,tab/a/own,tab/b/own");
    await order("volume", 7, "a-own");
    assert.deepEqual([(await view("a-own")).status.volume, (await view("b-own")).status.volume], [7, 30]);
    await deploy(flows(true));
    await become("global/kitchen");
  });

  it("follow a deploy, also during a scan", async () => {
    await order("tune", "scan");
    await deploy([simulatedRadio("attic")]);
    await eventually(() => view("attic"));
    assert.equal((await reader("GET", RADIOS)).body.radios.length, 1);
    assert.equal((await order("power", "on")).status, 404);
    assert.doesNotMatch(red.log(), /uncaught|unhandled|TypeError/i);
  });
});

describe("a radio without the sidebar", () => {
  const flows = [
    simulatedRadio("radio"),
    { id: "tab", type: "tab" },
    { id: "status", z: "tab", type: "si48xx-status", radio: "radio", field: "display", wires: [["log"]] },
    { id: "log", z: "tab", type: "debug", console: true, complete: "payload" },
  ];

  it("plays where the editor and the admin API are disabled", async () => {
    const red = await startNodeRed({ flows, settings: { httpAdminRoot: false } });
    try {
      await eventually(() => red.log().includes("98.1 MHz"));
      assert.doesNotMatch(red.log(), /\[error\]|si48xx-sidebar/);
    } finally {
      await red.stop();
    }
  });

  it("plays where the plugin is not loaded", async () => {
    const helper = require("node-red-node-test-helper");
    helper.init(require.resolve("node-red"));
    await helper.load(require("../../dist/nodes/config/config"), [flows[0]]);
    try {
      const { radio } = await helper.getNode("radio").device;
      assert.equal((await radio.settled()).display, "98.1 MHz");
    } finally {
      await helper.unload();
    }
  });
});

describe("the sidebar's publishing", () => {
  let clock, board, radio, simulator, published, hide;
  let listenersOfLiveView;

  const listeners = () =>
    [radio, simulator].map((source) => source.eventNames().map((name) => [name, source.listenerCount(name)]));
  const on = (topic) => published.filter((entry) => entry.topic === topic).map(({ data }) => data);

  beforeEach(async () => {
    clock = new VirtualClock();
    published = [];
    simulator = new Simulator({ clock });
    radio = new Radio(simulator, { clock, idleCheckMs: 0 });
    // The live view is shared with other hosts, and lasts as long as the radio.
    liveViewOf({ radio, simulator });
    listenersOfLiveView = listeners();
    board = new Board((topic, data) => published.push({ topic, data }), clock);
    hide = board.show({ id: "radio" }, Promise.resolve({ radio, simulator }));
    await clock.settle(radio.settled());
  });
  afterEach(() => clock.settle(radio.close()));

  it("has no timer and sends nothing while nobody looks", async () => {
    await clock.settle(radio.set({ volume: 5 }));
    await clock.advance(1000);
    assert.deepEqual([published, clock.pending, radio.listenerCount("traffic")], [[], 0, 0]);
  });

  it("listens to traffic until the last lease on it is given up or runs out", async () => {
    board.viewers.renew("dial only", []);
    assert.equal(radio.listenerCount("traffic"), 0);
    for (const viewer of ["leaves", "vanishes"]) board.viewers.renew(viewer, ["radio"]);
    board.viewers.leave("leaves");
    await clock.advance(LEASE_MS - 1);
    board.viewers.renew("vanishes", ["radio"]);
    await clock.advance(LEASE_MS - 1);
    assert.equal(radio.listenerCount("traffic"), 1);
    await clock.advance(2);
    assert.deepEqual([radio.listenerCount("traffic"), clock.pending], [0, 0]);
  });

  it("finds a radio that is deployed and still opening, with no wait for another one", async () => {
    let open;
    const hideSlow = board.show({ id: "slow" }, new Promise((resolve) => (open = resolve)));
    const finding = board.find("slow");
    assert.equal((await board.find("radio")).view.id, "radio");
    open({ radio, simulator });
    assert.equal((await finding).view.id, "slow");
    hideSlow();
    assert.equal(await board.find("slow"), undefined);
  });

  it("keeps a bounded number of leases", () => {
    for (let viewer = 0; viewer < 500; viewer++) board.viewers.renew(String(viewer), []);
    assert.ok(clock.pending <= 101, `${clock.pending} timers`);
  });

  it("throttles during a scan, and ends on the newest state", async () => {
    board.viewers.renew("editor", ["radio"]);
    const scanning = radio.scan();
    await clock.advance(2000);
    await clock.settle(Promise.all([radio.stop(), scanning]));
    await clock.advance(300);
    const [snapshots, batches] = [on("si48xx/radios"), on("si48xx/traffic")];
    assert.ok(snapshots.length >= 10 && snapshots.length <= 25, `${snapshots.length} snapshots`);
    assert.ok(batches.length >= 4 && batches.length <= 10, `${batches.length} batches`);
    assert.equal(snapshots.at(-1).radios[0].progress, null);
  });

  it("publishes a self-test's progress and then its result, whoever asked for it", async () => {
    radio.on("selfTest", () => board.viewers.renew("editor", []));
    const result = await clock.settle(radio.selfTest());
    await clock.advance(200);
    const shown = on("si48xx/radios").map(({ radios }) => radios[0].selfTest);
    const shares = shown.flatMap(({ progress }) => progress?.done ?? []);
    assert.ok(new Set(shares).size > 3);
    assert.deepEqual(
      shares,
      shares.toSorted((one, other) => one - other),
    );
    assert.deepEqual(shown.at(-1), { progress: null, result });
  });

  it("bounds a batch and says how much is left out", async () => {
    board.viewers.renew("editor", ["radio"]);
    for (let line = 0; line < 100; line++) radio.emit("traffic", { text: String(line) });
    await clock.advance(300);
    const [{ id, dropped, lines }] = on("si48xx/traffic");
    assert.deepEqual([id, dropped, lines.length, lines.at(-1).text], ["radio", 40, 60, "99"]);
  });

  it("lets go of a radio that is removed", async () => {
    board.viewers.renew("editor", ["radio"]);
    hide();
    await clock.advance(200);
    assert.deepEqual(on("si48xx/radios").at(-1).radios, []);
    assert.deepEqual(listeners(), listenersOfLiveView);

    published.length = 0;
    await clock.settle(radio.set({ volume: 5 }));
    await clock.advance(300);
    assert.deepEqual(published, []);
  });
});
