import { decodeTextFile } from '../../base/display/text-file.ts';
import { TesseraError } from '../../base/errors.ts';
import { checkNesting, isObject } from '../../base/json.ts';
import { base64url } from '../../crypto/encoding.ts';
import { invalidCredential } from './checks.ts';
import type {
  Credential,
  CredentialFormat,
  Encoded,
  FormatIssuer,
  IssueRequest,
  Presentation,
  PresentOptions,
} from './format.ts';

const MAX_CREDENTIAL_SIZE = 2 * 1024 * 1024;

/** What the UI knows of a format. Plain data. */
export interface FormatView extends Pick<CredentialFormat, 'label' | 'fileExtension'> {
  isBinary: boolean;
}

/** The formats that a wallet or a verifier knows. The first that takes an input is its only reader. */
export class FormatRegistry {
  readonly issuers: readonly FormatIssuer[];

  constructor(
    readonly all: readonly CredentialFormat[],
    /** By id, what people call the formats that are often asked for and are not among them. */
    readonly missing: ReadonlyMap<string, string> = new Map(),
  ) {
    this.issuers = all.flatMap(({ issuers = [] }) => issuers);
  }

  find(name: string): CredentialFormat | undefined {
    return named(this.all, name);
  }

  /** A stored credential may be in a format that is no longer known. */
  viewOf(name: string): FormatView {
    const format = this.find(name);
    const { label = name, fileExtension = 'txt' } = format ?? {};
    return { label, fileExtension, isBinary: format?.recognizesBytes !== undefined };
  }

  /** The text in a file, or the base64url of a binary credential. Undefined for other bytes. */
  decodeFile(bytes: Uint8Array): string | undefined {
    return this.#isBinary(bytes) ? base64url.encode(bytes) : decodeTextFile(bytes);
  }

  /** Takes apart a credential, a presentation or a sign-in token. It checks no signature. */
  parse(input: unknown): Credential | Presentation {
    const given =
      input instanceof Uint8Array && this.#isBinary(input) ? base64url.encode(input) : input;
    const encoded = typeof given === 'string' ? given.trim() : given;
    if (typeof encoded !== 'string' && !isObject(encoded)) {
      throw invalidCredential('A credential is a token or a JSON object.');
    }

    checkNesting(encoded, 'The credential');
    const actual = (typeof encoded === 'string' ? encoded : JSON.stringify(encoded)).length;
    if (actual > MAX_CREDENTIAL_SIZE) {
      const details = { limit: MAX_CREDENTIAL_SIZE, actual };
      throw new TesseraError('too-large', 'The credential is larger than 2 MB.', details);
    }

    for (const format of this.all) {
      const parsed = format.parse(encoded);
      if (parsed) return parsed;
    }
    throw new TesseraError(
      'unsupported',
      'The input is not in a credential format that Tessera knows.',
    );
  }

  parseCredential(input: unknown): Credential {
    const parsed = this.parse(input);
    if (parsed.kind === 'credential') return parsed;
    throw invalidCredential(`The input is a ${parsed.kind} and not a credential.`);
  }

  parsePresentation(input: unknown): Presentation {
    const parsed = this.parse(input);
    if (parsed.kind !== 'credential') return parsed;
    throw invalidCredential('The input is a credential and not a presentation.');
  }

  credentialsIn({ credentials, derived }: Presentation): Credential[] {
    const parsed = credentials.map((encoded) => this.parseCredential(encoded));
    return derived ? [derived, ...parsed] : parsed;
  }

  async present(credential: Credential, options: PresentOptions): Promise<Encoded> {
    const feature = credential.summary.format;
    const format = this.find(feature);
    if (format) return format.present(credential, options);
    throw new TesseraError('unsupported', `Tessera cannot present "${feature}".`, { feature });
  }

  issuerFor(feature: string): FormatIssuer {
    const issuer = named(this.issuers, feature);
    if (issuer) return issuer;
    const message = `Tessera does not issue the format "${feature}".`;
    throw new TesseraError('unsupported', message, { feature });
  }

  /** The result is read back, so nothing leaves that Tessera itself would refuse. */
  async issue(name: string, request: IssueRequest): Promise<Credential> {
    checkNesting(request.claims, 'The claims');
    if (request.validUntil !== undefined && request.validUntil <= request.now) {
      const message = "The end of the credential's validity is in the past.";
      throw new TesseraError('invalid-input', message, { path: 'validUntil' });
    }
    return this.parseCredential(await this.issuerFor(name).issue(request));
  }

  #isBinary(bytes: Uint8Array): boolean {
    return this.all.some((format) => format.recognizesBytes?.(bytes));
  }
}

function named<T extends CredentialFormat | FormatIssuer>(
  list: readonly T[],
  name: string,
): T | undefined {
  return list.find(({ id, aliases }) => id === name || aliases?.includes(name));
}
