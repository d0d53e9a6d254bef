const assert = require("node:assert/strict");
const { COMMAND_NAMES } = require("../../dist/nodes/mqtt/topics");
const { eventually } = require("../support/eventually");
const { useRig } = require("./rig");

for (const [version, protocolVersion] of [
  ["3.1.1", 4],
  ["5", 5],
]) {
  describe(`the mqtt node's commands on MQTT ${version}`, () => {
    const rig = useRig();
    // The broker node asks for a session that collects messages, which ours must not do.
    const session = { clientid: "mine", cleansession: false, sessionExpiry: "3600" };
    const deploy = (fields) =>
      rig.deploy([rig.brokerNode({ protocolVersion, ...session }), rig.pair("a", fields)], "nodes");

    it("are read as the flow nodes read them", async () => {
      await deploy();
      const hub = await rig.hub("a");
      assert.match(rig.broker.log(), new RegExp(`as si48xx\\w+ \\(p${protocolVersion === 5 ? 5 : 2}, c1`));
      for (const [name, text, states] of [
        ["volume", " 50% ", { volume: "32" }],
        ["volume", "+5", { volume: "37" }],
        ["volume", '{"volume": 20, "seconds": 0.1}', { volume: "20" }],
        ["volume_level", "0,1", { volume: "6" }],
        ["mute", "toggle", { mute: "ON" }],
        ["mute", '{"muted": false}', { mute: "OFF" }],
        ["tone", "+1", { tone: "5" }],
        ["sleep", "1 h", { sleep: "60" }],
        ["sleep", '{"sleep": 5}', { sleep: "5" }],
        ["band", "am", { band: "AM1" }],
        ["tune", "9410 kHz", { frequency: "9.410 MHz" }],
        ["power", "toggle", { power: "OFF" }],
      ]) {
        await rig.client.publish(`a/${name}/set`, text);
        await hub.statesAre(states);
      }
      assert.deepEqual(rig.caught(), []);
    });

    it("keep the order of a script, and only band_only leaves the radio off", async () => {
      await deploy();
      const hub = await rig.hub("a");
      const send = (script) =>
        Promise.all(
          script
            .split(", ")
            .map((step) => step.split(" "))
            .map(([name, text]) => rig.client.publish(`a/${name}/set`, text)),
        );
      await send("band am, tone 2, band fm, tone 8, power OFF, band am");
      await hub.statesAre({ power: "ON", band: "AM1", tone: "2" });
      await send("power OFF, band_only FM2");
      await hub.statesAre({ power: "OFF", band: "FM2", tone: "8" });
      await send("band_only AM2");
      await hub.statesAre({ power: "OFF", band: "AM2" });
      await send("alarm ring, alarm snooze, band_only FM1");
      await hub.statesAre({ power: "OFF", band: "FM1", alarm: "snoozed" });
      assert.deepEqual(rig.caught(), []);
    });

    it("go to the error topic and to Catch when they are bad", async () => {
      await deploy();
      const hub = await rig.hub("a");
      const bad = [
        ["a/volume/set", "99", /volume cannot be "?99/],
        ["a/tone/set", '{"volume": 1}', /tone cannot be/],
        ["a/power/set", "{oops", /is not valid JSON/],
        ["a/tune/set", "x".repeat(20_000), /too large/],
        ["a/constructor/set", "1", /There is no command "constructor". Use power, band, /],
      ];
      for (const [place, [topic, payload, reason]] of bad.entries()) {
        await rig.client.publish(topic, payload);
        const caught = await eventually(() => rig.caught()[place]);
        assert.deepEqual([caught.topic, caught.payload], [topic, payload]);
        assert.match(caught.error.message, reason);
        assert.match(await eventually(() => rig.client.on("a/error")[place]), reason);
        await eventually(() => reason.test(hub.stateOf("last_error")));
      }
      assert.ok(rig.dots("a").some((dot) => dot.startsWith("yellow volume cannot be")));
      await hub.statesAre({ volume: "30", power: "ON" });
      assert.ok(!("a/error" in (await rig.broker.retained())));
    });

    it("do nothing when they are empty", async () => {
      await deploy();
      const hub = await rig.hub("a");
      await hub.command("power", "OFF");
      for (const name of COMMAND_NAMES)
        for (const text of ["", " \n"]) await rig.client.publish(`a/${name}/set`, text, { retain: true });
      await rig.setVolume(hub, 20);
      await hub.statesAre({ power: "OFF", mute: "OFF" });
      assert.deepEqual([rig.client.on("a/error"), rig.caught()], [[], []]);
    });

    it("are obeyed once when they are retained, and never after a time away", async () => {
      const sender = await rig.broker.watch({ protocolVersion });
      await sender.publish("a/mute/set", "ON", { retain: true });
      await deploy();
      const hub = await rig.hub("a");
      await sender.publish("a/volume/set", "+5", { retain: true });
      await hub.statesAre({ volume: "35", mute: "OFF" });
      await deploy({ d: true });
      await hub.isOffline();
      await sender.publish("a/volume/set", "+10");
      await deploy();
      await hub.isOnline();
      await hub.command("tone", 1);
      await hub.statesAre({ tone: "1", volume: "35", mute: "OFF" });
    });
  });
}
