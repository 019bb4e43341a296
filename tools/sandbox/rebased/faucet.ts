import { randomUUID } from 'node:crypto';
import * as v from 'valibot';
import type { Ledger } from './ledger/ledger.ts';
import { NANOS_PER_IOTA } from './ledger/protocol.ts';
import { Address } from './rpc/params.ts';
import type { Reply, Service } from '../services.ts';
import { fund } from './treasury.ts';

export const FAUCET_AMOUNT = 10n * NANOS_PER_IOTA;

const STATUS_ROUTE = 'GET /v1/status/';
const GasRequest = v.object({ FixedAmountRequest: v.object({ recipient: Address }) });

interface SentCoin {
  amount: number;
  id: string;
  transferTxDigest: string;
}

/** Both versions of the faucet's API. The coin has arrived by the time either answers. */
export function createFaucet(ledger: Ledger): Service {
  const tasks = new Map<string, SentCoin[]>();

  function pay(body: unknown, reply: (sent: SentCoin[]) => Reply): Reply {
    const request = v.safeParse(GasRequest, body);
    if (!request.success) {
      return { status: 400, body: { error: 'Expected a FixedAmountRequest with a recipient.' } };
    }
    const record = fund(ledger, request.output.FixedAmountRequest.recipient, FAUCET_AMOUNT);
    const sent = record.created.map(({ objectId }) => ({
      amount: Number(FAUCET_AMOUNT),
      id: objectId,
      transferTxDigest: record.digest,
    }));
    return reply(sent);
  }

  function replyAtOnce(sent: SentCoin[]): Reply {
    return { status: 201, body: { transferredGasObjects: sent, error: null } };
  }

  function replyWithTask(sent: SentCoin[]): Reply {
    const task = randomUUID();
    tasks.set(task, sent);
    return { status: 202, body: { task, error: null } };
  }

  function report(task: string): Reply {
    const sent = tasks.get(task);
    if (!sent) return { status: 404, body: { status: null, error: `No task ${task}.` } };
    const status = { status: 'SUCCEEDED', transferred_gas_objects: { sent } };
    return { status: 200, body: { status, error: null } };
  }

  return ({ route, body }) => {
    if (route === 'POST /gas') return { name: 'gas', run: () => pay(body, replyAtOnce) };
    if (route === 'POST /v1/gas') return { name: 'gas', run: () => pay(body, replyWithTask) };
    if (route.startsWith(STATUS_ROUTE)) {
      return { name: 'status', run: () => report(route.slice(STATUS_ROUTE.length)) };
    }
    return undefined;
  };
}
