import type { Request, RequestHandler } from "express";
import type { NodeAPI } from "node-red";
import { messageOf, quote } from "../../src/errors";
import { PATHS, PERMISSIONS } from "../shared/admin";
import { guarded, HTTP, RequestError } from "../shared/route";
import { cannotBe, isFields, plain } from "../shared/values";
import type { Board } from "./board";
import { ORDER_NAMES, readOrder } from "../remote/orders";
import type { ShownRadio } from "./shown-radio";

/** A route answers with the snapshot or the report, or else with `{ error }`. */
export function addRoutes(RED: NodeAPI, board: Board, report: (shown: ShownRadio) => Promise<string>): void {
  const { httpAdmin } = RED;
  const looking = (act?: (request: Request) => void): RequestHandler[] =>
    guarded(RED, PERMISSIONS.read, (request, response) => {
      act?.(request);
      response.json(board.snapshot());
    });

  httpAdmin.get(`/${PATHS.radios}`, looking());
  httpAdmin.put(
    `/${PATHS.viewers}/:id`,
    looking((request) => board.viewers.renew(idOf(request), readTrafficWish(bodyOf(request)))),
  );
  httpAdmin.delete(
    `/${PATHS.viewers}/:id`,
    looking((request) => board.viewers.leave(idOf(request))),
  );
  httpAdmin.get(
    `/${PATHS.radios}/:id/report`,
    guarded(RED, PERMISSIONS.read, async (request, response) => {
      const text = await report(await radioFor(board, request));
      response.type("text/plain").set("X-Content-Type-Options", "nosniff").send(text);
    }),
  );
  for (const name of ORDER_NAMES) {
    httpAdmin.post(
      `/${PATHS.radios}/:id/${name}`,
      guarded(RED, PERMISSIONS.write, async (request, response) => {
        const shown = await radioFor(board, request);
        const outcome = await shown.obey(reading(() => readOrder(name, bodyOf(request), shown.device)));
        response.status(HTTP[outcome]).json(board.snapshot());
      }),
    );
  }
}

async function radioFor(board: Board, request: Request): Promise<ShownRadio> {
  const id = idOf(request);
  const shown = await board.find(id);
  if (!shown) throw new RequestError(HTTP.unknown, `No radio with the id ${quote(id)} is deployed.`);
  return shown;
}

/** Node-RED leaves most other types unread, so such a body would pass for an empty one. */
function bodyOf(request: Request): unknown {
  const isEmpty = request.get("Content-Length") === "0";
  const body: unknown = request.body;
  const isOrderForm = request.is("urlencoded") && isFields(body) && "payload" in body;
  if (isEmpty || isOrderForm || request.is("application/json") !== false) return body;
  throw new RequestError(
    HTTP.unreadable,
    'The body is not marked as JSON. Send JSON with the header "Content-Type: application/json".',
  );
}

function readTrafficWish(body: unknown): string[] {
  return reading(() => {
    const ids = (isFields(body) ? plain(body.traffic) : body) ?? [];
    if (Array.isArray(ids) && ids.every((id) => typeof id === "string")) return ids;
    throw cannotBe("traffic", ids, "a list of the radios' ids");
  });
}

function reading<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new RequestError(HTTP.unreadable, messageOf(error));
  }
}

function idOf(request: Request): string {
  return String(request.params.id);
}
