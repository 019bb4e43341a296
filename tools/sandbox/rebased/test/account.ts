/** An account that talks to the node through the plain SDK, as tests need it. */
import { bcs } from '@iota/iota-sdk/bcs';
import {
  IotaClient,
  type IotaObjectRef,
  type IotaTransactionBlockResponse,
} from '@iota/iota-sdk/client';
import { Ed25519Keypair } from '@iota/iota-sdk/keypairs/ed25519';
import { Transaction } from '@iota/iota-sdk/transactions';
import type { RebasedNode } from '../index.ts';

export const IOTA = 1_000_000_000n;
export const BUDGET = IOTA / 2n;

export const SHOW_ALL = {
  showInput: true,
  showRawInput: true,
  showEffects: true,
  showEvents: true,
  showObjectChanges: true,
  showBalanceChanges: true,
};

export type Build = (transaction: Transaction) => unknown;
export type Response = IotaTransactionBlockResponse;

export class Account {
  readonly node: RebasedNode;
  readonly client: IotaClient;
  readonly keypair: Ed25519Keypair;
  readonly address: string;

  constructor(node: RebasedNode, coins = [10n * IOTA], keypair = Ed25519Keypair.generate()) {
    this.node = node;
    this.client = new IotaClient({ url: node.network.urls[0] });
    this.keypair = keypair;
    this.address = keypair.toIotaAddress();
    for (const nanos of coins) node.fund(this.address, nanos);
  }

  /** The budget is set beforehand, or the SDK's dry run would stop what is meant to fail. */
  async build(build: Build): Promise<Uint8Array> {
    const transaction = new Transaction();
    transaction.setSender(this.address);
    transaction.setGasBudget(BUDGET);
    await build(transaction);
    return transaction.build({ client: this.client });
  }

  async sign(bytes: Uint8Array): Promise<string> {
    return (await this.keypair.signTransaction(bytes)).signature;
  }

  async execute(bytes: Uint8Array, signatures?: string[]): Promise<Response> {
    return this.client.executeTransactionBlock({
      transactionBlock: bytes,
      signature: signatures ?? (await this.sign(bytes)),
      options: SHOW_ALL,
    });
  }

  async run(build: Build): Promise<Response> {
    return this.execute(await this.build(build));
  }

  async balance(): Promise<bigint> {
    return BigInt((await this.client.getBalance({ owner: this.address })).totalBalance);
  }

  async coins(): Promise<IotaObjectRef[]> {
    const { data } = await this.client.getCoins({ owner: this.address });
    return data.map(({ coinObjectId, version, digest }) => ({
      objectId: coinObjectId,
      version,
      digest,
    }));
  }

  async reference(id: string): Promise<IotaObjectRef> {
    const { data } = await this.client.getObject({ id });
    if (!data) throw new Error(`No object ${id}.`);
    return data;
  }
}

export function pay(recipient: string, nanos: bigint): Build {
  return (transaction) =>
    transaction.transferObjects([transaction.splitCoins(transaction.gas, [nanos])], recipient);
}

/** A pure `Option<vector<u8>>`. The node does not look past the prefix, so any text will do. */
export function document(text: string | null): Uint8Array {
  const bytes = text === null ? null : new TextEncoder().encode(text);
  return bcs.option(bcs.byteVector()).serialize(bytes).toBytes();
}

/** `success`, an abort as `module:code`, or any other failure in the node's words. */
export function outcome({ effects }: Pick<Response, 'effects'>): string | undefined {
  const error = effects?.status.error;
  const abort = /^MoveAbort\(.*Identifier\("(\w+)"\).*, (\d+)\) in command \d+$/.exec(error ?? '');
  return abort ? abort.slice(1).join(':') : (error ?? effects?.status.status);
}

export function netGas({ effects }: Pick<Response, 'effects'>): bigint {
  if (!effects) throw new Error('No effects.');
  const { computationCost, storageCost, storageRebate } = effects.gasUsed;
  return BigInt(computationCost) + BigInt(storageCost) - BigInt(storageRebate);
}

/** The id of the new object whose type matches, optionally among those that `owner` received. */
export function createdId(response: Response, type: RegExp, owner?: Account): string {
  for (const change of response.objectChanges ?? []) {
    if (change.type !== 'created' || !type.test(change.objectType)) continue;
    if (!owner || JSON.stringify(change.owner).includes(owner.address)) return change.objectId;
  }
  throw new Error(`Nothing like ${type.source} was created: ${outcome(response) ?? ''}`);
}
