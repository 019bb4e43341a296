/** Sponsors transactions: reserve a coin, build on it, then have the station co-sign and send. */
import { Ed25519Keypair } from '@iota/iota-sdk/keypairs/ed25519';
import * as v from 'valibot';
import { HttpError } from '../http.ts';
import { submit } from './execution/execute.ts';
import { Rejection } from './execution/rejection.ts';
import { argumentsOf, decodeTransaction, type Transaction } from './execution/transaction.ts';
import type { Ledger } from './ledger/ledger.ts';
import { NANOS_PER_IOTA } from './ledger/protocol.ts';
import type { ObjectRef } from './ledger/state.ts';
import { balanceOf } from './move/codec.ts';
import { describeRejection } from './rpc/errors.ts';
import { Base64Bytes } from './rpc/params.ts';
import { effectsToJson } from './rpc/render-effects.ts';
import type { Action, Reply, Service, ServiceRequest } from '../services.ts';
import { fund } from './treasury.ts';

/** The official library insists on a suffix after the version number. */
const VERSION = '0.3.0-sandbox';
const MAX_BUDGET = 2n * NANOS_PER_IOTA;
const MAX_RESERVATION_SECONDS = 600;

const upTo = (maximum: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(maximum));

const ReserveRequest = v.object({
  gas_budget: upTo(Number(MAX_BUDGET)),
  reserve_duration_secs: upTo(MAX_RESERVATION_SECONDS),
});

const ExecuteRequest = v.object({
  reservation_id: v.number(),
  tx_bytes: Base64Bytes,
  user_sig: v.string(),
});

interface Reservation {
  coinId: string;
  expiresMs: number;
  /** A reservation serves one attempt, but holds its coin until that attempt is over. */
  used: boolean;
}

export class GasStation {
  readonly #ledger: Ledger;
  readonly #sponsor: Ed25519Keypair;
  readonly #reservations = new Map<number, Reservation>();
  #lastReservationId = 0;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
    this.#sponsor = Ed25519Keypair.fromSecretKey(ledger.state.gasStation.secretKey);
  }

  readonly service: Service = (request): Action | undefined => {
    switch (request.route) {
      case 'GET /version':
        return { name: 'version', run: () => ({ status: 200, body: VERSION }) };
      case 'POST /v1/reserve_gas':
        return {
          name: 'reserve_gas',
          run: () => this.#answer(request, 'result', () => this.#reserve(request.body)),
        };
      case 'POST /v1/execute_tx':
        return {
          name: 'execute_tx',
          run: () => this.#answer(request, 'effects', () => this.#execute(request.body)),
        };
      default:
        return undefined;
    }
  };

  async #answer(request: ServiceRequest, key: string, work: () => unknown): Promise<Reply> {
    const refusal = (status: number, error: string): Reply => ({
      status,
      body: { [key]: null, error },
    });
    if (request.authorization !== `Bearer ${this.#ledger.state.gasStation.token}`) {
      return refusal(401, 'Invalid authorization token');
    }

    this.#releaseExpired();
    try {
      return { status: 200, body: { [key]: await work(), error: null } };
    } catch (error) {
      if (v.isValiError(error)) return refusal(400, v.summarize(error.issues));
      if (error instanceof HttpError) return refusal(error.status, error.message);
      if (error instanceof Rejection) return refusal(500, describeRejection(error).message);
      throw error;
    }
  }

  #reserve(body: unknown): object {
    const request = v.parse(ReserveRequest, body);
    const coin = this.#freeCoin(BigInt(request.gas_budget));
    this.#reservations.set(++this.#lastReservationId, {
      coinId: coin.objectId,
      expiresMs: this.#ledger.timeMs() + request.reserve_duration_secs * 1000,
      used: false,
    });
    return {
      sponsor_address: this.#sponsor.toIotaAddress(),
      reservation_id: this.#lastReservationId,
      // Real stations write `objectId` and a numeric version, which the official library refuses.
      gas_coins: [{ object_id: coin.objectId, version: String(coin.version), digest: coin.digest }],
    };
  }

  async #execute(body: unknown): Promise<object> {
    const { reservation_id: id, tx_bytes: bytes, user_sig } = v.parse(ExecuteRequest, body);
    const transaction = decodeTransaction(bytes);
    const reservation = this.#reservations.get(id);
    if (!reservation || reservation.used) {
      throw new HttpError(500, `Reservation no longer exist: ${id}`);
    }
    this.#checkUseOfGas(transaction, reservation);

    reservation.used = true;
    try {
      const { signature } = await this.#sponsor.signTransaction(transaction.bytes);
      const record = await submit(this.#ledger, transaction, [user_sig, signature]);
      return effectsToJson(record, this.#ledger.state.packages, 'executed');
    } finally {
      this.#reservations.delete(id);
    }
  }

  #checkUseOfGas({ gas, commands }: Transaction, reservation: Reservation): void {
    if (gas.owner !== this.#sponsor.toIotaAddress()) {
      throw new HttpError(500, `Sponsor ${gas.owner} is not registered`);
    }
    if (gas.payment.length !== 1 || gas.payment[0]?.objectId !== reservation.coinId) {
      throw new HttpError(500, 'The gas payment is not the reserved coin');
    }
    if (commands.flatMap(argumentsOf).some((argument) => argument.$kind === 'GasCoin')) {
      throw new HttpError(500, 'Gas coin can only be used to pay gas');
    }
  }

  /** The pool never runs dry: the treasury adds a coin whenever none is free. */
  #freeCoin(budget: bigint): ObjectRef {
    const sponsor = this.#sponsor.toIotaAddress();
    const reserved = new Set([...this.#reservations.values()].map(({ coinId }) => coinId));
    const free = this.#ledger
      .coinsOwnedBy(sponsor)
      .find((coin) => !reserved.has(coin.objectId) && balanceOf(coin) >= budget);
    if (free) return free;

    fund(this.#ledger, sponsor, 2n * MAX_BUDGET);
    return this.#freeCoin(budget);
  }

  #releaseExpired(): void {
    for (const [id, { expiresMs, used }] of this.#reservations) {
      if (!used && expiresMs <= this.#ledger.timeMs()) this.#reservations.delete(id);
    }
  }
}
