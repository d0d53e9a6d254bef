/* global RED -- in the functions that run in the page */
// One list of presets, in the dialog and in the sidebar's flow tools, and one radio for all flows.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { axeFindings, becomes } = require("../support/browser");
const { MARKUP, TAB, useEditor } = require("../support/dialogs");
const { eventually } = require("../support/eventually");
const { QUICK } = require("../support/flow");
const { ROOT, startNodeRed } = require("../support/node-red");
const { adminClient } = require("../support/sidebar");

const ROWS = [
  { name: "News", frequency: "91.3" },
  { name: "Jazz", frequency: "101,7" },
  { name: "Talk", frequency: "1000" },
];

describe("the flows and the radio's presets", () => {
  const editor = useEditor();
  const { addRow, close, dialog, page, unfold } = editor;
  let admin, id;
  let serial = 0;

  const tools = () => page().locator("si48xx-flow-tools").filter({ visible: true });
  const button = (name) => tools().getByRole("button", { name }).first();
  const notices = async () => (await tools().locator("p").allInnerTexts()).join(" ");
  const invoke = (action) => page().evaluate((name) => RED.actions.invoke(name, true), action);
  const exported = () => page().evaluate(() => JSON.parse(JSON.stringify(RED.nodes.createCompleteNodeSet())));
  const order = async (payload) =>
    assert.ifError((await admin("POST", `si48xx/radios/${id}/preset`, { payload })).body.error);
  const radiosOn = async (client = admin) => (await client("GET", "si48xx/radios")).body.radios;
  const listOn = async (client) =>
    (await radiosOn(client))[0]?.presets.map(
      ({ number, name, frequencyKHz }) => `${number} ${name} ${frequencyKHz}`,
    );

  const rows = () => dialog().locator(".si48xx-preset-rows li");
  const shownRows = () =>
    rows().evaluateAll((all) =>
      all.map((row) => [...row.querySelectorAll("input")].map(({ value }) => value).join(" ")),
    );

  async function openList() {
    await editor.open(id);
    await unfold();
    await dialog().locator('ol[aria-busy="false"]').waitFor({ state: "attached" });
  }

  async function deploy() {
    const { log } = editor.nodeRed();
    const logStart = log().length;
    // The editor ignores a deploy while it still shows the last one.
    await page().locator("#red-ui-header-shade").waitFor({ state: "hidden" });
    await invoke("core:deploy-flows");
    await eventually(() => log().includes("Started flows", logStart));
    await page().waitForFunction(() => !RED.nodes.dirty());
  }

  /** Replaces all flows, and deploys them. */
  async function start(flows) {
    await page().evaluate((nodes) => {
      RED.history.push({
        t: "replace",
        complete: true,
        config: nodes,
        changed: {},
        moved: {},
        rev: RED.nodes.version(),
        dirty: true,
      });
      RED.history.pop();
      RED.history.clear();
    }, flows);
    await deploy();
  }

  /** A new radio with these rows. No files of earlier tests are on offer to it. */
  async function startRadio(presets = ROWS, nodes = [], tab = TAB, others = []) {
    id = `radio${++serial}`;
    const placed = nodes.map((node) => ({ z: TAB.id, radio: id, x: 200, y: 100, wires: [[]], ...node }));
    await start([
      tab,
      { id, type: "si48xx-config", z: TAB.id, name: "Kitchen", ...QUICK, presets },
      ...others,
      ...placed,
    ]);
    await becomes(
      async () => (await radiosOn()).map((radio) => radio.id).sort(),
      [...others.map((radio) => radio.id), id],
    );
    const folder = path.join(editor.nodeRed().userDir, "si48xx");
    for (const file of fs.existsSync(folder) ? fs.readdirSync(folder) : [])
      if (file.endsWith(".json")) fs.rmSync(path.join(folder, file), { force: true });
    await page().evaluate(() => RED.events.emit("si48xx:notice-answered"));
  }

  async function editAsInSidebar() {
    await order({ remove: "News" });
    await order({ store: 2, name: "Smooth", frequency: 101.7 });
    await order({ store: 7, name: "Mine", frequency: 9410 });
  }
  const EDITED = ["2 Smooth 101700", "3 Talk 1000", "7 Mine 9410"];

  before(async () => {
    admin = await adminClient(editor.nodeRed().url);
    await page().evaluate(() => RED.sidebar.show("si48xx-sidebar"));
  });

  it("are the same in a fresh Node-RED, after one click and an export", async () => {
    const env = [{ name: "TALK", type: "str", value: "1000" }];
    await startRadio([...ROWS.slice(0, 2), { name: "Talk", frequency: "${TALK}" }], [], { ...TAB, env });
    await editAsInSidebar();
    await order({ store: 3, name: "Chat", frequency: 1000 });
    for (const [store, name] of [[8], [9], [10, MARKUP], [11, '{"a":1}']])
      await order({ store, name, frequency: 98.1 });
    const list = await listOn();
    await becomes(
      notices,
      /^An export .* leave out .*"Smooth", "Chat", "Mine", .*<img src=x.* and 1 more\.$/,
    );
    assert.deepEqual(await axeFindings(page(), "si48xx-flow-tools"), []);

    await button("Put the presets into the flow").click();
    await becomes(notices, "");
    await page().keyboard.press("Control+z");
    await button("Put the presets into the flow").click();
    await becomes(notices, "");
    const flows = await exported();
    assert.deepEqual(flows.find((node) => node.id === id).presets.slice(0, 3), [
      { name: "Smooth", frequency: "101,7", number: 2 },
      { name: "Chat", frequency: "${TALK}", number: 3 },
      { name: "Mine", frequency: "9410", number: 7 },
    ]);

    const fresh = await startNodeRed({ flows });
    try {
      const client = await adminClient(fresh.url);
      await becomes(() => listOn(client), list);
      assert.doesNotMatch(fresh.log(), /\[(warn|error)\] \[si48xx/);
    } finally {
      await fresh.stop();
    }
    await deploy();
    await becomes(listOn, list);
    assert.equal(await notices(), "");
  });

  it("keep a name that looks like a variable", async () => {
    const slots = [{ number: 1, preset: { name: "${X}", frequencyKHz: 98100 }, replaces: null }];
    id = "literal";
    const folder = path.join(editor.nodeRed().userDir, "si48xx");
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(
      path.join(folder, "radio-literal.json"),
      JSON.stringify({ version: 2, presets: { version: 1, slots } }),
    );
    await start([
      { ...TAB, env: [{ name: "X", type: "str", value: "replaced" }] },
      { id, type: "si48xx-config", z: TAB.id, ...QUICK },
    ]);
    await becomes(listOn, ["1 ${X} 98100"]);
    for (const frequency of ["98.1", "88.5"]) {
      await openList();
      await rows().locator("[name=frequency]").fill(frequency);
      await close();
      await deploy();
      await becomes(listOn, [`1 \${X} ${frequency * 1000}`]);
    }
  });

  it("are one list in the dialog, where an edit counts and a store meanwhile is kept", async () => {
    await startRadio();
    await editAsInSidebar();
    await order({ store: 8, name: "Soon gone", frequency: 630 });
    await openList();
    assert.deepEqual(await shownRows(), ["2 Smooth 101,7", "3 Talk 1000", "7 Mine 9410", "8 Soon gone 630"]);
    await rows().nth(2).getByLabel("Remove this preset").press("Enter");
    // The button that adds a row moves when this one has faded out.
    await becomes(() => rows().count(), 3);
    await rows().first().locator("[name=name]").fill("Soft");
    await addRow("presets", { name: "New", frequency: "88.5" });
    await order({ store: 1, name: "Late", frequency: 106.9 });
    await close();
    await order({ remove: 8 });

    await openList();
    assert.deepEqual(await shownRows(), ["1 New 88.5", "2 Soft 101,7", "3 Talk 1000", "4 Late 106.9"]);
    await close("cancel");
    for (let deploys = 0; deploys < 2; deploys++) {
      await page().evaluate(() => RED.nodes.dirty(true));
      await deploy();
      await becomes(listOn, ["1 New 88500", "2 Soft 101700", "3 Talk 1000", "4 Late 106900"]);
    }
  });

  it("are named once when a deploy takes them out, and can be put back", async () => {
    await startRadio([]);
    for (const [name, frequency] of [
      ["One", 98.1],
      ["Two", 88.5],
    ])
      await order({ store: name, frequency });
    await openList();
    await rows().first().getByLabel("Remove this preset").press("Enter");
    await close();
    await deploy();
    await becomes(notices, 'The last deploy took these presets out of the list: "One".');
    await button("Leave them out").click();
    await becomes(notices, "");
    await invoke("core:undo");
    await deploy();
    await becomes(notices, /took .* out of the list: "Two"\./);
    await button("Put them back").click();
    await becomes(listOn, ["2 Two 88500"]);
    await order({ restore: "One", frequencyKHz: 98100 });
    await becomes(listOn, ["1 One 98100", "2 Two 88500"]);
    await becomes(notices, /^An export/);
    const logged = editor
      .nodeRed()
      .log()
      .match(/out of the radio's list: "(One|Two)"/g);
    assert.equal(logged.length, 2);
  });

  it("are still played by the nodes that picked them, after a rename", async () => {
    const picks = { alarm: "station", tune: "frequency", preset: "preset" };
    const nodes = Object.keys(picks).map((type) => ({ id: type, type: `si48xx-${type}` }));
    const injects = nodes.map((node) => ({
      id: `${node.id}-go`,
      type: "inject",
      payloadType: "date",
      props: [{ p: "payload" }],
      wires: [[node.id]],
    }));
    await startRadio(ROWS, [...nodes, ...injects]);
    for (const [type, field] of Object.entries(picks)) {
      await editor.open(type);
      await editor.suggestionsFor(field).selectOption("Jazz");
      await close();
    }
    await deploy();
    await order({ store: 2, name: "Smooth", frequency: 101.7 });
    for (const [type, field] of Object.entries(picks)) {
      await order("News");
      await admin("POST", `inject/${type}-go`);
      await becomes(async () => (await radiosOn())[0].status.preset, "Smooth");
      await editor.open(type);
      await eventually(async () => (await editor.optionsOf(editor.suggestionsFor(field))).includes("Smooth"));
      assert.doesNotMatch(await editor.noteOn(field).getAttribute("class"), /warning|problem/);
      await close("cancel");
    }
    await becomes(notices, /^An export [^.]*\.$/);
  });

  it("move to another number when their row is dragged, and say what clashes", async () => {
    await startRadio();
    await editAsInSidebar();
    await openList();
    await rows().last().locator(".red-ui-editableList-item-handle").hover();
    await page().mouse.down();
    const { x, y } = await rows().first().boundingBox();
    await page().mouse.move(x + 10, y - 4, { steps: 10 });
    await page().mouse.up();
    await becomes(shownRows, ["2 Mine 9410", "3 Smooth 101,7", "7 Talk 1000"]);
    const added = await addRow("presets", { number: "7", name: "mine", frequency: "88.5" });
    assert.match(await added.textContent(), /Two presets have the number 7/);
    await added.locator("[name=number]").fill("9");
    assert.match(await added.textContent(), /Preset 2 is also called "Mine"/);
    await close();
    await deploy();
    await becomes(listOn, ["2 Mine 9410", "3 Smooth 101700", "7 Talk 1000", "9 mine 88500"]);
  });

  it("come back to a radio that is imported under a new id", async () => {
    await startRadio();
    await editAsInSidebar();
    const flows = await exported();
    await start([{ id: "empty", type: "tab", label: "Empty" }]);
    await page().evaluate((nodes) => {
      RED.nodes.import(nodes, { generateIds: true });
      RED.nodes.dirty(true);
    }, flows);
    await deploy();
    await becomes(notices, /had these presets: "Smooth", "Mine"\..*removed or replaced "News", "Jazz"/);
    assert.notEqual((await radiosOn())[0].id, id);
    await button("Take its presets").click();
    await becomes(listOn, EDITED);
    await becomes(notices, /^An export/);
  });

  it("name each node whose preset is gone", async () => {
    await startRadio(ROWS, [
      { id: "alarm", type: "si48xx-alarm", name: MARKUP, station: "news" },
      { id: "play", type: "si48xx-preset", name: "First", preset: "1" },
      { id: "tune", type: "si48xx-tune", name: "Morning", frequency: "News" },
      { id: "fine", type: "si48xx-alarm", station: "91.3" },
      { id: "next", type: "si48xx-preset", preset: "next" },
      { id: "key", type: "si48xx-preset", action: "button", preset: "9" },
      { id: "save", type: "si48xx-preset", action: "store", preset: "9" },
      { id: "off", type: "si48xx-tune", frequency: "News", d: true },
    ]);
    await order({ remove: "News" });
    const named = async () =>
      [...(await notices()).matchAll(/The node "(.*?)" on "Flow" plays the preset (\S+),/g)].map(
        ([, node, preset]) => `${node} ${preset}`,
      );
    await becomes(named, [`${MARKUP} "news"`, "First 1", 'Morning "News"']);
    await order({ store: 1, name: "News", frequency: 88.5 });
    await becomes(named, []);
  });

  it("warn of presets that an export would leave out, also for a radio that is folded", async () => {
    await startRadio();
    await start([...(await exported()), { id: "attic", type: "si48xx-config", name: "Attic", ...QUICK }]);
    await becomes(async () => (await radiosOn()).length, 2);
    await order({ store: 7, name: "Mine", frequency: 9410 });
    const fold = page().locator("si48xx-sidebar").getByRole("button", { name: "Kitchen" });
    if ((await fold.getAttribute("aria-expanded")) === "true") await fold.click();
    await becomes(() => fold.getAttribute("aria-expanded"), "false");
    await becomes(notices, /An export .* leave out .*"Mine"/);
  });

  it("keep every node on its station when radios are merged, and leave a radio that is not ticked", async () => {
    const other = { radio: "other" };
    const presets = [{ name: "News", frequency: "88.5" }, ROWS[1], { name: "Spare", frequency: "630" }];
    const radios = [
      { id: "attic", type: "si48xx-config", name: "Attic", ...QUICK },
      { id: "other", type: "si48xx-config", z: TAB.id, name: MARKUP, ...QUICK, presets },
    ];
    await startRadio(
      ROWS,
      [
        { id: "own", type: "si48xx-tune", frequency: "News" },
        { id: "stays", type: "si48xx-status", radio: "attic" },
        { id: "alarm", type: "si48xx-alarm", name: "Wake", station: "1", ...other },
        { id: "tune", type: "si48xx-tune", frequency: "news", ...other },
        { id: "key", type: "si48xx-preset", action: "button", preset: "7", ...other },
        { id: "same", type: "si48xx-preset", preset: "Jazz", ...other },
        { id: "play", type: "si48xx-preset", ...other },
        { id: "one", type: "inject", payload: "1", payloadType: "num", wires: [["play"]] },
      ],
      TAB,
      radios,
    );
    await order({ store: 7, name: "Own", frequency: 106.9 });
    await admin("POST", "si48xx/radios/other/preset", {
      payload: { store: 7, name: "Stored", frequency: 1000 },
    });
    const before = await exported();
    for (const [name, isOpen] of [
      [MARKUP, false],
      ["Attic", false],
      ["Kitchen", true],
    ]) {
      const fold = page()
        .locator("si48xx-face")
        .getByRole("button", { name })
        .and(page().locator("[aria-expanded]"));
      if ((await fold.getAttribute("aria-expanded")) !== String(isOpen)) await fold.click();
    }

    await button("Use this radio everywhere").click();
    await becomes(
      notices,
      /Stays as it is.*move: 5,.*ring on this radio: "Wake".*add: "News \(2\)", "Spare", "Stored"\..*1 "News" becomes 4 "News \(2\)"/,
    );
    assert.deepEqual(await axeFindings(page(), "si48xx-flow-tools"), []);
    await button("Cancel").click();
    assert.deepEqual(await exported(), before);

    await button("Use this radio everywhere").click();
    await tools().getByLabel("Also add the presets that no node names").uncheck();
    await button("Remove the ticked radios").click();
    const outcome = tools().getByText(/^Removed: "<img/);
    await outcome.waitFor();
    const after = Object.fromEntries((await exported()).map((node) => [node.id, node]));
    assert.deepEqual(
      [
        after.alarm.station,
        after.tune.frequency,
        after.key.preset,
        after.same.preset,
        after.one.payload,
        after.own.frequency,
      ],
      ["4", "News (2)", "5", "Jazz", "4", "News"],
    );
    assert.deepEqual([after.alarm.radio, after.stays.radio, after.other], [id, "attic", undefined]);
    await order("Talk");
    await page().locator("si48xx-sidebar").getByText("kHz").first().waitFor();
    assert.ok(await outcome.isVisible());

    await deploy();
    const kitchen = async () => (await radiosOn()).find((radio) => radio.id === id);
    await becomes(
      async () => (await kitchen()).presets.map(({ number, name }) => `${number} ${name}`).slice(3),
      ["4 News (2)", "5 Stored", "7 Own"],
    );
    await becomes(notices, /^A radio that is no longer in the flows had these presets: "Spare"\.$/);
    await button("No, thanks").click();
    await becomes(async () => (await kitchen()).removedPresets.map(({ name }) => name), ["Spare"]);
  });

  it("get one radio for four example tabs, which Undo takes back", async () => {
    const examples = fs.readdirSync(path.join(ROOT, "examples")).filter((name) => /^0[1245]/.test(name));
    const flows = examples.flatMap((name) =>
      JSON.parse(fs.readFileSync(path.join(ROOT, "examples", name), "utf8")),
    );
    const radiosIn = (nodes) => nodes.filter(({ type }) => type === "si48xx-config");
    const [kept, , , last] = radiosIn(flows);
    const property = { name: "RADIO", value: last.id };
    await start([
      ...flows,
      {
        id: "room",
        type: "subflow",
        name: "Room",
        in: [],
        out: [],
        env: [{ name: "RADIO", type: "si48xx-config", value: "", ui: { type: "conf-types" } }],
      },
      { id: "inner", z: "room", type: "si48xx-status", radio: "${RADIO}", x: 100, y: 100, wires: [[]] },
      {
        id: "copy",
        z: last.z ?? flows[0].id,
        type: "subflow:room",
        env: [{ ...property, type: "conf-type" }],
        x: 100,
        y: 900,
        wires: [],
      },
    ]);
    await page().evaluate((tab) => RED.workspaces.show(tab), flows[0].id);
    await becomes(async () => (await radiosOn()).length, 4);
    const byId = async () => Object.fromEntries((await exported()).map((node) => [node.id, node]));
    const userCounts = () =>
      page().evaluate(
        (ids) => ids.map((each) => RED.nodes.node(each)?.users.length),
        radiosIn(flows).map((radio) => radio.id),
      );
    const [before, usersBefore] = [await byId(), await userCounts()];

    const lock = (locked) =>
      page().evaluate(
        ([tab, value]) => void (RED.nodes.workspace(tab).locked = value),
        [flows[0].id, locked],
      );
    await lock(true);
    await button("Use this radio everywhere").click();
    await button("Remove the ticked radios").click();
    await tools()
      .getByText(/is locked\. Unlock it/)
      .waitFor();
    await lock(before[flows[0].id].locked);

    await button("Remove the ticked radios").click();
    await tools()
      .getByText(/^Removed: /)
      .waitFor();
    const after = await byId();
    const nodes = Object.values(after);
    assert.deepEqual(
      radiosIn(nodes).map((radio) => [radio.id, radio.z]),
      [[kept.id, undefined]],
    );
    assert.deepEqual(new Set(nodes.flatMap(({ radio }) => radio ?? [])), new Set([kept.id, "${RADIO}"]));
    assert.equal(after.copy.env[0].value, kept.id);
    assert.equal(
      (await userCounts())[0],
      usersBefore.reduce((sum, count) => sum + count),
    );
    const names = (radios, list) =>
      new Set(radios.flatMap((radio) => radio[list] ?? []).map(({ name }) => name));
    for (const list of ["presets", "customBands"])
      assert.deepEqual(names([after[kept.id]], list), names(radiosIn(flows), list));

    await page().keyboard.press("Control+z");
    assert.deepEqual([await byId(), await userCounts()], [before, usersBefore]);
    await invoke("core:redo");
    assert.deepEqual(await byId(), after);
    await deploy();
    await becomes(
      async () => (await radiosOn()).map((radio) => [radio.id, radio.status.state]),
      [[kept.id, "on"]],
    );
    assert.equal(await button("Use this radio everywhere").count(), 0);
  });
});
