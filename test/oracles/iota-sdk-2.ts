/** Drives SDK 2.0.0-beta.1, the last official library for IOTA 2.0. It takes plain JSON. */
import { createRequire } from 'node:module';
import type * as Sdk from 'iota-sdk-2/node';
import { isLoopback } from '../../src/base/http.ts';

const require = createRequire(import.meta.url);

export const sdk2 = require('iota-sdk-2/node') as typeof Sdk;

const MAY_BURN_MANA = '0x02';

const CHAIN = { coinType: 4218, account: 0, change: 0, addressIndex: 0 };

type Json = Record<string, unknown>;

export interface Coin {
  output: Sdk.Output;
  outputMetadata: Sdk.OutputMetadataResponse;
}

export type NovaOracle = Awaited<ReturnType<typeof novaOracle>>;

export function plainOutput(bech32: string, amount: bigint, mana = 0n): Json {
  const address = sdk2.Utils.parseBech32Address(bech32);
  return {
    type: 0,
    amount: `${amount}`,
    mana: `${mana}`,
    unlockConditions: [{ type: 0, address }],
  };
}

export async function novaOracle(url: string, issuerId: string, mnemonic: string) {
  if (!isLoopback(new URL(url).hostname)) throw new Error(`${url} is not a loopback address.`);

  const client = await sdk2.Client.create({ nodes: [url] });
  const secrets = sdk2.SecretManager.create({ mnemonic });
  const parameters = await client.getProtocolParameters();
  const [address] = await secrets.generateEd25519Addresses({
    coinType: CHAIN.coinType,
    range: { start: 0, end: 1 },
    bech32Hrp: parameters.bech32Hrp,
  });

  /** The unspent outputs of the address, oldest first. */
  async function coins(): Promise<Coin[]> {
    const { items } = await client.basicOutputIds({ address });
    const found = await Promise.all(items.map((id) => client.getOutputWithMetadata(id)));
    return found.map(({ output, metadata }) => ({ output, outputMetadata: metadata }));
  }

  /** A signed transaction, which may burn mana unless `changes` says otherwise. */
  async function spend(inputs: Coin[], outputs: Json[], changes: Json = {}) {
    const { status } = await client.getInfo(url);
    const transaction = {
      networkId: await client.getNetworkId(),
      creationSlot: status.latestAcceptedBlockSlot,
      inputs: inputs.map(({ outputMetadata }) =>
        sdk2.UTXOInput.fromOutputId(outputMetadata.outputId),
      ),
      capabilities: MAY_BURN_MANA,
      outputs,
      ...changes,
    } as unknown as Sdk.Transaction;

    const signingHash = sdk2.Utils.transactionSigningHash(transaction);
    const signature = await secrets.signatureUnlock(signingHash, CHAIN);
    const unlocks = inputs.map((_, index) => (index === 0 ? signature : { type: 1, reference: 0 }));
    return { type: 1, transaction, unlocks } as Sdk.SignedTransactionPayload;
  }

  /** A signed block. `changes` are made before it is signed. */
  async function block(payload?: object, changes: { header?: Json; body?: Json } = {}) {
    const built = await client.buildBasicBlock(issuerId, payload as Sdk.Payload);
    const { header, body } = built as unknown as Sdk.Block;
    const unsigned = {
      header: { ...header, ...changes.header },
      body: { ...body, ...changes.body },
    };
    return secrets.signBlock(unsigned as unknown as Sdk.UnsignedBlock, CHAIN);
  }

  /** Returns the id of a new block with this payload. */
  async function post(payload?: object): Promise<string> {
    return client.postBlock(await block(payload));
  }

  /** The SDK's failure reason for a transaction, or nothing if it is valid. */
  function failureReason({ transaction, unlocks }: Sdk.SignedTransactionPayload, inputs: Coin[]) {
    try {
      // The declared type of the first argument is wrong: it takes the bare transaction.
      sdk2.Utils.verifyTransactionSemantic(transaction as never, inputs, parameters, unlocks);
      return undefined;
    } catch (error) {
      return reasonFor(JSON.parse((error as Error).message).payload.error);
    }
  }

  const close = () => client.destroy();
  return { address, client, parameters, coins, spend, block, post, failureReason, close };
}

/** The SDK throws only the wording of a reason, in another case than its table has. */
function reasonFor(wording: string): number {
  const found = Object.entries(sdk2.TRANSACTION_FAILURE_REASON_STRINGS).find(
    ([, text]) => text.toLowerCase() === `${wording.toLowerCase()}.`,
  );
  if (!found) throw new Error(`The SDK could not judge the transaction: ${wording}`);
  return Number(found[0]);
}
