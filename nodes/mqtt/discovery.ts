// The "device discovery payload" of https://www.home-assistant.io/integrations/mqtt/
import type { RemoteView } from "../remote/contract";
import type { Fields } from "../shared/values";
import { entitiesOf, type Entity } from "./entities";
import type { Topics } from "./topics";

export interface Discovery {
  /** Only where the radio lacks an entity, which it may have had with other settings. It goes out first. */
  readonly removal: string | undefined;
  readonly message: string;
}

export function discoveryOf(view: RemoteView, radioName: string, topics: Topics): Discovery {
  const entities = Object.entries(entitiesOf(view));
  const present = entities.filter(([, { exists }]) => exists !== false);
  const messageWith = (listed: typeof entities): string =>
    JSON.stringify({
      device: {
        identifiers: [topics.deviceId],
        name: radioName,
        manufacturer: "Silicon Labs",
        model: view.part,
      },
      origin: { name: "node-red-si48xx" },
      availability: [{ topic: topics.of("connection") }, { topic: topics.of("chip") }],
      availability_mode: "all",
      components: Object.fromEntries(listed.map(([key, entity]) => [key, componentOf(key, entity, topics)])),
    });
  return {
    removal: present.length < entities.length ? messageWith(entities) : undefined,
    message: messageWith(present),
  };
}

function componentOf(key: string, entity: Entity, topics: Topics): Fields {
  const { platform, name, icon, state, value, command, worksInFault, exists, keys } = entity;
  // Home Assistant keeps an entity that is left out. It removes one that has only its platform.
  if (exists === false) return { platform };
  return {
    platform,
    unique_id: `${topics.deviceId}_${key}`,
    name,
    icon: `mdi:${icon}`,
    state_topic: state && topics.of(state),
    value_template: value && `{{ ${value} }}`,
    command_topic: command && topics.command(command),
    availability: worksInFault && [{ topic: topics.of("connection") }],
    ...keys,
  };
}
