/** Calls into the Identity package, built with the plain SDK. */
import type {
  Transaction,
  TransactionArgument,
  TransactionResult,
} from '@iota/iota-sdk/transactions';
import type { RebasedNode } from '../index.ts';
import { createdId, document, type Account, type Response } from './account.ts';

type Weights = [key: string, weight: number][];
type Arguments = (transaction: Transaction) => TransactionArgument[];

export interface Founding {
  plain: Weights;
  delegating?: Weights;
  threshold: number;
  text?: string;
}

export interface ConfigChange {
  threshold?: number;
  add?: Weights;
  remove?: string[];
  reweigh?: Weights;
}

export interface IdentityState {
  text: string | null;
  threshold: number;
  weights: Record<string, number>;
  proposals: string[];
  updated: number;
  deleted: boolean;
  deletedDid: boolean;
}

interface IdentityJson {
  updated: string;
  deleted: boolean;
  deleted_did: boolean;
  did_doc: {
    fields: {
      threshold: string;
      controlled_value: number[] | null;
      active_proposals: string[];
      controllers: { fields: { contents: { fields: { key: string; value: string } }[] } };
    };
  };
}

export const CAP = /::ControllerCap$/;
export const PROPOSAL = /::Proposal</;

/** Names something through the newest package, as clients do. */
export function newest({ network }: RebasedNode, name: string): string {
  return `${network.packages.at(-1) ?? ''}::${name}`;
}

function weightMap(
  node: RebasedNode,
  transaction: Transaction,
  keyType: string,
  weights: Weights = [],
): TransactionResult {
  const keys = weights.map(([key]) => key);
  const values = weights.map(([, weight]) => weight);
  return transaction.moveCall({
    target: newest(node, 'utils::vec_map_from_keys_values'),
    typeArguments: [keyType, 'u64'],
    arguments: [transaction.pure.vector('address', keys), transaction.pure.vector('u64', values)],
  });
}

export function createAlone(node: RebasedNode, tx: Transaction, text = 'DID first'): void {
  tx.moveCall({
    target: newest(node, 'identity::new'),
    arguments: [tx.pure(document(text)), tx.object.clock()],
  });
}

export function createTogether(founder: Account, founding: Founding): Promise<Response> {
  const { node } = founder;
  return founder.run((tx) =>
    tx.moveCall({
      target: newest(node, 'identity::new_with_controllers'),
      arguments: [
        tx.pure(document(founding.text ?? 'DID first')),
        weightMap(node, tx, 'address', founding.plain),
        weightMap(node, tx, 'address', founding.delegating),
        tx.pure.u64(founding.threshold),
        tx.object.clock(),
      ],
    }),
  );
}

/** An account's hold on one Identity, through a cap or a delegation token. */
export class Controller {
  readonly account: Account;
  readonly identity: string;
  readonly key: string;
  readonly #kind: 'cap' | 'token';

  constructor(account: Account, identity: string, key: string, kind: 'cap' | 'token' = 'cap') {
    this.account = account;
    this.identity = identity;
    this.key = key;
    this.#kind = kind;
  }

  static from(creation: Response, account: Account): Controller {
    const identity = createdId(creation, /::Identity$/);
    return new Controller(account, identity, createdId(creation, CAP, account));
  }

  static async alone(account: Account): Promise<Controller> {
    return Controller.from(await account.run((tx) => createAlone(account.node, tx)), account);
  }

  /** Calls a function that takes the Identity and a token, borrowing the token if need be. */
  call(name: string, rest: Arguments, typeArguments: string[] = []): Promise<Response> {
    const { node } = this.account;
    return this.account.run((tx) => {
      const key = tx.object(this.key);
      const callWith = (token: TransactionArgument): unknown =>
        tx.moveCall({
          target: newest(node, `identity::${name}`),
          typeArguments,
          arguments: [tx.object(this.identity), token, ...rest(tx)],
        });
      if (this.#kind === 'token') return callWith(key);

      const loan = tx.moveCall({ target: newest(node, 'controller::borrow'), arguments: [key] });
      const [token, receipt] = loan as unknown as [TransactionArgument, TransactionArgument];
      callWith(token);
      return tx.moveCall({
        target: newest(node, 'controller::put_back'),
        arguments: [key, token, receipt],
      });
    });
  }

  /** Calls a function that takes the Identity and the cap or token object itself. */
  callDirectly(name: string, ...ids: string[]): Promise<Response> {
    return this.account.run((tx) =>
      tx.moveCall({
        target: newest(this.account.node, `identity::${name}`),
        arguments: [
          tx.object(this.identity),
          tx.object(this.key),
          ...ids.map((id) => tx.pure.id(id)),
        ],
      }),
    );
  }

  update(text: string | null, expiration?: number): Promise<Response> {
    return this.call('propose_update', (tx) => [
      tx.pure(document(text)),
      tx.pure.option('u64', expiration),
      tx.object.clock(),
    ]);
  }

  executeUpdate(proposal: string): Promise<Response> {
    return this.call('execute_update', (tx) => [tx.pure.id(proposal), tx.object.clock()]);
  }

  /** `action` is a type within the package, such as `config_proposal::Modify`. */
  onProposal(name: string, proposal: string, action: string): Promise<Response> {
    return this.call(name, (tx) => [tx.pure.id(proposal)], [newest(this.account.node, action)]);
  }

  reconfigure({ threshold, add, remove = [], reweigh }: ConfigChange): Promise<Response> {
    const { node } = this.account;
    return this.call('propose_config_change', (tx) => [
      tx.moveCall({ target: '0x1::option::none', typeArguments: ['u64'] }),
      tx.pure.option('u64', threshold),
      weightMap(node, tx, 'address', add),
      tx.pure.vector('id', remove),
      weightMap(node, tx, '0x2::object::ID', reweigh),
    ]);
  }

  delegate(recipient: Account, permissions: number): Promise<Response> {
    return this.account.run((tx) => {
      const token = tx.moveCall({
        target: newest(this.account.node, 'controller::delegate_with_permissions'),
        arguments: [tx.object(this.key), tx.pure.u32(permissions)],
      });
      tx.transferObjects([token], recipient.address);
    });
  }

  async state(): Promise<IdentityState> {
    const options = { showContent: true };
    const { data } = await this.account.client.getObject({ id: this.identity, options });
    const { fields } = data?.content as unknown as { fields: IdentityJson };
    const multi = fields.did_doc.fields;
    const entries = multi.controllers.fields.contents.map((entry) => entry.fields);
    return {
      text: multi.controlled_value && Buffer.from(multi.controlled_value).toString(),
      threshold: Number(multi.threshold),
      weights: Object.fromEntries(entries.map(({ key, value }) => [key, Number(value)])),
      proposals: multi.active_proposals,
      updated: Number(fields.updated),
      deleted: fields.deleted,
      deletedDid: fields.deleted_did,
    };
  }
}
