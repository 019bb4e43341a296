import type { OutsideFetch } from '../../base/guarded-fetch.ts';
import type { JsonObject } from '../../base/json.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { DidResolver } from '../../did/resolver.ts';
import type { Claim, Path } from './claims.ts';
import type { Conditions } from './conditions.ts';
import type { FormatRegistry } from './registry.ts';
import type { Validity } from './validity.ts';

/** A credential or a presentation as it travels: a token, bytes in base64url, or a JSON document. */
export type Encoded = string | JsonObject;

/** Status lists that were fetched lately. They are verified again at each use. */
export interface ListCache {
  get(url: string): Promise<{ body: string; fetchedAt: number } | undefined>;
  set(url: string, body: string): Promise<void>;
  now(): number;
}

export interface VerifyContext {
  formats: FormatRegistry;
  resolver: Pick<DidResolver, 'resolve'>;
  fetchOutside: OutsideFetch;
  /** The moment at which validity is judged. */
  at: number;
  issuerKey?: Jwk;
  /** Certificates in PEM that an `x5c` chain may end in. */
  trustAnchors?: readonly string[];
  listCache?: ListCache;
}

/** What a credential says of itself, whatever its format. Plain data. */
export interface CredentialSummary extends Validity {
  /** As OpenID4VP names it. */
  format: string;
  types: string[];
  name?: string;
  /** A DID with nothing after it, a URL, or the `x509:` name of a certificate. */
  issuer: string;
  /** The issuer's own word for who it is. Nothing vouches for it. */
  issuerName?: string;
  /** How the credential names the key that signed it. */
  keyId?: string;
  subject?: string;
  /** The DID that must sign a presentation, or a bare key as a did:jwk. Absent for nobody. */
  holder?: string;
  /** Set when only one of the holder's keys will do. */
  holderKeyId?: string;
}

/** What a sound signature shows, besides that the right party made it. */
export interface Proven {
  /** The id under which that party publishes the key, if it publishes one. */
  keyId?: string;
}

/** One verifier's request, to which a presentation is bound. */
export interface Exchange {
  audience: string;
  nonce: string;
  /** Where the answer is posted, exactly as the verifier wrote it. */
  responseUri?: string;
  /** The verifier's key, if the answer is encrypted to one. */
  encryptionKey?: Jwk;
}

export interface Credential {
  kind: 'credential';
  /** What the signature covers. */
  payload: JsonObject;
  encoded: Encoded;
  summary: CredentialSummary;
  /** The credential as the paths of a query address it. */
  content: JsonObject;
  /** What it says about its subject. */
  claims: Claim[];
  status: Conditions['status'];
  /** The claims that a verifier sees when these paths are disclosed. */
  revealedBy(paths: Path[]): Claim[];
  /** It is presented by deriving a proof from the issuer's, which no holder signs. */
  isPresentedByDeriving?: boolean;
  /** Throws unless the issuer signed it. */
  checkSignature(context: VerifyContext): Promise<Proven>;
}

/** A proof for one verifier at one moment, over credentials or over nothing. */
export interface Presentation extends Conditions {
  kind: 'presentation' | 'sign-in';
  /** What the signature covers. */
  payload: JsonObject;
  /** If it is a DID, with nothing after it. A derived proof has no holder. */
  holder?: string;
  audiences: string[];
  nonce?: string;
  /** It does not repeat its audience and nonce, and so only its signature can show them. */
  signsOverExchange?: boolean;
  credentials: Encoded[];
  /** A credential that has no encoding of its own, because only this proof shows it. */
  derived?: Credential;
  /** Throws unless the holder signed it, and if it `signsOverExchange`, over the expected one. */
  checkSignature(context: VerifyContext, expected: Partial<Exchange>): Promise<Proven>;
}

/** A key that speaks for a DID. */
export interface DidSigner extends Signer {
  did: string;
  /** The verification method's DID URL. */
  kid: string;
}

export interface PresentOptions {
  /** Absent for a credential that is presented by deriving. */
  holder?: DidSigner;
  exchange: Exchange;
  disclose: Path[];
  now: number;
  lifetime: number;
}

export type Confirmation = { jwk: Jwk } | { kid: string };

export interface IssueRequest {
  issuer: DidSigner;
  issuerName?: string;
  /** A URN for this one credential. */
  id: string;
  type: string;
  /** A DID. */
  subject: string;
  /** The subject's key, in a form that the issuer `bindsTo`. */
  confirmation?: Confirmation;
  claims: JsonObject;
  /** The claims that the holder may leave out, for an issuer that `isSelective`. */
  selective: Path[];
  now: number;
  validUntil?: number;
  status?: JsonObject;
}

/** One way to issue a format: in one data model, or with one suite. */
export interface FormatIssuer {
  readonly id: string;
  readonly aliases?: readonly string[];
  readonly label: string;
  readonly isSelective?: boolean;
  /** Set if it needs the subject's key: always the bare key, or that or the key's DID URL. */
  readonly bindsTo?: 'jwk' | 'jwk-or-kid';
  readonly hasIssuerName?: boolean;
  readonly issue: (request: IssueRequest) => Promise<Encoded>;
}

/** How a credential names its holder, in the words of OpenID4VCI: by a DID, or by a bare key. */
export type BindingMethod = 'did:key' | 'did:jwk' | 'jwk' | 'cose_key';

/** All that the rest of Tessera knows about a credential format. */
export interface CredentialFormat<Id extends string = string> {
  /** As OpenID4VP names it. It is stored with each credential. */
  readonly id: Id;
  readonly aliases?: readonly string[];
  /** The draft of OpenID4VCI that brought this id, where that tells an issuer's age. */
  readonly sinceDraft?: number;
  readonly label: string;
  readonly fileExtension: string;
  /** Most wanted first. Empty for a format that is always bound to nobody. */
  readonly bindings: readonly BindingMethod[];
  readonly issuers?: readonly FormatIssuer[];

  /** Undefined for input in another format. Throws for bad input in this one. */
  parse(encoded: Encoded): Credential | Presentation | undefined;
  present(credential: Credential, options: PresentOptions): Promise<Encoded>;

  /** Makes the format binary: its files are bytes, and everywhere else they are in base64url. */
  recognizesBytes?(bytes: Uint8Array): boolean;
  /** In pasted text: whether a token with this header is the last part of the one before it. */
  continuesToken?(header: JsonObject): boolean;
  /** On import: mends a slip of some issuers, in a part that no signature covers. */
  repair?(token: string): string;

  /** For a format that DCQL does not define: the one whose `meta` and paths its queries have. */
  readonly queriedAs?: string;
  /** A match has every type of one of these sets. Undefined if `meta` asks for no type. */
  typesSought(meta: JsonObject): string[][] | undefined;
  /** What the `dcql` package compares with a query's `meta` and paths. */
  toDcql(credential: Credential): JsonObject;
}
