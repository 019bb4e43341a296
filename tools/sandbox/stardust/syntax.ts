/** What can be held against a block without a look at the ledger. */
import { addressKeyOf, networkIdOf, sum, ZERO_HASH } from '../utxo/primitives.ts';
import {
  checkBlockSize,
  checkInputsAndOutputs,
  checkTaggedData,
  checkUnlocks,
  demand,
  demandAscending,
  demandBetween,
  demandDistinct,
  MAX_PARENTS,
  MAX_TAG_BYTES,
} from '../utxo/rules.ts';
import { byteLength } from '../utxo/wire.ts';
import {
  AddressType,
  type AliasOutput,
  Block,
  type Condition,
  ConditionType,
  type Feature,
  FeatureType,
  type Output,
  PayloadType,
  type Transaction,
} from './layout.ts';
import { addressIn, isAlias, minimumDeposit, plainOutput } from './outputs.ts';
import type { Protocol } from './protocol.ts';

export const MAX_NATIVE_TOKENS = 64;
const MAX_METADATA_BYTES = 8192;

export function checkBlock(block: Block, protocol: Protocol): void {
  const { protocolVersion, parents, payload } = block;
  demand(protocolVersion === protocol.version, 'wrong protocol version');
  checkBlockSize(Block.encode(block));
  demandBetween(parents.length, 1, MAX_PARENTS, 'parents');
  demandAscending(parents, 'parents');

  if (payload?.type === PayloadType.taggedData) checkTaggedData(payload);
  if (payload?.type === PayloadType.transaction) checkTransaction(payload, protocol);
}

function checkTransaction({ essence, unlocks }: Transaction, protocol: Protocol): void {
  const { networkId, inputs, outputs, payload } = essence;
  demand(networkId === networkIdOf(protocol.networkName), 'wrong network ID');
  checkInputsAndOutputs(inputs, outputs);
  checkUnlocks(unlocks, inputs.length);
  if (payload) checkTaggedData(payload);
  for (const output of outputs) checkOutput(output, protocol);

  const total = sum(outputs.map(({ amount }) => amount));
  demand(total <= BigInt(protocol.tokenSupply), 'the outputs exceed the token supply');

  const tokenIds = new Set(outputs.flatMap(({ nativeTokens }) => nativeTokens.map(({ id }) => id)));
  demandBetween(tokenIds.size, 0, MAX_NATIVE_TOKENS, 'native tokens');

  const aliasIds = outputs.filter(isAlias).map(({ aliasId }) => aliasId);
  demandDistinct(
    aliasIds.filter((id) => id !== ZERO_HASH),
    'alias IDs',
  );
}

function checkOutput(output: Output, protocol: Protocol): void {
  const { amount, nativeTokens, unlockConditions } = output;
  const deposit = minimumDeposit(output, protocol);
  demand(BigInt(amount) >= deposit, `${amount} does not cover the storage deposit of ${deposit}`);

  demandAscending(
    nativeTokens.map(({ id }) => id),
    'native tokens',
  );
  demand(
    nativeTokens.every((token) => BigInt(token.amount) > 0n),
    'a native token amount is zero',
  );

  demandAscending(
    unlockConditions.map(({ type }) => type),
    'unlock conditions',
  );
  for (const condition of unlockConditions) checkCondition(condition, output, protocol);

  if (isAlias(output)) checkAlias(output);
  else checkBasic(output);
}

function checkCondition(condition: Condition, output: Output, protocol: Protocol): void {
  if ('unixTime' in condition) demand(condition.unixTime > 0, 'a time condition is zero');
  if (condition.type !== ConditionType.depositReturn) return;

  const amount = BigInt(condition.amount);
  const deposit = minimumDeposit(plainOutput(condition.returnAddress, amount), protocol);
  demand(amount >= deposit, 'the amount to return is below its own storage deposit');
  demand(amount <= BigInt(output.amount), 'the amount to return exceeds that of the output');
}

function checkBasic(output: Output): void {
  demand(addressIn(output, 'owner') !== undefined, 'a basic output needs an address');
  demand(
    output.unlockConditions.every(({ type }) => type <= ConditionType.expiration),
    'a basic output has no controllers',
  );
  checkFeatures(output.features, [FeatureType.sender, FeatureType.metadata, FeatureType.tag]);
}

function checkAlias(output: AliasOutput): void {
  const { aliasId, stateIndex, foundryCounter, stateMetadata, unlockConditions } = output;
  const controllers = [addressIn(output, 'stateController'), addressIn(output, 'governor')];
  demand(
    unlockConditions.length === controllers.length && !controllers.includes(undefined),
    'an alias has a state controller, a governor and no other condition',
  );
  demandBetween(byteLength(stateMetadata), 0, MAX_METADATA_BYTES, 'bytes of state metadata');
  checkFeatures(output.features, [FeatureType.sender, FeatureType.metadata]);
  checkFeatures(output.immutableFeatures, [FeatureType.issuer, FeatureType.metadata]);

  if (aliasId === ZERO_HASH) {
    demand(stateIndex === 0 && foundryCounter === 0, 'the counters of a new alias must be zero');
  } else {
    const itself = addressKeyOf(AddressType.alias, aliasId);
    demand(!controllers.includes(itself), 'an alias cannot control itself');
  }
}

function checkFeatures(features: Feature[], allowed: number[]): void {
  demandAscending(
    features.map(({ type }) => type),
    'features',
  );
  for (const feature of features) {
    demand(allowed.includes(feature.type), `feature ${feature.type} is not allowed here`);
    if (feature.type === FeatureType.metadata) {
      demandBetween(byteLength(feature.data), 1, MAX_METADATA_BYTES, 'bytes of metadata');
    }
    if (feature.type === FeatureType.tag) {
      demandBetween(byteLength(feature.tag), 1, MAX_TAG_BYTES, 'bytes in a tag');
    }
  }
}
