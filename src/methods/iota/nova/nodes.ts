import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import type { Jwk } from '../../../crypto/jwk.ts';
import type { Environment } from '../../environment.ts';
import { keyHashOf, toBech32 } from '../utxo/addresses.ts';
import { addressSchema, digitsSchema, networkIdOfName } from '../utxo/codec.ts';
import type { Coin } from '../utxo/coins.ts';
import { baseTokenSchema, RestNodes } from '../utxo/rest-nodes.ts';
import type { NovaNetwork } from './driver.ts';
import { parametersSchema } from './protocol.ts';

const infoSchema = v.pipe(
  v.object({
    baseToken: baseTokenSchema,
    // Later entries are announced upgrades, to versions that this code does not know.
    protocolParameters: v.tuple([v.object({ parameters: parametersSchema })]),
  }),
  v.transform(({ baseToken, protocolParameters: [{ parameters }] }) => ({
    currency: baseToken,
    bech32Hrp: parameters.bech32Hrp,
    networkId: networkIdOfName(parameters.networkName),
    parameters,
  })),
);

const NATIVE_TOKEN_FEATURE = 5;

const coinSchema = v.object({
  output: v.object({
    type: v.literal(0),
    amount: digitsSchema,
    unlockConditions: v.strictTuple([v.object({ type: v.literal(0), address: addressSchema })]),
    features: v.optional(
      v.array(v.object({ type: v.pipe(v.number(), v.notValue(NATIVE_TOKEN_FEATURE)) })),
    ),
  }),
});

const issuerKeysSchema = v.array(v.object({ pubKeyHash: v.optional(v.string()) }));

const accountSchema = v.object({
  output: v.object({
    features: v.optional(
      v.array(
        v.object({
          blockIssuerKeys: v.optional(issuerKeysSchema, []),
          expirySlot: v.optional(v.number(), Infinity),
        }),
      ),
      [],
    ),
  }),
});

const congestionSchema = v.object({
  slot: v.number(),
  blockIssuanceCredits: v.pipe(v.string(), v.regex(/^-?\d{1,40}$/)),
});

/** An IOTA 2.0 network, through node API v3 and its indexer. */
export class NovaNodes extends RestNodes<v.InferOutput<typeof infoSchema>> {
  readonly issuerId: string;

  constructor(network: NovaNetwork, environment: Environment) {
    super(network, environment, {
      core: 'core/v3',
      indexer: 'indexer/v2',
      nativeTokenFilter: 'hasNativeToken',
      infoSchema,
    });
    this.issuerId = network.issuerId;
  }

  protected async findPlainCoin(outputId: string): Promise<Coin | undefined> {
    const reply = await this.find(`outputs/${outputId}`, v.unknown());
    return v.is(coinSchema, reply) ? { outputId, output: reply.output } : undefined;
  }

  /** Throws unless the issuer account lists the key, and has credit to pay for a block. */
  async checkMayIssue(publicJwk: Jwk): Promise<void> {
    const issuer = toBech32(this.network.name, { type: 8, aliasId: this.issuerId });
    const outputId = await this.latestOutputId(`account/${issuer}`);
    if (!outputId) {
      const advice = 'Check "issuerId" under Settings, Networks.';
      throw new TesseraError('not-found', `The ledger has no such issuer account. ${advice}`, {
        address: issuer,
      });
    }

    const { features } = (await this.get(`outputs/${outputId}`, accountSchema)).output;
    const keys = features.flatMap(({ blockIssuerKeys }) => blockIssuerKeys);
    const keyHash = keyHashOf(publicJwk);
    if (!keys.some(({ pubKeyHash }) => pubKeyHash === keyHash)) {
      throw new TesseraError(
        'insufficient-funds',
        'This account may not use the credit of the network’s issuer account. ' +
          'Ask its owner to list the key of this address.',
        { address: issuer },
      );
    }

    const congestion = await this.get(`accounts/${issuer}/congestion`, congestionSchema);
    if (features.some(({ expirySlot }) => expirySlot < congestion.slot)) {
      const problem = 'The network’s issuer account has expired. Its owner must renew it.';
      throw new TesseraError('rejected', problem, { address: issuer });
    }
    if (BigInt(congestion.blockIssuanceCredits) < 0n) {
      const problem = 'The network’s issuer account is in debt. Its owner must allot mana to it.';
      throw new TesseraError('rejected', problem, { address: issuer });
    }
  }
}
