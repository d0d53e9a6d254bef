// The discovery messages of https://www.home-assistant.io/integrations/mqtt/
import type { RemoteView } from "../remote/contract";
import type { Fields } from "../shared/values";
import { ALARM_ENTITIES, entitiesOf, type Entity, SETTING } from "./entities";
import { deletion, type Message } from "./publisher";
import { ALARM_FIELDS, safeId, type Topics } from "./topics";

export function discoveryOf(
  view: RemoteView,
  deviceName: string,
  topics: Topics,
  deletedAlarms: string[],
): Message[] {
  if (!topics.discovery) return [];
  const connection = { topic: topics.of("connection") };
  const shared = {
    device: {
      identifiers: [topics.deviceId],
      name: deviceName,
      manufacturer: "Silicon Labs",
      model: view.part,
    },
    origin: { name: "node-red-si48xx" },
    availability: [connection, { topic: topics.of("chip") }],
    availability_mode: "all",
  };
  const components = Object.entries(entitiesOf(view)).map(
    ([key, entity]) => [key, componentOf(key, entity, topics)] as const,
  );

  // Each has a message of its own. A release with no `time` platform would refuse the whole device, but never reads that topic.
  const alarms = view.alarms.flatMap(({ id, name }) =>
    ALARM_FIELDS.map((field): Message => {
      const key = safeId(id);
      const entity = {
        ...shared,
        ...SETTING,
        unique_id: topics.alarmEntityId(key, field),
        name: `${name.trim() || "Alarm clock"}${ALARM_ENTITIES[field].name}`,
        icon: `mdi:${ALARM_ENTITIES[field].icon}`,
        state_topic: topics.ofAlarm(key, field),
        command_topic: topics.ofAlarm(key, `${field}/set`),
        availability: [connection, { topic: topics.ofAlarm(key, "available") }],
      };
      return [topics.alarmDiscovery(key, field), JSON.stringify(entity)];
    }),
  );
  return [
    [topics.discovery, JSON.stringify({ ...shared, components: Object.fromEntries(components) })],
    ...topics.discoveryOfAlarms(deletedAlarms).map(deletion),
    ...alarms,
  ];
}

function componentOf(key: string, [platform, name, icon, details]: Entity, topics: Topics): Fields {
  const { state, value, command, worksInFault, exists, ...keys } = details;
  // Home Assistant keeps an entity that is left out. It removes one that has only its platform.
  if (exists === false) return { platform };
  return {
    platform,
    unique_id: `${topics.deviceId}_${key}`,
    name,
    icon: `mdi:${icon}`,
    state_topic: state && topics.of(state),
    value_template: value && `{{ ${value} }}`,
    command_topic: command && topics.of(`${command}/set`),
    availability: worksInFault && [{ topic: topics.of("connection") }],
    ...keys,
  };
}
