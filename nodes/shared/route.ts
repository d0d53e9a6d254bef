import type { Request, RequestHandler, Response } from "express";
import type { NodeAPI } from "node-red";
import { type ErrorCode, messageOf, RadioError } from "../../src/errors";

export const HTTP = { done: 200, running: 202, unreadable: 400, unknown: 404, broken: 500 } as const;
const HTTP_BY_CODE: Readonly<Record<ErrorCode, number>> = { refused: 409, fault: 503, closed: 503 };

export class RequestError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The handlers of an admin route that needs this permission. What `handle` throws is answered as `{ error }`. */
export function guarded(
  { auth }: NodeAPI,
  permission: string,
  handle: (request: Request, response: Response) => Promise<void> | void,
): RequestHandler[] {
  return [
    auth.needsPermission(permission),
    async (request, response) => {
      response.set("Cache-Control", "no-store");
      try {
        await handle(request, response);
      } catch (error) {
        response.status(statusFor(error)).json({ error: messageOf(error) });
      }
    },
  ];
}

function statusFor(error: unknown): number {
  if (error instanceof RequestError) return error.status;
  return error instanceof RadioError ? HTTP_BY_CODE[error.code] : HTTP.broken;
}
