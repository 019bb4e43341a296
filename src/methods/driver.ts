import * as v from 'valibot';
import { jsonPost, parseUrl } from '../base/http.ts';
import { hexText } from '../base/schema.ts';
import type { Ledger, LedgerKind } from '../did/ledger.ts';
import type { DidMethod } from '../did/method.ts';
import type { Environment } from './environment.ts';

interface NetworkEntry {
  ledger: LedgerKind;
  name: string;
  chainId?: string | number;
}

/** All that the rest knows of one kind of ledger. Every driver is loaded, so each stays small. */
export interface LedgerDriver<Network extends NetworkEntry> {
  /** Its entry in a networks file. */
  schema: v.VariantOptions<'ledger'>[number] & v.GenericSchema<unknown, Network>;
  healthProbe(network: Network): HealthProbe;
  /** Imports the ledger's code, and asks no node yet. */
  connect(network: Network, environment: Environment): Promise<Connection>;
}

/** What a configured network offers. */
export interface Connection {
  ledger: Ledger;
  /** Absent on a ledger that holds no DIDs. */
  method?: DidMethod;
}

/** A question for a node that reveals no DID and no account. */
export interface HealthProbe {
  path?: string;
  request?: RequestInit;
  /** The reply of a sound node of the right network. A literal's message says what is wrong. */
  expected: v.GenericSchema;
}

export const IN_SYNC = v.object({
  isHealthy: v.literal(true, 'The node says that it is not in sync.'),
});

export function servesNetwork(id: string): v.GenericSchema {
  return v.literal(id, 'The node serves another network.');
}

export function chainIdProbe(method: string, chainId: string): HealthProbe {
  const request = jsonPost({ jsonrpc: '2.0', id: 1, method, params: [] });
  return { request, expected: v.object({ result: servesNetwork(chainId) }) };
}

/** Says which ledger an entry is, whatever it is called and whichever node serves it. */
export function networkIdOf({ ledger, chainId, name }: NetworkEntry): string {
  return `${ledger}:${chainId ?? name}`;
}

function isHttpUrl(text: string): boolean {
  const url = parseUrl(text);
  return /^https?:$/.test(url?.protocol ?? '') && !url?.username && !url?.password;
}

export const urlField = v.pipe(
  v.string(),
  v.trim(),
  v.check(isHttpUrl, 'Expected an http or https URL without a user name or password'),
);

export const urlsField = v.pipe(v.array(urlField), v.nonEmpty('Expected at least one URL'));

export function hexField(pattern: RegExp, expected: string): v.GenericSchema<string> {
  return v.pipe(v.string(), v.trim(), hexText(pattern, expected));
}

export const objectIdField = hexField(/^0x[\da-f]{64}$/, '0x and 64 hex digits');

/** For a network whose name is a part of its DIDs or its addresses. */
export const shortNameField = v.pipe(
  v.string(),
  v.regex(/^[a-z\d]{1,6}$/, 'Expected 1 to 6 of a-z and 0-9'),
);
