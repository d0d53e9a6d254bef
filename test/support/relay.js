// What can stand between a browser and Node-RED, on loopback: a network that fails, and a reverse proxy.
const { once } = require("node:events");
const http = require("node:http");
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

/** Maps `path` to `target`, and has nothing else. It passes no websocket, so socket.io goes on polling. */
async function startProxy(path, target) {
  const server = http.createServer((request, response) => {
    const { url, method, headers } = request;
    if (!url.startsWith(path)) return void response.writeHead(404).end();
    const onward = http.request(target + url.slice(path.length), { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    request.pipe(onward.on("error", () => response.destroy()));
    response.on("close", () => onward.destroy());
  });
  server.on("upgrade", (_, socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}${path}`,
    async stop() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

module.exports = { startProxy, startRelay };
