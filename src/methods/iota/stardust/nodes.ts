import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { inParallel } from '../../../base/in-parallel.ts';
import type { Did } from '../../../did/did.ts';
import type { Environment } from '../../environment.ts';
import { parseIotaDid } from '../iota-did.ts';
import { lacksProofOfWork, NO_PROOF_OF_WORK } from '../node-errors.ts';
import { networkIdOfName, u32Schema } from '../utxo/codec.ts';
import { baseTokenSchema, RestNodes } from '../utxo/rest-nodes.ts';
import {
  aliasIdOf,
  type AliasOutput,
  aliasOutputSchema,
  type BasicOutput,
  basicOutputSchema,
} from './codec.ts';
import type { StardustNetwork } from './driver.ts';

const infoSchema = v.pipe(
  v.object({
    baseToken: baseTokenSchema,
    features: v.nullish(v.array(v.string()), []),
    protocol: v.object({
      networkName: v.string(),
      bech32Hrp: v.string(),
      minPowScore: v.number(),
      rentStructure: v.object({
        vByteCost: u32Schema,
        vByteFactorData: u32Schema,
        vByteFactorKey: u32Schema,
      }),
    }),
  }),
  v.transform(({ baseToken, features, protocol }) => ({
    currency: baseToken,
    bech32Hrp: protocol.bech32Hrp,
    networkId: networkIdOfName(protocol.networkName),
    rent: protocol.rentStructure,
    refusesBlocks: lacksProofOfWork(protocol.minPowScore, features) ? NO_PROOF_OF_WORK : undefined,
  })),
);

const storedSchema = v.object({
  output: v.unknown(),
  metadata: v.object({ isSpent: v.boolean(), milestoneTimestampBooked: u32Schema }),
});

/** An output as the ledger has it. */
export interface Stored<Output> {
  outputId: string;
  output: Output;
  isSpent: boolean;
  /** Seconds since 1970. */
  bookedAt: number;
}

export type Alias = Stored<AliasOutput>;

/** A Stardust network, through node API v2 and its indexer. */
export class StardustNodes extends RestNodes<
  v.InferOutput<typeof infoSchema>,
  Stored<BasicOutput>
> {
  constructor(network: StardustNetwork, environment: Environment) {
    super(network, environment, {
      core: 'core/v2',
      indexer: 'indexer/v1',
      nativeTokenFilter: 'hasNativeTokens',
      infoSchema,
    });
  }

  /** Undefined when it is pruned, or of another kind. */
  async output<T>(
    outputId: string,
    schema: v.GenericSchema<unknown, T>,
  ): Promise<Stored<T> | undefined> {
    const stored = await this.find(`outputs/${outputId}`, storedSchema);
    const parsed = v.safeParse(schema, stored?.output);
    if (!stored || !parsed.success) return undefined;

    const { isSpent, milestoneTimestampBooked: bookedAt } = stored.metadata;
    return { outputId, output: parsed.output, isSpent, bookedAt };
  }

  async aliasOf(did: Did): Promise<Alias> {
    const aliasId = parseIotaDid(did).objectId;
    const outputId = await this.latestOutputId(`alias/${aliasId}`);
    if (!outputId) {
      throw new TesseraError('not-found', 'The ledger has no such DID, or it has been deleted.', {
        did,
      });
    }

    const alias = await this.output(outputId, aliasOutputSchema);
    if (!alias || aliasIdOf(outputId, alias.output) !== aliasId) {
      throw new TesseraError(
        'unreachable',
        'The node answered with another output than this DID’s.',
        { did },
      );
    }
    if (alias.isSpent) {
      throw new TesseraError('unreachable', 'The node’s indexer is behind its ledger.', { did });
    }
    return alias;
  }

  protected async findPlainCoin(outputId: string): Promise<Stored<BasicOutput> | undefined> {
    const [coin] = await this.unspent([outputId], basicOutputSchema);
    return coin?.output.nativeTokens?.length ? undefined : coin;
  }

  async unspent<T>(ids: string[], schema: v.GenericSchema<unknown, T>): Promise<Stored<T>[]> {
    const outputs = await inParallel(ids, (id) => this.output(id, schema));
    return outputs.flatMap((stored) => (stored && !stored.isSpent ? [stored] : []));
  }
}
