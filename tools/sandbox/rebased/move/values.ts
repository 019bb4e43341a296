/** The structs of `layouts.ts` as the codec decodes them. Field names are the contract's own. */

export interface ObjectValue {
  id: string;
}

export interface Coin extends ObjectValue {
  balance: bigint;
}

export interface Clock extends ObjectValue {
  timestamp_ms: bigint;
}

/** Voting weight by address or by cap id. */
export interface Weights {
  contents: { key: string; value: bigint }[];
}

export interface IdSet {
  contents: string[];
}

/** A packed DID document; empty when deactivated, null when deleted. */
export type Document = Uint8Array | null;

export interface Identity extends ObjectValue {
  did_doc: Multicontroller;
  legacy_id: string | null;
  created: bigint;
  updated: bigint;
  version: bigint;
  deleted: boolean;
  deleted_did: boolean;
}

export interface Multicontroller {
  threshold: bigint;
  owner: string;
  controllers: Weights;
  controlled_value: Document;
  active_proposals: string[];
  proposals: { id: string; size: bigint };
  revoked_tokens: IdSet;
}

export interface Cap extends ObjectValue {
  controller_of: string;
  can_delegate: boolean;
  access_token: { id: string; value: Token | null };
}

export interface Token extends ObjectValue {
  permissions: number;
  controller: string;
  controller_of: string;
}

/** The hot potato that forces a borrowed token back into its cap. */
export interface Borrow {
  ref: string;
  obj: string;
}

export interface Proposal extends ObjectValue {
  votes: bigint;
  voters: IdSet;
  expiration_epoch: bigint | null;
  action: unknown;
}

export interface Update {
  new_value: Document;
}

export interface Modify {
  threshold: bigint;
  controllers_to_add: Weights;
  controllers_to_remove: string[];
  controllers_to_update: Weights;
}
