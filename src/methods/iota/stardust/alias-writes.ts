import { formatAmount } from '../../../base/display/amounts.ts';
import { TesseraError } from '../../../base/errors.ts';
import { sameJson } from '../../../base/json.ts';
import type { ControlChange, Role } from '../../../did/control.ts';
import type { Did } from '../../../did/did.ts';
import type { DidDocument, DocumentMetadata } from '../../../did/document.ts';
import type { Actor, Cost, PreparedWrite } from '../../../did/ledger.ts';
import type { Resolved } from '../../../did/method.ts';
import { metadataAfter, packDocument } from '../packed-document.ts';
import { addressOfKey, fromBech32, toBech32 } from '../utxo/addresses.ts';
import { type Address, toHex } from '../utxo/codec.ts';
import { selectCoins, totalOf } from '../utxo/coins.ts';
import {
  aliasIdOf,
  type AliasOutput,
  minimumDepositOf,
  type Output,
  SENDER_FEATURE,
  UNASSIGNED_ID,
} from './codec.ts';
import type { Alias, StardustNodes } from './nodes.ts';
import { coinFor, loadSpendableCoins, signTransaction } from './transactions.ts';

const MAX_PACKED_BYTES = 8192;

export function pack(
  nodes: StardustNodes,
  document: DidDocument,
  previous: DocumentMetadata = {},
): Uint8Array {
  // Resolution adds these two from the output.
  const { stateControllerAddress, governorAddress, ...published } = previous;
  const metadata = metadataAfter(published, nodes.environment.clock());
  return packDocument({ document, metadata }, MAX_PACKED_BYTES);
}

export function prepareCreate(
  nodes: StardustNodes,
  document: DidDocument,
  actor: Actor,
): Promise<PreparedWrite> {
  const owner = addressOfKey(actor.account.publicJwk);
  const output: AliasOutput = {
    type: 4,
    amount: '0',
    aliasId: UNASSIGNED_ID,
    stateIndex: 0,
    stateMetadata: toHex(pack(nodes, document)),
    foundryCounter: 0,
    unlockConditions: conditions(owner, owner),
  };
  return withDeposit(nodes, [], output, actor);
}

export function preparePublish(
  nodes: StardustNodes,
  { metadata, position }: Resolved,
  document: DidDocument,
  actor: Actor,
): Promise<PreparedWrite> {
  const packed = pack(nodes, document, metadata);
  return prepareStateChange(
    nodes,
    { did: document.id, versionId: position.versionId, packed },
    actor,
  );
}

/** Without bytes, it deactivates. `versionId` is the version that the change was written for. */
export async function prepareStateChange(
  nodes: StardustNodes,
  { did, versionId, packed }: { did: Did; versionId?: string; packed?: Uint8Array },
  actor: Actor,
): Promise<PreparedWrite> {
  const alias = await aliasFor(nodes, did, 'stateController', actor);
  const { stateIndex } = alias.output;
  if (versionId !== undefined && versionId !== String(stateIndex)) {
    throw new TesseraError('conflict', 'The identity has just been changed. Review it again.', {
      did,
      versionId,
    });
  }

  const { stateMetadata, ...kept } = nextStateOf(alias);
  const output = {
    ...kept,
    stateIndex: stateIndex + 1,
    ...(packed && { stateMetadata: toHex(packed) }),
  };
  return withDeposit(nodes, [alias], output, actor);
}

export async function prepareControlChange(
  nodes: StardustNodes,
  did: Did,
  { add, remove, reweigh, threshold = 1 }: ControlChange,
  actor: Actor,
): Promise<PreparedWrite> {
  const roles = add.map(({ role }) => role);
  if (!sameJson(roles.toSorted(), remove.toSorted()) || reweigh.length > 0 || threshold !== 1) {
    const rule = 'This DID has one state controller and one governor. Name who replaces each.';
    throw new TesseraError('invalid-update', rule, { did });
  }

  const alias = await aliasFor(nodes, did, 'governor', actor);
  const output = nextStateOf(alias);
  const successorTo = (role: Role): Address => {
    const added = add.find((it) => it.role === role);
    const successor = added ? fromBech32(nodes.network.name, added.address) : holderOf(role, alias);
    if (!('aliasId' in successor) || successor.aliasId !== output.aliasId) return successor;
    throw new TesseraError('invalid-update', 'An identity cannot be its own controller.', { did });
  };
  output.unlockConditions = conditions(successorTo('stateController'), successorTo('governor'));
  return { proposes: false, sign: () => signTransaction(nodes, [alias], [output], actor.account) };
}

/** The deposit goes to the governor, with any tokens that the alias holds. */
export async function prepareDestroy(
  nodes: StardustNodes,
  did: Did,
  actor: Actor,
): Promise<PreparedWrite> {
  const alias = await aliasFor(nodes, did, 'governor', actor);
  const { amount, nativeTokens, foundryCounter } = alias.output;
  if (foundryCounter > 0) {
    const loss = 'This DID has minted tokens, which nobody could manage once it is deleted.';
    throw new TesseraError('unsupported', loss, { did });
  }

  const { currency } = await nodes.info();
  const lost = await belongingsOf(nodes, aliasIdOf(alias.outputId, alias.output));
  const refund = { ...coinFor(holderOf('governor', alias), BigInt(amount)), nativeTokens };
  return {
    cost: { estimate: `-${amount}`, limit: '0', currency, isDeposit: true },
    warning:
      lost && `This DID has ${lost} of its own. Deleting it puts them beyond anyone’s reach.`,
    proposes: false,
    sign: () => signTransaction(nodes, [alias], [refund], actor.account),
  };
}

/** Anyone can give an alias something, so this is a reason to warn and not to refuse. */
async function belongingsOf(nodes: StardustNodes, aliasId: string): Promise<string | undefined> {
  const address = toBech32(nodes.network.name, { type: 8, aliasId });
  const [funds, nfts, ...roles] = await Promise.all([
    nodes.outputIds('basic', { address }),
    nodes.outputIds('nft', { address }),
    nodes.outputIds('alias', { stateController: address }),
    nodes.outputIds('alias', { governor: address }),
  ]);
  const held = { funds, NFTs: nfts, 'roles in other identities': roles.flat() };
  const kinds = Object.entries(held).flatMap(([kind, ids]) => (ids.length > 0 ? kind : []));
  return kinds.length > 0 ? kinds.join(' and ') : undefined;
}

/** Raises the output's amount to what its size needs. It is never lowered: all comes back at the end. */
async function withDeposit(
  nodes: StardustNodes,
  consumed: Alias[],
  output: AliasOutput,
  { account }: Actor,
): Promise<PreparedWrite> {
  const { rent, currency } = await nodes.info();
  const owner = addressOfKey(account.publicJwk);
  const missing = minimumDepositOf(output, rent) - BigInt(output.amount);

  const spendable = missing > 0n ? await loadSpendableCoins(nodes, owner) : undefined;
  const { inputs, change } = spendable
    ? selectCoins(spendable, missing)
    : { inputs: [], change: 0n };
  // Change that is too little to stand alone joins the deposit.
  const returned = spendable && change >= spendable.minimum ? change : 0n;
  const added = totalOf(inputs) - returned;
  const deposit = BigInt(output.amount) + added;

  const outputs: Output[] = [{ ...output, amount: String(deposit) }];
  if (returned > 0n) outputs.push(coinFor(owner, returned));

  const cost: Cost = { estimate: String(added), limit: String(added), currency, isDeposit: true };
  return {
    cost: added > 0n ? cost : undefined,
    facts:
      consumed.length > 0
        ? [{ label: 'Deposit in all', value: formatAmount(deposit, currency) }]
        : [],
    proposes: false,
    sign: () => signTransaction(nodes, [...consumed, ...inputs], outputs, account),
  };
}

const ROLE_NAMES: Record<Role, string> = {
  stateController: 'state controller',
  governor: 'governor',
};

async function aliasFor(nodes: StardustNodes, did: Did, role: Role, actor: Actor): Promise<Alias> {
  const alias = await nodes.aliasOf(did);
  if (sameJson(holderOf(role, alias), addressOfKey(actor.account.publicJwk))) return alias;
  throw new TesseraError('not-controller', `Only the identity’s ${ROLE_NAMES[role]} can do this.`, {
    did,
  });
}

function holderOf(role: Role, { output }: Alias): Address {
  return output.unlockConditions[role === 'stateController' ? 0 : 1].address;
}

function conditions(stateController: Address, governor: Address): AliasOutput['unlockConditions'] {
  return [
    { type: 4, address: stateController },
    { type: 5, address: governor },
  ];
}

/** IOTA's library leaves a sender feature, whose owner would have to sign every later change. */
function nextStateOf({ outputId, output }: Alias): AliasOutput {
  const features = output.features?.filter(({ type }) => type !== SENDER_FEATURE);
  return {
    ...output,
    aliasId: aliasIdOf(outputId, output),
    features: features?.length ? features : undefined,
  };
}
