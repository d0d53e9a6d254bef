import { isUtf8 } from "node:buffer";

/** The text of a JSON file, also after a Windows editor has saved it as "Unicode" or "ANSI". */
export function decode(bytes: Buffer): string {
  // JSON begins with an ASCII character, so UTF-16 shows even with no byte order mark.
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => decodeRun(Buffer.from(run, "latin1")));
}

/** Each run of bytes beyond ASCII is judged alone, so that one stray byte does not spoil every name. */
function decodeRun(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  // Without `stream`, some versions of Node.js misread "€" and curly quotes.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}
