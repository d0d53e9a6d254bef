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

/** What one of our nodes says of itself on <topic>/node. */
export interface Hello {
  readonly name: string;
  readonly id: string;
  readonly computer: string;
  readonly since: number;
}

/** A pattern matches the error's code, a space and its message. A number is a code of MQTT 3.1.1 or 5. */
// prettier-ignore
const CAUSES: readonly (readonly [RegExp, Problem["kind"], string])[] = [
  [/^(4|5|134|135) /, "login",
    "refused the login. Check the username and password on the Security tab of the broker's settings."],
  [/^(1|132) /, "protocol",
    "does not take this version of MQTT. Choose another Protocol in the broker's settings."],
  [/ALTNAME/, "certificate",
    "has a certificate for another name. Use that name as the Server in the broker's settings."],
  [/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/, "certificate",
    "has a certificate that is not valid today. Check this computer's date, or renew the certificate."],
  [/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|CERT_(UNTRUSTED|SIGNATURE)/, "certificate",
    "has a certificate that this computer does not trust. Add its CA certificate to the broker's TLS settings."],
  [/ALERT_.*(CERTIFICATE|UNKNOWN_CA)|ERR_OSSL/, "certificate",
    "needs a valid certificate from this computer. Check the certificate, key and passphrase in the broker's TLS settings."],
  [/^(ENOTFOUND|EAI_AGAIN) /, "unreachable",
    "was not found by its name. Check the Server in the broker's settings, and the network."],
  [/^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|ETIMEDOUT) |connack timeout/, "unreachable",
    "does not answer. Start it, or check the Server and Port in the broker's settings."],
];

export const codeOf = (error: unknown): unknown =>
  error instanceof Error && "code" in error ? error.code : "";

export function cannotConnect(address: string, error: unknown): Problem {
  const sign = `${String(codeOf(error))} ${messageOf(error)}`;
  const other = `did not accept the connection: ${quote(messageOf(error))}. Check the Server, Port, Protocol and "Use TLS" in the broker's settings.`;
  const [, kind = "unreachable", text = other] = CAUSES.find(([pattern]) => pattern.test(sign)) ?? [];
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

export const notRemoved = (topic: string, address: string): string =>
  `The topics of ${quote(topic)} could not be removed from the MQTT broker at ${address}. If Home Assistant still shows the device, delete it there.`;

const named = ({ name, id, computer }: Hello): string =>
  `${quote(name)} (node ${quote(id)} on ${quote(computer)})`;

export const sameTopic = (topic: string, first: Hello, second: Hello): Problem => ({
  kind: "sameTopic",
  message:
    first.id === second.id
      ? `This flow also runs in another Node-RED, as ${named(first)}. Stop that one, or give this node another Topic than ${quote(topic)}.`
      : `${named(first)} and ${named(second)} both have the topic ${quote(topic)} on one broker. Only the first one works. Give one of them another Topic, and deploy.`,
});
