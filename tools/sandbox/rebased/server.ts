/** One HTTP handler for the node, the faucet and the gas station, with faults in front of all. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { handleCors, HttpError, readJson, sendJson, sendText, type Handler } from '../http.ts';
import type { FaultPlan } from './faults.ts';

export interface Reply {
  status: number;
  /** A string is sent as text, anything else as JSON. */
  body: unknown;
}

/** A request that has been understood but not yet acted on. */
export interface Action {
  /** What faults address it by. */
  name: string;
  run(): Reply | Promise<Reply>;
}

export interface ServiceRequest {
  /** Such as `POST /v1/gas`. */
  route: string;
  /** Absent if there is none, or if it is not JSON. */
  body: unknown;
  authorization: string | undefined;
}

/** Returns nothing for a route that is not its own. */
export type Service = (request: ServiceRequest) => Action | undefined;

export function serve(services: Service[], faults: FaultPlan, closing: AbortSignal): Handler {
  return async (request, response) => {
    if (handleCors(request, response)) return;

    const action = findAction(services, await readRequest(request));
    const { delayMs, mishap } = faults.next(action.name);
    if (delayMs) await sleep(delayMs, undefined, { signal: closing });

    if (typeof mishap === 'object') {
      refuse(response, mishap.httpStatus);
    } else if (mishap === 'dropRequest') {
      response.destroy();
    } else {
      const { status, body } = await action.run();
      if (mishap === 'dropReply') response.destroy();
      else if (typeof body === 'string') sendText(response, status, body);
      else sendJson(response, status, body);
    }
  };
}

async function readRequest(request: IncomingMessage): Promise<ServiceRequest> {
  const [path = '/'] = (request.url ?? '/').split('?');
  const body = await readJson(request).catch((error: unknown) => {
    // Each service has its own way of saying that a body is malformed.
    if (error instanceof HttpError && error.status === 400) return undefined;
    throw error;
  });
  return {
    route: `${request.method ?? 'GET'} ${path}`,
    body,
    authorization: request.headers.authorization,
  };
}

function findAction(services: Service[], request: ServiceRequest): Action {
  for (const service of services) {
    const action = service(request);
    if (action) return action;
  }
  throw new HttpError(404, `Nothing answers ${request.route}.`);
}

/** As the proxy in front of a public node would: in plain text, not in JSON-RPC. */
function refuse(response: ServerResponse, status: number): void {
  sendText(response, status, `HTTP ${status}`, status === 429 ? { 'retry-after': '1' } : {});
}
