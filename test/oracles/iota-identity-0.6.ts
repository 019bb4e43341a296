/** Drives IOTA Identity 0.6.0, the official library for the Tangle, from Vitest or Playwright. */
import { createRequire } from 'node:module';
import type * as Library from 'iota-identity-0.6/node/identity_wasm.js';
import { isLoopback } from '../../src/base/http.ts';

const require = createRequire(import.meta.url);

/** The library itself. Never build a `Client` or `Resolver` from it: they default to public hosts. */
export const iota06 = require('iota-identity-0.6/node') as typeof Library;

/** The fragment of the signing method in each DID that the library creates. */
export const FIRST_FRAGMENT = 'sign-0';

const BITMAP_FRAGMENT = 'revocation';

type Json = Record<string, unknown>;
type Doc = Json & { id: string };

export interface TangleNetwork {
  name: string;
  urls: string[];
}

export interface Resolved {
  doc: Doc;
  meta: Json & { created?: string; updated?: string; previousMessageId?: string };
  proof?: Json;
  integrationMessageId: string;
  diffMessageId?: string;
}

export interface History {
  integrationChainData: Resolved[];
  integrationChainSpam: string[];
  diffChainData: Json[];
  diffChainSpam: string[];
}

export interface ProofOptions {
  created?: string;
  expires?: string;
  challenge?: string;
  domain?: string;
  purpose?: 'assertionMethod' | 'authentication';
}

export interface CredentialRequest {
  subject: string;
  type?: string;
  claims?: Json;
  /** Further credential properties, such as `expirationDate` or `credentialStatus`. */
  extra?: Json;
  proof?: ProofOptions;
}

/** Changes the library's document in place, or returns the JSON of the `doc` that replaces it. */
export type Edit = (document: Library.Document) => unknown;

export async function connectTangleOracle(
  { name, urls }: TangleNetwork,
  { compress = true, localPow = false } = {},
): Promise<TangleOracle> {
  if (urls.length === 0) throw new Error('The network has no URL.');
  urls.forEach(checkLoopback);
  guardFetch();

  const { Client, DIDMessageEncoding, Network } = iota06;
  const client = await Client.fromConfig({
    network: Network.tryFromName(name),
    nodes: urls,
    encoding: compress ? DIDMessageEncoding.JsonBrotli : DIDMessageEncoding.Json,
    nodeSyncDisabled: true,
    localPow,
    fallbackToLocalPow: false,
    retryUntilIncluded: false,
  });
  return new TangleOracle(client);
}

export class TangleOracle {
  readonly client: Library.Client;

  constructor(client: Library.Client) {
    this.client = client;
  }

  /** Publishes a new DID. A 32-byte `seed` fixes its key. */
  async create({ seed, edit }: { seed?: Uint8Array; edit?: Edit } = {}): Promise<TangleIdentity> {
    const key = keyPairOf(seed);
    const document = edited(new iota06.Document(key, this.client.network().name()), edit);
    document.signSelf(key, FIRST_FRAGMENT);
    const receipt = await this.client.publishDocument(document);
    return new TangleIdentity(this.client, document, key, FIRST_FRAGMENT, receipt.messageId());
  }

  /** Takes over a DID that is already published, given the seed of one of its signing methods. */
  async adopt(did: string, seed: Uint8Array, fragment: string): Promise<TangleIdentity> {
    const resolved = await this.client.resolve(did);
    const { integrationMessageId, diffMessageId } = resolved.toJSON() as Resolved;
    return new TangleIdentity(
      this.client,
      resolved.document(),
      keyPairOf(seed),
      fragment,
      integrationMessageId,
      diffMessageId,
    );
  }

  async resolve(did: string): Promise<Resolved> {
    return (await this.client.resolve(did)).toJSON() as Resolved;
  }

  async history(did: string): Promise<History> {
    return (await this.client.resolveHistory(did)).toJSON() as History;
  }

  /** Rejects with the library's reason, also for a revoked credential. */
  async validateCredential(json: Json): Promise<void> {
    const credential = iota06.Credential.fromJSON(json);
    const issuer = await this.#issuerOf(credential);
    const options = iota06.CredentialValidationOptions.default();
    iota06.CredentialValidator.validate(credential, issuer, options, iota06.FailFast.FirstError);
  }

  /** Validates the credentials inside as well. */
  async validatePresentation(
    json: Json,
    expected: Pick<ProofOptions, 'challenge' | 'domain' | 'purpose'> = {},
  ): Promise<void> {
    const presentation = iota06.Presentation.fromJSON(json);
    const holder = await this.client.resolve(presentation.holder() ?? '');
    const issuers = await Promise.all(
      presentation.verifiableCredential().map((credential) => this.#issuerOf(credential)),
    );
    const options = new iota06.PresentationValidationOptions({
      presentationVerifierOptions: iota06.VerifierOptions.fromJSON(expected),
    });
    iota06.PresentationValidator.validate(
      presentation,
      holder,
      issuers,
      options,
      iota06.FailFast.FirstError,
    );
  }

  #issuerOf(credential: Library.Credential): Promise<Library.ResolvedDocument> {
    const issuer = credential.issuer();
    return this.client.resolve(typeof issuer === 'string' ? issuer : issuer.id);
  }
}

/** Builds on its own last message and never resolves, so two of them for one DID make a fork. */
export class TangleIdentity {
  readonly did: string;
  document: Library.Document;
  key: Library.KeyPair;
  fragment: string;
  integrationMessageId: string;
  diffMessageId: string | undefined;
  readonly #client: Library.Client;

  constructor(
    client: Library.Client,
    document: Library.Document,
    key: Library.KeyPair,
    fragment: string,
    integrationMessageId: string,
    diffMessageId?: string,
  ) {
    this.#client = client;
    this.did = document.id().toString();
    this.document = document;
    this.key = key;
    this.fragment = fragment;
    this.integrationMessageId = integrationMessageId;
    this.diffMessageId = diffMessageId;
  }

  /** Publishes an integration message, and returns its id. */
  async update(edit?: Edit): Promise<string> {
    const next = this.#next(edit);
    next.setMetadataPreviousMessageId(this.integrationMessageId);
    this.document.signDocument(next, this.key, this.fragment);

    this.integrationMessageId = (await this.#client.publishDocument(next)).messageId();
    this.diffMessageId = undefined;
    this.document = next;
    return this.integrationMessageId;
  }

  /** Publishes a diff message, and returns its id. */
  async diff(edit?: Edit): Promise<string> {
    const next = this.#next(edit);
    const previous = this.diffMessageId ?? this.integrationMessageId;
    const diff = this.document.diff(next, previous, this.key, this.fragment);

    const receipt = await this.#client.publishDiff(this.integrationMessageId, diff);
    this.diffMessageId = receipt.messageId();
    this.document = next;
    return this.diffMessageId;
  }

  /** Replaces the signing method with a new one, and returns the message's id. */
  async rotate(fragment: string, seed?: Uint8Array): Promise<string> {
    const key = keyPairOf(seed);
    const id = await this.update((document) => {
      const method = new iota06.VerificationMethod(
        document.id(),
        key.type(),
        key.public(),
        fragment,
      );
      document.insertMethod(method, iota06.MethodScope.CapabilityInvocation());
      document.removeMethod(document.id().join(`#${this.fragment}`));
    });
    this.key = key;
    this.fragment = fragment;
    return id;
  }

  /** The `credentialStatus` of a credential that `revoke` can revoke. */
  statusEntry(index: number): Json {
    return {
      id: `${this.did}#${BITMAP_FRAGMENT}`,
      type: iota06.RevocationBitmap.type(),
      revocationBitmapIndex: String(index),
    };
  }

  /** Publishes the bitmap with these indices set, adding its service if there is none. */
  revoke(indices: number[]): Promise<string> {
    return this.update((document) => {
      const { RevocationBitmap, Service } = iota06;
      const id = `${this.did}#${BITMAP_FRAGMENT}`;
      const serviceEndpoint = new RevocationBitmap().toEndpoint();
      document.insertService(new Service({ id, type: RevocationBitmap.type(), serviceEndpoint }));
      document.revokeCredentials(BITMAP_FRAGMENT, indices);
    });
  }

  signCredential({
    subject,
    type = 'MembershipCredential',
    claims,
    extra,
    proof,
  }: CredentialRequest): Json {
    const credential = iota06.Credential.fromJSON({
      '@context': iota06.Credential.BaseContext(),
      type: [iota06.Credential.BaseType(), type],
      issuer: this.did,
      issuanceDate: iota06.Timestamp.nowUTC().toRFC3339(),
      credentialSubject: { id: subject, ...claims },
      ...extra,
    });
    return this.document
      .signCredential(credential, this.key.private(), this.fragment, proofOptionsOf(proof))
      .toJSON() as Json;
  }

  signPresentation(credentials: Json[], proof?: ProofOptions): Json {
    const presentation = new iota06.Presentation({
      holder: this.did,
      verifiableCredential: credentials.map((json) => iota06.Credential.fromJSON(json)),
    });
    return this.document
      .signPresentation(presentation, this.key.private(), this.fragment, proofOptionsOf(proof))
      .toJSON() as Json;
  }

  #next(edit?: Edit): Library.Document {
    const next = edited(this.document.clone(), edit);
    next.setMetadataUpdated(iota06.Timestamp.nowUTC());
    return next;
  }
}

/** An edit that adds a LinkedDomains service. */
export function addService(fragment: string, serviceEndpoint = 'https://example.org/'): Edit {
  return (document) => {
    const id = document.id().join(`#${fragment}`);
    document.insertService(new iota06.Service({ id, type: 'LinkedDomains', serviceEndpoint }));
  };
}

function edited(document: Library.Document, edit?: Edit): Library.Document {
  const doc = edit?.(document);
  if (typeof doc !== 'object') return document;
  return iota06.Document.fromJSON({ ...(document.toJSON() as Json), doc });
}

function keyPairOf(seed?: Uint8Array): Library.KeyPair {
  const { KeyPair, KeyType } = iota06;
  return seed
    ? KeyPair.tryFromPrivateKeyBytes(KeyType.Ed25519, seed)
    : new KeyPair(KeyType.Ed25519);
}

function proofOptionsOf({
  created,
  expires,
  purpose,
  ...rest
}: ProofOptions = {}): Library.ProofOptions {
  const { ProofOptions, ProofPurpose, Timestamp } = iota06;
  return new ProofOptions({
    ...rest,
    ...(created && { created: Timestamp.parse(created) }),
    ...(expires && { expires: Timestamp.parse(expires) }),
    ...(purpose && { purpose: ProofPurpose.fromJSON(purpose) }),
  });
}

function checkLoopback(url: string): void {
  if (!isLoopback(new URL(url).hostname)) throw new Error(`A test tried to reach ${url}`);
}

let guarded: typeof fetch | undefined;

/** The library knows only the global `fetch`, so the guard holds for the whole process. */
function guardFetch(): void {
  if (globalThis.fetch === guarded) return;
  const unguarded = globalThis.fetch;
  guarded = async (input, init) => {
    checkLoopback(input instanceof Request ? input.url : String(input));
    return unguarded(input, init);
  };
  globalThis.fetch = guarded;
}
