import type { OutsideFetch } from '../../base/guarded-fetch.ts';
import type { JsonObject } from '../../base/json.ts';
import type { Jwk } from '../../crypto/jwk.ts';
import type { Signer } from '../../crypto/private-key.ts';
import type { DidResolver } from '../../did/resolver.ts';
import type { Claim, Path } from './claims.ts';
import type { Conditions } from './conditions.ts';
import type { Validity } from './validity.ts';

/** A credential or a presentation as it travels: a token, or a JSON document. */
export type Encoded = string | JsonObject;

/** As OpenID4VP names them. */
export type FormatId = 'jwt_vc_json' | 'dc+sd-jwt' | 'ldp_vc';

/** Status lists that were fetched lately. They are verified again at each use. */
export interface ListCache {
  get(url: string): Promise<{ body: string; fetchedAt: number } | undefined>;
  set(url: string, body: string): Promise<void>;
  now(): number;
}

export interface VerifyContext {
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
  format: FormatId;
  types: string[];
  name?: string;
  /** A DID with nothing after it, a URL, or the `x509:` name of a certificate. */
  issuer: string;
  /** The issuer's own word for who it is. Nothing vouches for it. */
  issuerName?: string;
  /** How the credential names the key that signed it. */
  keyId?: string;
  subject?: string;
  /** The DID that must sign a presentation of it. Without one, it is bound to nobody. */
  holder?: string;
  /** Set when only one of the holder's keys will do. */
  holderKeyId?: string;
}

/** What a sound signature shows, besides that the right party made it. */
export interface Proven {
  /** The id under which that party publishes the key, if it publishes one. */
  keyId?: string;
}

interface Signed {
  /** What the signature covers. */
  payload: JsonObject;
  /** Throws unless the right party signed it. */
  checkSignature(context: VerifyContext): Promise<Proven>;
}

export interface Credential extends Signed {
  kind: 'credential';
  encoded: Encoded;
  summary: CredentialSummary;
  /** The credential as the paths of a query address it. */
  content: JsonObject;
  /** What it says about its subject. */
  claims: Claim[];
  status: Conditions['status'];
  /** The claims that a verifier sees when these paths are disclosed. */
  revealedBy(paths: Path[]): Claim[];
}

/** A holder's signature for one verifier at one moment, over credentials or over nothing. */
export interface Presentation extends Signed, Conditions {
  kind: 'presentation' | 'sign-in';
  /** If it is a DID, with nothing after it. */
  holder: string;
  audiences: string[];
  nonce?: string;
  credentials: Encoded[];
}

/** A key that speaks for a DID. */
export interface DidSigner extends Signer {
  did: string;
  /** The verification method's DID URL. */
  kid: string;
}

export interface PresentationRequest {
  holder: DidSigner;
  audience: string;
  nonce: string;
  now: number;
  lifetime: number;
  disclose: Path[];
}

export interface IssueRequest {
  issuer: DidSigner;
  issuerName?: string;
  /** A URN for this one credential. */
  id: string;
  type: string;
  /** A DID. */
  subject: string;
  /** The subject's key, for a format that binds to a key and not to a DID. */
  confirmation?: JsonObject;
  claims: JsonObject;
  /** The claims that the holder may leave out, for a format that allows it. */
  selective: Path[];
  now: number;
  validUntil?: number;
  status?: JsonObject;
}

/** All that the rest of Tessera knows about a credential format. */
export interface CredentialFormat {
  readonly id: FormatId;
  /** Undefined for input in another format. Throws for bad input in this one. */
  parse(encoded: Encoded): Credential | Presentation | undefined;
  present(credential: Credential, request: PresentationRequest): Promise<Encoded>;
}
