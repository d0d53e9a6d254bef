// Error texts and settings can carry the names of the computer and its user. A report must not.
import { homedir, hostname, userInfo } from "node:os";
import { quote } from "../../../src/errors";
import { unlessRefused } from "../../shared/values";

export interface PrivateNames {
  readonly hosts: readonly string[];
  readonly users: readonly string[];
  /** Known by name, because a path with spaces cannot be told from the words around it. */
  readonly folders: readonly string[];
  /** People name radios after people. */
  readonly radios: readonly string[];
}

export type Mask = (text: string) => string;
type Rule = readonly [pattern: RegExp | string, replacement: string];

/** These tell nothing about anybody, and are words of our own texts. In a path or an address they go all the same. */
const COMMON_WORD = /^(pi|raspberry|radio|chip|test|root|user|node|node-red|linux|[af]m|sw|si48\w*|\d*|.)$/i;

/** A path other than those of the system's devices and settings, which errors need to name. */
const UNIX_PATH =
  /(?<![\p{L}\p{N}>*])(?<!\/[\w.*-]*)(?:~[\w-]*)?\/(?!(?:dev|sys|proc|boot)\b)[\p{L}\p{N}._@-][^\s"'`),;:]*/gu;
const PATHS_AND_ADDRESSES: readonly Rule[] = [
  [/\b[a-z][a-z\d+]*:\/\/[^\s"'`)]+/gi, "<address>"],
  [/(?<=['"`])(?:\/(?:home|Users)\/|[a-z]:\\)[^'"`\n]*/gi, "<path>"],
  [/(?:\b[a-z]:|\\)\\[^\s"'`),;]+/gi, "<path>"],
  [UNIX_PATH, "<path>"],
  // Not a device tree's "gpio@7e200000".
  [/(?<![\p{L}\p{N}._-])[\p{L}\p{N}._-]+@(?![\da-f]+\b)[\p{L}\p{N}.-]+/gu, "<address>"],
  [/(?<![\w.-])[\w.-]+\.(?:local|lan|home|internal)\b/gi, "<host>"],
  [/(?<![\d.])(?:\d{1,3}\.){3}\d{1,3}(?![\w-]|\.\d)/g, "<address>"],
];

export function privateNames(userDir: string | undefined, radios: readonly string[]): PrivateNames {
  const { HOSTNAME, USER, LOGNAME, SUDO_USER, USERNAME } = process.env;
  const hosts = known([unlessRefused(hostname), HOSTNAME]);
  return {
    hosts: hosts.flatMap((host) => [host, host.replace(/\..*/, "")]),
    // A container's user may have no entry in /etc/passwd, and then Node.js throws.
    users: known([unlessRefused(() => userInfo().username), USER, LOGNAME, SUDO_USER, USERNAME]),
    folders: known([userDir, unlessRefused(homedir)]),
    radios,
  };
}

export function maskFor({ hosts, users, folders, radios }: PrivateNames): Mask {
  const names = [...hosts, ...users].filter((name) => !COMMON_WORD.test(name)).sort(longestFirst);
  const rules: readonly Rule[] = [
    ...known(radios).map((name): Rule => [quote(name), "<name>"]),
    ...folders
      .filter((folder) => /\s/.test(folder))
      .sort(longestFirst)
      .map((folder): Rule => [new RegExp(`${literal(folder)}[^\\s"'),;:]*`, "g"), "<path>"]),
    ...PATHS_AND_ADDRESSES,
    ...names.map((name): Rule => [
      new RegExp(`(?<![\\p{L}<])${literal(name)}(?!\\p{L})`, "giu"),
      users.includes(name) ? "<user>" : "<host>",
    ]),
  ];
  return (text) => rules.reduce((masked, [pattern, by]) => masked.replaceAll(pattern, by), text);
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function longestFirst(one: string, other: string): number {
  return other.length - one.length;
}

function known(names: readonly (string | undefined)[]): string[] {
  return names.filter((name): name is string => !!name);
}
