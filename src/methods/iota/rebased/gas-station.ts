import * as v from 'valibot';
import { hostOf } from '../../../base/display/text.ts';
import { TesseraError } from '../../../base/errors.ts';
import { jsonPost, send, withPath } from '../../../base/http.ts';
import { parseWith } from '../../../base/schema.ts';
import { SECOND } from '../../../base/time.ts';
import { jsonFromBytes } from '../../../crypto/encoding.ts';
import type { Schema } from '../../json-rpc.ts';
import type { Chain } from './chain.ts';
import { StationError } from './failures.ts';
import type { Effects, ObjectRef } from './replies.ts';
import * as replies from './replies.ts';

const RESERVED_SECONDS = 60;

const REFUSALS: Partial<Record<number, string>> = {
  401: 'The gas station does not accept this wallet. Check its token under Settings, Networks.',
  403: 'The gas station’s rules do not let it pay for this write.',
};

export interface Reservation {
  id: number;
  sponsor: string;
  coins: ObjectRef[];
  expiresAt: number;
}

// Stations list coins in the first form. IOTA's identity library expects the second.
const gasCoin = v.union([
  replies.objectRef,
  v.pipe(
    v.object({ object_id: replies.objectId, version: replies.u64, digest: replies.digest }),
    v.transform(({ object_id, ...rest }) => ({ objectId: object_id, ...rest })),
  ),
]);

const reservationReply = v.object({
  result: v.object({
    sponsor_address: replies.objectId,
    reservation_id: v.number(),
    gas_coins: v.pipe(v.array(gasCoin), v.nonEmpty()),
  }),
});

export async function reserveGas(chain: Chain, budget: bigint): Promise<Reservation> {
  const request = { gas_budget: Number(budget), reserve_duration_secs: RESERVED_SECONDS };
  const ledgerTime = await chain.node.time();
  const { result } = await ask(chain, '/v1/reserve_gas', request, reservationReply);
  return {
    id: result.reservation_id,
    sponsor: result.sponsor_address,
    coins: result.gas_coins,
    // This is later compared with the ledger's time, and this computer's clock may be slow.
    expiresAt: Math.max(chain.clock(), ledgerTime) + RESERVED_SECONDS * SECOND,
  };
}

export function executeSponsored(
  chain: Chain,
  reservationId: number,
  { bytes, signature }: { bytes: string; signature: string },
): Promise<Effects> {
  const request = {
    reservation_id: reservationId,
    tx_bytes: bytes,
    user_sig: signature,
    request_type: 'waitForLocalExecution',
  };
  return ask(chain, '/v1/execute_tx', request, replies.execution);
}

async function ask<T>(chain: Chain, path: string, body: object, schema: Schema<T>): Promise<T> {
  const station = chain.network.gasStation;
  if (!station)
    throw new TesseraError('rejected', 'This network has no gas station.', {
      network: chain.network.name,
    });

  const headers = station.token ? { authorization: `Bearer ${station.token}` } : undefined;
  const url = withPath(station.url, path);
  const reply = await send(chain.environment.fetch, url, jsonPost(body, headers));
  const refusal = REFUSALS[reply.status];
  if (refusal) {
    throw new TesseraError('rejected', refusal, { host: hostOf(url), httpStatus: reply.status });
  }

  const what = `The gas station's reply (HTTP ${reply.status})`;
  const json = jsonFromBytes(reply.body, 'unreachable', what);
  if (v.is(v.object({ error: v.string() }), json)) {
    throw new StationError(json.error);
  }
  return parseWith(schema, json, 'unreachable', what);
}
