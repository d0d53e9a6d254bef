const assert = require("node:assert/strict");
const { EventEmitter } = require("node:events");
const { setImmediate: nextTurn } = require("node:timers/promises");
const fc = require("fast-check");
const { VirtualClock } = require("../..");
const { ASK, newsOf, ORDER_EXPIRES_MS } = require("../../dist/nodes/dashboard/contract");
const { Pages } = require("../../dist/nodes/dashboard/pages");
const { patchBetween, patched } = require("../../dist/nodes/dashboard/patch");

const overTheWire = (value) => JSON.parse(JSON.stringify(value));

describe("a patch", () => {
  it("turns any value into any other", () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        fc.constantFrom(null, 0, 1, "", false),
        fc.array(tie("value"), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom("a", "b", "c"), tie("value")),
      ),
    }));
    fc.assert(
      fc.property(value.map(overTheWire), value.map(overTheWire), (before, after) => {
        const patch = patchBetween(before, after);
        assert.deepEqual(patch ? patched(before, overTheWire(patch)) : before, after);
      }),
    );
  });

  it("holds only what differs", () => {
    const before = { list: [1], status: { volume: 1, error: "x", band: "FM1" } };
    const after = { list: [1], status: { volume: null, band: "FM1" } };
    assert.deepEqual(patchBetween(before, after), { status: { volume: [null], error: [] } });
    assert.equal(patchBetween(before, structuredClone(before)), undefined);
  });
});

describe("the dashboard's pages", () => {
  let clock, pages, source;

  function makeSource(name) {
    const made = {
      name,
      wheel: 0,
      watchers: new Set(),
      orders: [],
      shown: () => ({ name: made.name, hide: [], view: { simulator: { wheel: made.wheel } } }),
      watch: (changed) => (made.watchers.add(changed), () => made.watchers.delete(changed)),
      obey: (order) => new Promise((resolve, reject) => made.orders.push({ order, resolve, reject })),
      change(fields) {
        Object.assign(made, fields);
        for (const changed of made.watchers) changed();
      },
    };
    return made;
  }

  function connect() {
    const fromPage = new EventEmitter();
    const page = {
      news: [],
      ask: (event, body, id = "node") => new Promise((reply) => fromPage.emit(event, id, body, reply)),
      order: (name, sentAt = clock.now()) => page.ask(ASK.order, { name, sentAt }),
      tell: (...values) => fromPage.emit(...values),
    };
    const socket = {
      connected: true,
      on: (event, listener) => fromPage.on(event, listener),
      emit: (event, news) => event === newsOf("node") && page.news.push(news),
    };
    // As at each deploy.
    pages.serve(socket);
    pages.serve(socket);
    return page;
  }

  async function open() {
    const page = connect();
    assert.equal((await page.ask(ASK.watch, pages.ticket)).error, undefined);
    assert.deepEqual(page.news.splice(0), [{ patch: [source.shown()] }]);
    return page;
  }

  beforeEach(() => {
    clock = new VirtualClock();
    pages = new Pages(clock);
    pages.show("node", (source = makeSource("Kitchen")));
  });

  it("watch the radio only while one is open", async () => {
    assert.equal(source.watchers.size, 0);
    const [one, other] = [await open(), await open()];
    await one.ask(ASK.leave);
    assert.equal(source.watchers.size, 1);
    other.tell("disconnecting");
    assert.deepEqual([source.watchers.size, clock.pending], [0, 0]);
  });

  it("get the changes of one turn as one patch, with no timer", async () => {
    const page = await open();
    source.change({ name: "A" });
    source.change({ name: "B" });
    await nextTurn();
    source.change({ name: "B" });
    await nextTurn();
    assert.deepEqual(page.news, [{ patch: { name: ["B"] } }]);
  });

  it("get a simulated wheel's move along with the radio's change, or soon after without one", async () => {
    const page = await open();
    for (const fields of [{ wheel: 1 }, { name: "A" }, { wheel: 0.5 }]) {
      source.change(fields);
      await nextTurn();
    }
    assert.deepEqual(page.news.splice(0), [{ patch: { name: ["A"], view: { simulator: { wheel: [1] } } } }]);
    await clock.advance(50);
    assert.deepEqual(page.news, [{ patch: { view: { simulator: { wheel: [0.5] } } } }]);
  });

  it("stay in step when one opens while a change is waiting", async () => {
    const page = await open();
    source.change({ name: "A" });
    await open();
    assert.deepEqual(page.news, [{ patch: { name: ["A"] } }]);
  });

  it("refuse orders during a deploy, and then follow the new radio", async () => {
    const page = await open();
    pages.pause("node", "Wait");
    assert.equal((await page.order("power")).error, "Wait");
    pages.show("node", makeSource("Hall"));
    await nextTurn();
    assert.deepEqual(page.news, [
      { patch: { trouble: ["Wait"] } },
      { patch: { name: ["Hall"], trouble: [] } },
    ]);
    assert.deepEqual([source.watchers.size, source.orders], [0, []]);
  });

  it("give a late refusal only to the page that caused it", async () => {
    const [page, other] = [await open(), await open()];
    assert.equal((await clock.settle(page.order("scan"))).error, undefined);
    source.orders[0].reject(new Error("No"));
    await nextTurn();
    assert.deepEqual([page.news, other.news], [[{ refusal: "No" }], []]);
  });

  it("refuse an order that was held up on its way", async () => {
    const page = await open();
    const sentAt = clock.now();
    await clock.advance(ORDER_EXPIRES_MS + 1);
    assert.match((await page.order("power", sentAt)).error, /took too long/);
    assert.deepEqual(source.orders, []);
  });

  it("give nothing to a page without the ticket, and take nothing from it", async () => {
    const page = connect();
    assert.match((await page.ask(ASK.watch, "guess")).error, /not logged in/);
    assert.match((await page.order("power")).error, /was not done/);
    assert.deepEqual([page.news, source.orders], [[], []]);
  });

  it("answer nonsense with a reason", async () => {
    const page = await open();
    assert.match((await page.ask(ASK.watch, pages.ticket, "__proto__")).error, /not deployed/);
    for (const body of [null, 5, [], {}]) assert.match((await page.ask(ASK.order, body)).error, /not done/);
    for (const event of Object.values(ASK)) page.tell(event);
    await nextTurn();
    assert.deepEqual(source.orders, []);
  });
});
