import { bcs } from '@iota/bcs';
import { Transaction, type TransactionArgument } from '@iota/iota-sdk/transactions';
import type { ControlChange, ProposalAct } from '../../../did/control.ts';
import type { ObjectRef } from './replies.ts';

// Every input is given in full, so the SDK builds these without asking a node anything.

/** What a controller needs in order to act on an Identity. */
export interface ControllerRefs {
  packageId: string;
  identity: { objectId: string; initialSharedVersion: string };
  cap: ObjectRef;
}

type ProposalKind = 'update' | 'config';

const ACT_FUNCTIONS = { approve: 'approve_proposal', remove: 'delete_proposal' };

export function createIdentity(packageId: string, packed: Uint8Array): Transaction {
  const tx = new Transaction();
  tx.moveCall({
    target: `${packageId}::identity::new`,
    arguments: [documentValue(tx, packed), clock(tx)],
  });
  return tx;
}

/** Empty bytes deactivate the DID, and null deletes it. */
export function proposeUpdate(
  refs: ControllerRefs,
  packed: Uint8Array | null,
  expiry?: number,
): Transaction {
  return asController(refs, (tx, call) => {
    call('propose_update', [documentValue(tx, packed), optionalU64(tx, expiry), clock(tx)]);
  });
}

export function proposeConfigChanges(
  refs: ControllerRefs,
  changes: ControlChange[],
  expiry?: number,
): Transaction {
  return asController(refs, (tx, call) => {
    function weightMap(type: string, entries: [string, number][]): TransactionArgument {
      const keys = entries.map(([key]) => key);
      const weights = entries.map(([, weight]) => weight);
      return tx.moveCall({
        target: `${refs.packageId}::utils::vec_map_from_keys_values`,
        typeArguments: [type, 'u64'],
        arguments: [tx.pure.vector('address', keys), tx.pure.vector('u64', weights)],
      });
    }

    for (const { threshold, add, remove, reweigh } of changes) {
      const added = add.map(({ address, weight }): [string, number] => [address, weight]);
      const reweighed = reweigh.map(({ id, weight }): [string, number] => [id, weight]);
      call('propose_config_change', [
        optionalU64(tx, expiry),
        optionalU64(tx, threshold),
        weightMap('address', added),
        tx.pure.vector('address', remove),
        weightMap('0x2::object::ID', reweighed),
      ]);
    }
  });
}

export function actOnProposal(
  refs: ControllerRefs,
  act: ProposalAct,
  id: string,
  kind: ProposalKind,
): Transaction {
  return asController(refs, (tx, call) => {
    const proposal = tx.pure.address(id);
    if (act !== 'execute') call(ACT_FUNCTIONS[act], [proposal], [actionType(refs, kind)]);
    else if (kind === 'update') call('execute_update', [proposal, clock(tx)]);
    else call('execute_config_change', [proposal]);
  });
}

export function sendCoins(to: string, amount: bigint): Transaction {
  const tx = new Transaction();
  tx.transferObjects([tx.splitCoins(tx.gas, [tx.pure.u64(amount)])], tx.pure.address(to));
  return tx;
}

type IdentityCall = (name: string, rest: TransactionArgument[], typeArguments?: string[]) => void;

/** The contract takes a token, which a controller borrows from its cap and must put back. */
function asController(
  refs: ControllerRefs,
  act: (tx: Transaction, call: IdentityCall) => void,
): Transaction {
  const tx = new Transaction();
  const cap = tx.objectRef(refs.cap);
  const identity = tx.sharedObjectRef({ ...refs.identity, mutable: true });
  const [token, receipt] = tx.moveCall({
    target: `${refs.packageId}::controller::borrow`,
    arguments: [cap],
  }) as unknown as [TransactionArgument, TransactionArgument];

  act(tx, (name, rest, typeArguments) => {
    const target = `${refs.packageId}::identity::${name}`;
    tx.moveCall({ target, typeArguments, arguments: [identity, token, ...rest] });
  });

  tx.moveCall({
    target: `${refs.packageId}::controller::put_back`,
    arguments: [cap, token, receipt],
  });
  return tx;
}

function actionType({ packageId }: ControllerRefs, kind: ProposalKind): string {
  return kind === 'update'
    ? `${packageId}::update_value_proposal::UpdateValue<0x1::option::Option<vector<u8>>>`
    : `${packageId}::config_proposal::Modify`;
}

function documentValue(tx: Transaction, packed: Uint8Array | null): TransactionArgument {
  return tx.pure(bcs.option(bcs.vector(bcs.u8())).serialize(packed).toBytes());
}

function optionalU64(tx: Transaction, value: number | undefined): TransactionArgument {
  return tx.moveCall({
    target: `0x1::option::${value === undefined ? 'none' : 'some'}`,
    typeArguments: ['u64'],
    arguments: value === undefined ? [] : [tx.pure.u64(value)],
  });
}

function clock(tx: Transaction): TransactionArgument {
  return tx.sharedObjectRef({ objectId: '0x6', initialSharedVersion: 1, mutable: false });
}
