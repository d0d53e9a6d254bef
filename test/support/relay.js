// A TCP relay on loopback, in place of the network between a browser and Node-RED.
const { once } = require("node:events");
const net = require("node:net");

async function startRelay(targetUrl) {
  const sockets = new Set();
  let target = new URL(targetUrl);
  let held;
  let isCut = false;

  function pass(from, to) {
    sockets.add(from);
    from.on("data", (data) => (held ? held.push(() => to.write(data)) : to.write(data)));
    from.on("error", () => to.destroy());
    from.on("close", () => (sockets.delete(from), to.end()));
  }

  const server = net.createServer((browser) => {
    if (isCut) return void browser.destroy();
    const nodeRed = net.connect(target.port, "127.0.0.1");
    pass(browser, nodeRed);
    pass(nodeRed, browser);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const relay = {
    url: `http://127.0.0.1:${server.address().port}/`,
    /** Connections stay open, but nothing arrives until `restore`. */
    stall: () => (held = []),
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    restore(url = target) {
      [target, isCut] = [new URL(url), false];
      for (const deliver of held ?? []) deliver();
      held = undefined;
    },
    async stop() {
      relay.cut();
      await once(server.close(), "close");
    },
  };
  return relay;
}

module.exports = { startRelay };
