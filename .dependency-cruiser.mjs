// The layers of nodes/. Those of src/ are in eslint.config.mjs, and docs/architecture.md draws both.

/** The folders that show a radio to someone else. Every folder that is not named in this file is a flow node. */
const HOSTS = "sidebar|dashboard|mqtt";
const EDITOR_CODE = "^nodes/.*/(editor\\.ts$|editor/|browser/)";
/** A contract.ts says what the runtime and a page send each other, so both may import it. */
const CONTRACT = "/contract\\.ts$";
const PURE_CODE = "^src/(errors\\.ts$|protocol/|wanted/|simulator/sound\\.ts$)";

const inside = (folders) => `^nodes/(${folders})/`;
const outside = (folders) => `^nodes/(?!(${folders})/)`;

/** The imports that each rule refuses. `$1` is the importing folder. */
const RULES = {
  "no-import-circles": [{}, { circular: true }],
  "shared-uses-no-other-folder": [{ path: inside("shared") }, { path: outside("shared") }],
  "config-uses-only-shared": [{ path: inside("config") }, { path: outside("config|shared") }],
  "flow-nodes-do-not-use-remote-or-face": [
    { path: outside(`remote|face|${HOSTS}`) },
    { path: inside("remote|face") },
  ],
  "remote-does-not-use-face": [{ path: inside("remote") }, { path: inside("face") }],
  "nothing-uses-a-host": [{ path: inside("[^/]+") }, { path: inside(HOSTS), pathNot: "^nodes/$1/" }],
  "only-the-alarm-shares-the-memory": [{ path: outside("config|alarm") }, { path: "^nodes/config/memory/" }],
  "face-uses-only-contracts": [{ path: inside("face") }, { path: outside("face"), pathNot: CONTRACT }],
  "face-runs-only-pure-code": [
    { path: inside("face") },
    { path: "^src/", pathNot: PURE_CODE, dependencyTypesNot: ["type-only"] },
  ],
  "runtime-uses-no-browser-code": [
    { pathNot: [EDITOR_CODE, inside("face")] },
    { path: [EDITOR_CODE, inside("face")], pathNot: CONTRACT },
  ],
};

export default {
  forbidden: Object.entries(RULES).map(([name, [from, to]]) => ({ name, severity: "error", from, to })),
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
