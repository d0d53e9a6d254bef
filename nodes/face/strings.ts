export { default as strings } from "./locales/en-US/face.json";

/** Puts each value in the place of its `__name__`. */
export function fill(template: string, values: Readonly<Record<string, string | number>>): string {
  return template.replace(/__(\w+?)__/g, (_, name: string) => String(values[name]));
}
