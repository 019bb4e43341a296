/** Drives IOTA Identity 1.5.1 and SDK 1.1.3, the official libraries for Stardust. */
import { createRequire } from 'node:module';
import type * as Sdk from '@iota/sdk-wasm/node';
import type * as Library from 'iota-identity-1.5/node';
import { isLoopback } from '../../src/base/http.ts';

const require = createRequire(import.meta.url);

/** Loading it defines `BigInt.prototype.toJSON` for the whole process. */
export const sdk1 = require('@iota/sdk-wasm/node') as typeof Sdk;
const iota15 = require('iota-identity-1.5/node') as typeof Library;

const SHIMMER_COIN_TYPE = 4219;

type Json = Record<string, unknown>;
type Doc = Json & { id: string };

export interface Resolved {
  doc: Doc;
  meta: Json;
}

/** Each is a Bech32 address; one that is left out stays as it is. */
export interface Controllers {
  stateController?: string;
  governor?: string;
}

export interface StardustOracle {
  /** The first address of the mnemonic. Fund it before publishing. */
  address: string;
  client: Sdk.Client;
  /** Returns the DID. The document that `edit` gets has an id of zeros. */
  create(edit?: (doc: Doc) => Doc): Promise<string>;
  /** Also reactivates. */
  update(did: string, edit: (doc: Doc) => Doc): Promise<void>;
  setControllers(did: string, controllers: Controllers): Promise<void>;
  publish(output: Sdk.AliasOutput): Promise<unknown>;
  deactivate(did: string): Promise<void>;
  destroy(did: string): Promise<void>;
  resolve(did: string): Promise<Resolved>;
  close(): Promise<void>;
}

export function newMnemonic(): string {
  return sdk1.Utils.generateMnemonic();
}

/** The library's own `deleteDidOutput` fails, because the SDK hands it the base class. */
class IdentityClient extends iota15.IotaIdentityClient {
  override async getAliasOutput(aliasId: string): Promise<[string, Sdk.AliasOutput]> {
    const [outputId, output] = await super.getAliasOutput(aliasId);
    return [outputId, sdk1.Output.parse(output) as Sdk.AliasOutput];
  }
}

export async function stardustOracle(url: string, mnemonic: string): Promise<StardustOracle> {
  if (!isLoopback(new URL(url).hostname)) throw new Error(`${url} is not a loopback address.`);

  const client = new sdk1.Client({ nodes: [url], localPow: true });
  const identity = new IdentityClient(client);
  const secret = { mnemonic };
  const bech32Hrp = await client.getBech32Hrp();
  const [address] = await new sdk1.SecretManager(secret).generateEd25519Addresses({
    coinType: SHIMMER_COIN_TYPE,
    range: { start: 0, end: 1 },
    bech32Hrp,
  });

  const parseAddress = (bech32: string) => sdk1.Utils.parseBech32Address(bech32);
  const parseDid = (did: string) => iota15.IotaDID.parse(did);

  async function publish(output: Sdk.AliasOutput) {
    return identity.publishDidOutput(secret, output);
  }

  async function resolve(did: string): Promise<Resolved> {
    return partsOf(await identity.resolveDid(parseDid(did)));
  }

  return {
    address,
    client,
    publish,
    resolve,

    async create(edit = (doc) => doc) {
      const { doc, meta } = partsOf(new iota15.IotaDocument(bech32Hrp));
      const document = iota15.IotaDocument.fromJSON({ doc: edit(doc), meta });
      const published = await publish(await identity.newDidOutput(parseAddress(address), document));
      return published.id().toString();
    },

    async update(did, edit) {
      const { doc, meta } = await resolve(did);
      const document = iota15.IotaDocument.fromJSON({
        doc: edit(doc),
        meta: { created: meta.created, updated: iota15.Timestamp.nowUTC().toRFC3339() },
      });
      const output = await identity.updateDidOutput(document);
      // The library leaves it to its caller to cover a larger document's deposit.
      const amount = sdk1.Utils.computeStorageDeposit(output, await identity.getRentStructure());
      await publish(await client.buildAliasOutput({ ...output, amount }));
    },

    async setControllers(did, { stateController, governor }) {
      const { meta } = await resolve(did);
      const output = await identity.resolveDidOutput(parseDid(did));
      const unlockConditions = [
        new sdk1.StateControllerAddressUnlockCondition(
          parseAddress(stateController ?? (meta.stateControllerAddress as string)),
        ),
        new sdk1.GovernorAddressUnlockCondition(
          parseAddress(governor ?? (meta.governorAddress as string)),
        ),
      ];
      // The sender feature would tie every later transition to the first controller.
      const changes = { aliasId: parseDid(did).toAliasId(), unlockConditions, features: undefined };
      await publish(await client.buildAliasOutput({ ...output, ...changes }));
    },

    async deactivate(did) {
      await publish(await identity.deactivateDidOutput(parseDid(did)));
    },

    destroy: (did) => identity.deleteDidOutput(secret, parseAddress(address), parseDid(did)),
    close: () => client.destroy(),
  };
}

function partsOf(document: Library.IotaDocument): Resolved {
  return { doc: document.toJSON(), meta: document.metadata().toJSON() };
}
