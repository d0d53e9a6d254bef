const assert = require("node:assert/strict");
const { becomes } = require("../support/browser");
const { useEditor } = require("../support/dialogs");

describe("the alarm's dialog", () => {
  const { page, nodeRed, imported, open, close, fill, input, noteOn, stateOf } = useEditor();
  const day = (name) => input("days").getByLabel(name);

  it("leaves a released alarm without a time, and shows the days once it has one", async () => {
    const { node } = await imported({ connection: "simulator" }, "alarm");
    await open(node);
    assert.equal(await input("days").isVisible(), false);
    assert.equal(await input("volume").getAttribute("placeholder"), "30");
    await fill({ at: "25:00" });
    await becomes(() => noteOn("at").textContent(), /^Time cannot be "25:00"/);
    await fill({ at: "6:45" });
    assert.equal(await input("days").locator(":checked").count(), 7);
    for (const name of ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]) await day(name).uncheck();
    await becomes(() => noteOn("days").textContent(), /Use one or more of/);
    await day("Sat").check();
    await close();
    const { stored, reasons } = await stateOf(node);
    assert.deepEqual([stored.at, stored.days, reasons ?? []], ["6:45", ["sat"], []]);
  });

  it("says what is in force after a change from a page", async () => {
    const { radio, node } = await imported({ connection: "simulator" }, "alarm", {
      at: "07:00",
      enabled: false,
    });
    await nodeRed().deployAndWait(await page().evaluate("RED.nodes.createCompleteNodeSet()"));
    const response = await fetch(new URL(`si48xx/radios/${radio}/alarm`, nodeRed().url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({
        payload: { id: node, at: "6:15", days: "weekdays", enabled: true, skip: true },
      }),
    });
    assert.ifError((await response.json()).error);
    await open(node);
    await becomes(() => noteOn("at").textContent(), /^In force now: enabled · skip next · 06:15 Mon–Fri\./);
    await close("cancel");
  });
});
