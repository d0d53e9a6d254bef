// Why a node is not online, and what to do about it.
import { messageOf, quote } from "../../src/errors";

export interface Problem {
  /** The text under the node, by its key under `problems` in the catalogue. */
  readonly kind:
    | "noBroker"
    | "settings"
    | "sameTopic"
    | "manual"
    | "lost"
    | "unreachable"
    | "login"
    | "certificate"
    | "protocol"
    | "rights";
  /** For the log. */
  readonly message: string;
}

/** One of our nodes, in this Node-RED or in another. */
export interface NodeName {
  readonly name: string;
  readonly id: string;
  /** Given where it may be on another computer. */
  readonly computer?: string;
}

interface Cause {
  readonly kind: Problem["kind"];
  /** Matches the error's code, a space and its message. A number is a code of MQTT 3.1.1 or 5. */
  readonly sign: RegExp;
  readonly text: string;
}

const CAUSES: readonly Cause[] = [
  {
    kind: "login",
    sign: /^(4|5|134|135) /,
    text: "refused the login. Check the username and password on the Security tab of the broker's settings.",
  },
  {
    kind: "protocol",
    sign: /^(1|132) /,
    text: "does not take this version of MQTT. Choose another Protocol in the broker's settings.",
  },
  {
    kind: "certificate",
    sign: /ALTNAME/,
    text: "has a certificate for another name. Use that name as the Server in the broker's settings.",
  },
  {
    kind: "certificate",
    sign: /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    text: "has a certificate that is not valid today. Check this computer's date, or renew the certificate.",
  },
  {
    kind: "certificate",
    sign: /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_(UNTRUSTED|SIGNATURE)/,
    text: "has a certificate that this computer does not trust. Add its CA certificate to the broker's TLS settings.",
  },
  {
    kind: "certificate",
    sign: /ALERT_.*(CERTIFICATE|UNKNOWN_CA)|ERR_OSSL/,
    text: "needs a valid certificate from this computer. Check the certificate, key and passphrase in the broker's TLS settings.",
  },
  {
    kind: "unreachable",
    sign: /^(ENOTFOUND|EAI_AGAIN) /,
    text: "was not found by its name. Check the Server in the broker's settings, and the network.",
  },
  {
    kind: "unreachable",
    sign: /^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT) |connack timeout/,
    text: "does not answer. Start it, or check the Server and Port in the broker's settings.",
  },
];

export const codeOf = (error: unknown): unknown =>
  error instanceof Error && "code" in error ? error.code : "";

export function cannotConnect(address: string, error: unknown): Problem {
  const { kind, text } = CAUSES.find(({ sign }) =>
    sign.test(`${String(codeOf(error))} ${messageOf(error)}`),
  ) ?? {
    kind: "unreachable",
    text: `did not accept the connection: ${quote(messageOf(error))}. Check the Server, Port, Protocol and "Use TLS" in the broker's settings.`,
  };
  return { kind, message: `The MQTT broker at ${address} ${text}` };
}

export const NO_BROKER: Problem = {
  kind: "noBroker",
  message: "This node has no MQTT broker. Open it and choose or add one, or enable the one that it names.",
};

export const MANUAL: Problem = {
  kind: "manual",
  message: `"Connect automatically" is off in the broker's settings. Turn it on, or send "connect" to one of its mqtt nodes.`,
};

export const wrongSettings = (error: unknown): Problem => ({
  kind: "settings",
  message: `${messageOf(error)} Correct that in this node, and deploy.`,
});

export const lost = (address: string): Problem => ({
  kind: "lost",
  message: `The connection to the MQTT broker at ${address} was lost. This node connects again by itself.`,
});

export const noRights = (topic: string): Problem => ({
  kind: "rights",
  message: `The MQTT broker does not let this login use ${quote(topic)}. Allow that in the broker's access rules.`,
});

const named = ({ name, id, computer }: NodeName): string =>
  `${quote(name)} (node ${quote(id)}${computer ? ` on ${quote(computer)}` : ""})`;

export const sameTopic = (topic: string, first: NodeName, second: NodeName): Problem => ({
  kind: "sameTopic",
  message:
    first.id === second.id
      ? `This flow also runs in another Node-RED, as ${named(first)}. Stop that one, or give this node another Topic than ${quote(topic)}.`
      : `${named(first)} and ${named(second)} both have the topic ${quote(topic)} on one broker. Only the first one works. Give one of them another Topic, and deploy.`,
});
