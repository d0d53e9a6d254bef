// The dialog's fields. The editor uses this too, so it needs nothing from Node.js.
import { cannotBe, type Fields, isBlank, readBoolean, type Reader, readText } from "../shared/values";

export interface Settings {
  /** All of the radio's topics are below it. */
  readonly topic: string;
  /** Null with discovery off. */
  readonly discoveryPrefix: string | null;
}

export const DEFAULT_PREFIX = "homeassistant";

const LONGEST_TOPIC = 200;
const LONGEST_SLUG = 60;
/** A broker ends the connection of a client that publishes to such a topic, or keeps the topic for itself. */
const NOT_A_TOPIC = /^$|^\$|[#+\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u;

export const readTopic: Reader<string> = (value, name) => {
  const text = readText(value, name).trim();
  if (text.length > LONGEST_TOPIC) throw cannotBe(name, value, `at most ${LONGEST_TOPIC} characters`);
  const topic = text.replace(/\/+$/, "");
  if (NOT_A_TOPIC.test(topic))
    throw cannotBe(name, value, "plain text with no # or +, and no $ at the start");
  return topic;
};

/** "Mum's Kitchen #2" gives "si48xx/mum-s-kitchen-2". Undefined for a name with no letter or digit. */
export function topicFromName(name: string): string | undefined {
  const words = name
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  return words ? `si48xx/${Array.from(words.join("-")).slice(0, LONGEST_SLUG).join("")}` : undefined;
}

export function readSettings({ topic, discovery, discoveryPrefix }: Fields, radioId: string): Settings {
  const discovers = isBlank(discovery) || readBoolean(discovery, "Discovery");
  const prefix = isBlank(discoveryPrefix) ? DEFAULT_PREFIX : discoveryPrefix;
  return {
    topic: isBlank(topic) ? `si48xx/${radioId.replace(/[^\w.-]/g, "_")}` : readTopic(topic, "The topic"),
    discoveryPrefix: discovers ? readTopic(prefix, "The discovery prefix") : null,
  };
}
