const assert = require("node:assert/strict");
const { AWKWARD_NAMES } = require("../examples/awkward-names");
const { readExample, VERSION_2 } = require("../examples/catalogue");
const { eventually } = require("../support/eventually");
const { becomes, readDoc, useRig } = require("./rig");

describe("in Home Assistant,", () => {
  const rig = useRig();
  /** The states that an entity has had since that event. */
  const historyOf = ({ entity_id }, since) =>
    rig.hass.events
      .slice(since)
      .filter(({ event_type, data }) => event_type === "state_changed" && data.entity_id === entity_id)
      .map(({ data }) => data.new_state?.state);
  const removedSince = (since) =>
    rig.hass.events
      .slice(since)
      .filter(({ data }) => data.action === "remove")
      .map(({ data }) => data.entity_id);
  const retainedAre = (expected, pattern = /./) =>
    becomes(
      async () => Object.keys(await rig.broker.retained()).filter((topic) => pattern.test(topic)),
      expected,
    );

  describe("the entities", () => {
    it("make one device, are in the docs, and all work", async () => {
      const radio = await rig.start("Study");
      const { name, model, id } = await radio.device();
      assert.deepEqual([name, model], ["Study", "Si4844B"]);
      // prettier-ignore
      const steps = [
        ["volume", 12, { volume: "12", volume_level: "0.19" }],
        ["volume_level", 1, { volume: "63" }],
        ["volume_level", 0, { volume: "0" }],
        ["mute", "on"],
        ["mute", "off"],
        ["tone", 8],
        ["tune", 101.4, { frequency: "101.4 MHz", tune: "101.4", preset: "unknown" }],
        ["seek_up", null, { frequency: "101.7 MHz", preset: "Music", stereo: "on" }],
        ["step_up", null, { tune: "101.8" }],
        ["step_down", null, { tune: "101.7" }],
        ["wheel", null, { tune: "98.1" }],
        ["save_preset", null, { preset: "98.1 MHz" }],
        ["tune", 98.4],
        ["seek_down", null, { tune: "98.1" }],
        ["preset", "Music", { frequency: "101.7 MHz" }],
        ["next_preset", null, { preset: "Talk", band: "AM1", stereo: "off", tone: "3" }],
        ["tone", 8, { last_error: "tone cannot be 8. Use a whole number from 1 to 7 in AM/SW." }],
        ["sleep", 30],
        ["sleep", 0],
        ["band", "FM2"],
        ["power", "off", { power: "off", frequency: "unknown", alarm: "off", next_alarm: "unknown" }],
        ["ring", null, { power: "on", alarm: "ringing" }],
        ["snooze", null, { power: "off", alarm: "snoozed" }],
        ["stop_alarm", null, { alarm: "off", next_alarm: "unknown" }],
      ];
      for (const step of steps)
        if (step[0] !== "ring") await radio.walk([step]);
        else {
          await (await rig.broker.watch()).publish("study/alarm/set", "ring");
          await radio.shows(step[2]);
        }

      const tried = steps.flatMap(([key, , states]) => [key, ...Object.keys(states ?? {})]);
      for (const [key, { device_id, original_name }] of Object.entries(await radio.entities())) {
        assert.equal(device_id, id);
        assert.ok(tried.includes(key), `${key} was not tried`);
        assert.ok(readDoc("mqtt.md").includes(original_name), `${original_name} is not in the docs`);
      }
    });

    it("move the volume with each step of Volume level, which stays where it is put", async () => {
      const radio = await rig.start("Steps");
      const { step } = (await radio.entities()).volume_level.attributes;
      await radio.walk([0.5, 0.51, 0.52, 0.53, 0.54, 0.53].map((level) => ["volume_level", level]));
      for (const by of [step, step, step, step, -step, -step, -step, -step]) {
        const before = await radio.states(["volume", "volume_level"]);
        await radio.walk([["volume_level", Number((Number(before.volume_level) + by).toFixed(2))]]);
        await becomes(async () => Math.sign((await radio.states()).volume - before.volume), Math.sign(by));
      }
    });

    it("follow the part, the wheel and the volume limit", async () => {
      const radio = await rig.start("Small");
      await radio.walk([["volume", 50]]);
      await rig.deploy(radio.nodes({ part: "Si4822", wheel: "none", maxVolume: 40 }), "nodes");
      await radio.shows({ stereo: undefined, wheel: undefined, volume: "40" });
      const { volume, band } = await radio.entities();
      assert.deepEqual([volume.attributes.max, band.attributes.options.at(-1)], [40, "AM5"]);
      await radio.walk([["volume_level", 1, { volume_level: "0.63" }]]);
      await rig.deploy(radio.nodes(), "nodes");
      await eventually(async () => (await radio.states()).wheel === "unknown");
    });

    it("keep any preset's name as text", async () => {
      const presets = AWKWARD_NAMES.map((name, place) => ({ name, frequency: 93 + place }));
      const radio = await rig.start("Names", { presets });
      await radio.walk(
        presets.map(({ name, frequency }) => ["preset", name, { preset: name, tune: `${frequency}` }]),
      );
    });

    it("leave Power, the alarm and Last error in a fault", async () => {
      const radio = rig.radio("Broken");
      const unplug = { once: true, props: [{ p: "payload", v: '{"fault": "unplugged"}', vt: "json" }] };
      await rig.deploy([
        radio.nodes(),
        radio.node("simulator", "si48xx-simulator"),
        radio.node("unplug", "inject", { ...unplug, wires: [["simulator"]] }),
      ]);
      await eventually(async () => /^No answer from the radio chip/.test((await radio.states()).last_error));
      const available = async () =>
        Object.entries(await radio.states()).flatMap(([key, state]) => (state === "unavailable" ? [] : key));
      await becomes(
        async () => (await available()).sort(),
        ["alarm", "last_error", "next_alarm", "power", "snooze", "stop_alarm"],
      );
      await radio.walk([["power", "off"]]);
    });

    it("keep a flickering wheel out of the history", async () => {
      const radio = await rig.start("Flicker", { simJitter: true });
      const wheel = await rig.broker.watch();
      const since = rig.hass.events.length;
      // This takes as long as several flickers, and each step sends the status.
      await wheel.publish("flicker/volume/set", '{"volume": 50, "seconds": 4}');
      await radio.shows({ volume: "50" });
      const history = historyOf((await radio.entities()).frequency, since);
      assert.ok(history.length <= 1, history.join());
    });
  });

  describe("a scene", () => {
    const KEYS = ["power", "band", "volume", "volume_level", "mute", "tone", "tune", "preset", "sleep"];

    /** Gives what applies it, and waits for the saved states. Home Assistant sends the commands in the order of `keys`. */
    async function save(radio, keys) {
      const [entities, saved] = [await radio.entities(), await radio.states(keys)];
      const snapshot_entities = keys.map((key) => entities[key].entity_id);
      await rig.hass.act("scene.create", { scene_id: "saved", snapshot_entities });
      return async () => {
        await rig.hass.act("scene.turn_on", { entity_id: "scene.saved" });
        await radio.shows(saved);
        // Once a later command shows, all of the scene's are done.
        await radio.walk([["volume", 1]]);
        await radio.shows({ ...saved, volume: "1", volume_level: "0.02", last_error: "unknown" });
      };
    }

    for (const [order, keys] of Object.entries({ forwards: KEYS, backwards: KEYS.toReversed() })) {
      it(`that was saved while off leaves the radio off (${order})`, async () => {
        // Home Assistant says this of any entity that had no value when the scene was saved.
        rig.allow(/Invalid state specified for (number.\w+_tune_to|select.\w+_preset): unknown/);
        const radio = await rig.start(`Night${order}`);
        await radio.walk([
          ["tone", 8],
          ["power", "off", { power: "off", tune: "unknown" }],
        ]);
        const apply = await save(radio, keys);
        const playAm = ["preset", "Talk", { power: "on", band: "AM1" }];
        await radio.walk([playAm, ["power", "off"]]);
        const since = rig.hass.events.length;
        await apply();
        await radio.walk([playAm]);
        await apply();
        assert.deepEqual(historyOf((await radio.entities()).power, since), ["on", "off"]);
      });

      it(`that was saved while on is restored from another band, and from off (${order})`, async () => {
        const radio = await rig.start(`Day${order}`);
        await radio.walk([
          ["band", "FM2"],
          ["preset", "Music"],
          ["tone", 8],
          ["volume", 20],
          ["mute", "on"],
          ["sleep", 30],
        ]);
        const apply = await save(radio, keys);
        for (const power of ["on", "off"]) {
          await radio.walk([
            ["band", "FM1"],
            ["tone", 3],
            ["preset", "Talk"],
            ["tone", 2],
            ["mute", "off"],
            ["sleep", 0],
            ["power", power],
          ]);
          await apply();
        }
      });
    }
  });

  it("the radio is heard when its area or device is turned on", async () => {
    const radio = await rig.start("Hall");
    const { id: device_id } = await radio.device();
    const { area_id } = await rig.hass.send("config/area_registry/create", { name: "Downstairs" });
    await rig.hass.send("config/device_registry/update", { device_id, area_id });
    for (const [volume, target] of [{ area_id }, { device_id }].entries()) {
      await rig.hass.act("homeassistant.turn_off", target);
      await radio.shows({ power: "off" });
      await rig.hass.act("homeassistant.turn_on", target);
      await radio.walk([["volume", volume, { volume: `${volume}`, power: "on", mute: "off" }]]);
    }
  });

  it("the guide's media player works", async () => {
    const radio = await rig.start("Kitchen");
    const entity_id = "media_player.kitchen_radio";
    for (const [action, data, states] of [
      ["volume_set", { volume_level: 0.333 }, { volume: "21" }],
      ["volume_up", {}, { volume: "24" }],
      ["volume_down", {}, { volume: "21" }],
      ["volume_mute", { is_volume_muted: true }, { mute: "on" }],
      ["volume_mute", { is_volume_muted: false }, { mute: "off" }],
      ["select_source", { source: "Music" }, { frequency: "101.7 MHz" }],
      ["media_next_track", {}, { preset: "Talk" }],
      ["media_previous_track", {}, { preset: "Music" }],
      ["turn_off", {}, { power: "off" }],
      ["turn_on", {}, { power: "on", preset: "Music" }],
    ]) {
      await rig.hass.act(`media_player.${action}`, { entity_id, ...data });
      await radio.shows(states);
    }
    const { state, attributes } = (await rig.hass.states())[entity_id];
    assert.deepEqual(
      [state, attributes.volume_level, attributes.source, attributes.source_list],
      ["on", 0.33, "Music", ["Morning", "Music", "Talk"]],
    );
    assert.ok((await rig.hass.send("config/entity_registry/get", { entity_id })).unique_id);
  });

  it("the step from the old example keeps the device's name and ids", async () => {
    const old = readExample("09 Home Assistant", { folder: VERSION_2 }).map((node) =>
      node.type === "mqtt-broker" ? { ...node, broker: "127.0.0.1", port: rig.broker.port } : node,
    );
    const radio = rig.radio("Radio", "si48xx");
    await rig.deploy(old);
    await radio.shows({ frequency: "98.1 MHz", volume: "30", last_error: "unknown" });
    const since = rig.hass.events.length;

    const [tab, config, broker] = ["tab", "si48xx-config", "mqtt-broker"].map((type) =>
      old.find((node) => node.type === type),
    );
    const node = { ...radio.nodes()[1], z: tab.id, radio: config.id, broker: broker.id };
    await rig.deploy([tab, config, { ...broker, birthTopic: "", closeTopic: "", willTopic: "" }, node]);
    await radio.isReady();
    await radio.walk([
      ["band", "FM2"],
      ["tone", 2],
    ]);
    assert.equal((await radio.device()).name, "Radio");
    const ids = Object.values(await radio.entities()).map(({ entity_id }) => entity_id);
    assert.deepEqual([ids.filter((id) => !id.includes(".radio_")), removedSince(since)], [[], []]);
    await rig.hass.act("homeassistant.reload_config_entry", { entry_id: "mqtt" });
    await radio.isReady();
    assert.equal((await radio.entities()).mute.entity_category, "config");
  });

  describe("an alarm", () => {
    const EVERY_DAY = { name: "Work", at: "07:00" };
    /** Releases before 2026.5 have no time entity on MQTT, and must show all the rest. */
    const hasTime = () => rig.hass.version.localeCompare("2026.5", "en", { numeric: true }) >= 0;
    const row = (id, at, enabled, skip = enabled) => ({
      [`alarm_${id}_at`]: hasTime() ? at : undefined,
      [`alarm_${id}_enabled`]: enabled,
      [`alarm_${id}_skip`]: skip,
    });
    const alarm = (radio, id, fields) => radio.node(id, "si48xx-alarm", { ...EVERY_DAY, ...fields });

    it("is seen, set, skipped and switched off, but not by its device", async () => {
      const radio = rig.radio("Bed");
      const later = new Date(Date.now() + 12 * 3600_000);
      const hours = later.getHours();
      const at = (minutes) => `${String(hours).padStart(2, "0")}:${minutes}:00`;
      const nextIs = (minutes, days) => {
        const next = new Date(later.getFullYear(), later.getMonth(), later.getDate() + days, hours, minutes);
        return becomes(async () => Date.parse((await radio.states()).next_alarm), next.getTime());
      };
      await rig.deploy([
        radio.nodes(),
        alarm(radio, "work", { at: at(10) }),
        alarm(radio, "untimed", { at: "" }),
      ]);
      await radio.isReady();
      await radio.shows({ ...row("work", at(10), "on", "off"), ...row("untimed") });
      assert.equal((await radio.entities()).alarm_work_skip.entity_id, "switch.bed_work_skip");
      await nextIs(10, 0);
      if (hasTime()) await radio.walk([["alarm_work_at", at(45)]]);
      else await (await rig.broker.watch()).publish("bed/alarm_clock/work/at/set", at(45));
      await nextIs(45, 0);
      await radio.walk([["alarm_work_skip", "on"]]);
      await nextIs(45, 1);
      await rig.hass.act("homeassistant.turn_off", { device_id: (await radio.device()).id });
      await radio.shows({ power: "off", ...row("work", at(45), "on") });
      await radio.walk([
        ["alarm_work_skip", "off"],
        ["alarm_work_enabled", "off", { alarm_work_enabled: "off", next_alarm: "unknown" }],
      ]);
    });

    it("keeps its entities through deploys, is apart from its copy, and loses them when it is deleted", async () => {
      const radio = rig.radio("Guest");
      const [first, copy] = [alarm(radio, "first"), alarm(radio, "copy")];
      await rig.deploy([radio.nodes(), first, copy]);
      await radio.shows({
        ...row("first", "07:00:00", "on", "off"),
        ...row("copy", "07:00:00", "on", "off"),
      });
      await radio.walk([["alarm_copy_enabled", "off"]]);
      const since = rig.hass.events.length;
      for (const [changed, type, shown] of [
        [{ at: "07:10" }, "full", ["07:10:00", "on", "off"]],
        [{ at: "07:20" }, "nodes", ["07:20:00", "on", "off"]],
        [{ d: true }, "nodes", ["unavailable", "unavailable"]],
        [{ at: "07:30" }, "flows", ["07:30:00", "on", "off"]],
      ]) {
        await rig.deploy([radio.nodes(), { ...first, ...changed }, copy], type);
        await radio.shows({ ...row("first", ...shown), ...row("copy", "07:00:00", "off") });
      }
      assert.deepEqual(removedSince(since), []);

      await rig.deploy([radio.nodes(), copy], "full");
      await radio.shows({ ...row("first"), ...row("copy", "07:00:00", "off") });
      await rig.deploy([radio.nodes(), { ...copy, at: "" }], "nodes");
      await radio.shows({ ...row("copy"), power: "on" });
      await retainedAre([], /first|copy/);
    });

    it("loses its entities if it was deleted while Node-RED was down, and the others keep theirs", async () => {
      const radio = rig.radio("Attic");
      await rig.deploy([radio.nodes(), alarm(radio, "gone"), alarm(radio, "kept")]);
      await radio.shows({ ...row("gone", "07:00:00", "on", "off"), ...row("kept", "07:00:00", "on", "off") });
      const since = rig.hass.events.length;
      await rig.nodeRed.kill();
      await becomes(async () => [...new Set(Object.values(await radio.states()))], ["unavailable"]);
      await rig.startNodeRed([radio.nodes(), alarm(radio, "kept", { name: "Kept" })]);
      await radio.isReady();
      await radio.shows({ ...row("gone"), ...row("kept", "07:00:00", "on", "off") });
      await retainedAre([], /gone/);
      assert.equal(removedSince(since).length, hasTime() ? 3 : 2);
    });

    it("keeps its ids under a new topic, and goes with the device, which leaves nothing on the broker", async () => {
      const radio = rig.radio("Cellar");
      await rig.deploy([radio.nodes(), alarm(radio, "early")]);
      await radio.isReady();
      await radio.shows(row("early", "07:00:00", "on", "off"));
      const [[config, mqtt], moved] = [radio.nodes(), rig.radio("Cellar", "vault")];
      const idsOf = async (each) =>
        Object.values(await each.entities())
          .map(({ entity_id }) => entity_id)
          .sort();
      const ids = await idsOf(radio);
      await rig.deploy([config, { ...mqtt, topic: "vault" }, alarm(radio, "early")], "nodes");
      await becomes(() => idsOf(moved), ids);
      await rig.deploy([config, alarm(radio, "early")], "nodes");
      await becomes(moved.states, {});
      await retainedAre([], /cellar|vault/);
    });
  });

  it("the radio is back after a restart of Node-RED, of the broker and of Home Assistant", async () => {
    const radio = await rig.start("Porch");
    const ids = async () =>
      Object.values(await radio.entities())
        .map(({ entity_id }) => entity_id)
        .sort();
    const before = await ids();
    // Home Assistant's own words for a broker that has gone.
    rig.allow(/Error returned from MQTT server|Disconnected from MQTT server|publish_birth_message/);
    for (const [volume, [stop, start]] of [
      [() => rig.nodeRed.stop(), () => rig.startNodeRed(radio.nodes())],
      [rig.broker.stop, rig.broker.start],
    ].entries()) {
      await stop();
      await radio.shows({ power: "unavailable" });
      await start();
      await radio.isReady();
      await radio.walk([["volume", volume]]);
    }
    // Until it has said "online" to the new broker, Home Assistant is slow to stop.
    await eventually(() => /Received PUBLISH .*'homeassistant\/status'/.test(rig.broker.log()));
    await rig.hass.stop();
    await (await rig.broker.watch()).publish("porch/tune/set", "Talk");
    await rig.hass.start();
    await radio.isReady();
    await radio.walk([["volume", 9, { volume: "9", preset: "Talk" }]]);
    assert.deepEqual(await ids(), before);
  });
});
