// What the sidebar's route tests and browser tests share.
const { WITHIN_MS } = require("./eventually");

const PASSWORD = "password";
const PASSWORD_HASH = "$2b$04$P9NTzzAWf6iF29jdV0hdFuDuBUHpDpA2ix5ecz41tdg3VGlY4zeKC";
const HOSTILE = "<img src=x onerror=alert(1)>";

const PERMISSIONS_BY_USER = { admin: "*", reader: "read", outsider: ["flows.read"] };

/** Node-RED's settings for a login and an editor that is not at the root. */
const GUARDED = {
  httpAdminRoot: "/admin",
  adminAuth: {
    type: "credentials",
    users: Object.entries(PERMISSIONS_BY_USER).map(([username, permissions]) => ({
      username,
      permissions,
      password: PASSWORD_HASH,
    })),
  },
};

function simulatedRadio(id, fields = {}) {
  return { id, type: "si48xx-config", name: id.toUpperCase(), connection: "simulator", ...fields };
}

/** `call(method, path, body, type)` on the admin API, as `username` when one is given. A string is sent as it is. */
async function adminClient(url, username) {
  const headers = {};
  async function call(method, path, body, type = "application/json") {
    const response = await fetch(new URL(path, url), {
      method,
      headers: { ...headers, "content-type": type },
      body: typeof body === "string" ? body : JSON.stringify(body),
      signal: AbortSignal.timeout(WITHIN_MS),
    });
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, body: await (isJson ? response.json() : response.text()) };
  }
  if (username) {
    const login = { client_id: "node-red-editor", grant_type: "password", scope: "", password: PASSWORD };
    const { body } = await call("POST", "auth/token", { ...login, username });
    headers.authorization = `Bearer ${body.access_token}`;
  }
  return call;
}

module.exports = { adminClient, GUARDED, HOSTILE, PASSWORD, simulatedRadio };
