import { plainText } from '../../base/display/text.ts';
import { asList, isObject, type JsonObject } from '../../base/json.ts';
import type { PathPattern } from '../../credentials/core/claims.ts';
import type { Configuration, IssuerMetadata } from './schemas.ts';
import type { Display } from './types.ts';

// Looks never stop an issuance: whatever is malformed here is left out.

const MAX_LABELS = 200;
const MAX_NAME_LENGTH = 100;

interface Described {
  path: PathPattern;
  display: unknown;
}

export function displayOf(issuer: IssuerMetadata, configuration: Configuration): Display {
  const card = preferred(configuration.credential_metadata?.display ?? configuration.display);
  const labels = describedClaims(configuration).flatMap(({ path, display }) => {
    const label = shownText(preferred(display)?.name);
    return label === undefined ? [] : [{ path, label }];
  });
  return {
    name: shownText(card?.name),
    issuerName: shownText(preferred(issuer.display)?.name),
    background: colourOf(card?.background_color),
    text: colourOf(card?.text_color),
    labels: labels.slice(0, MAX_LABELS),
  };
}

export function shownText(value: unknown, maxLength = MAX_NAME_LENGTH): string | undefined {
  if (typeof value !== 'string') return undefined;
  return plainText(value.trim().slice(0, maxLength)) || undefined;
}

function describedClaims(configuration: Configuration): Described[] {
  const claims = configuration.credential_metadata?.claims ?? configuration.claims;
  if (Array.isArray(claims)) {
    return claims
      .filter(isObject)
      .flatMap(({ path, display }) => (isPattern(path) ? [{ path, display }] : []));
  }
  const subject = configuration.credential_definition?.credentialSubject;
  return subject ? claimTree(subject, ['credentialSubject']) : claimTree(claims, []);
}

/** Before draft 15, the descriptions are nested as the claims themselves are. */
function claimTree(node: unknown, path: PathPattern): Described[] {
  if (Array.isArray(node)) return claimTree(node[0], [...path, null]);
  if (!isObject(node)) return [];
  return Object.entries(node).flatMap(([name, child]) =>
    name === 'display' && Array.isArray(child)
      ? [{ path, display: child }]
      : claimTree(child, [...path, name]),
  );
}

function isPattern(path: unknown): path is PathPattern {
  const isStep = (step: unknown): boolean =>
    step === null || typeof step === 'string' || Number.isInteger(step);
  return Array.isArray(path) && path.length > 0 && path.every(isStep);
}

function preferred(display: unknown): JsonObject | undefined {
  const entries = asList(display).filter(isObject);
  const own = typeof navigator === 'undefined' ? 'en' : navigator.language.toLowerCase();
  const localeOf = ({ locale }: JsonObject): string =>
    typeof locale === 'string' ? locale.toLowerCase() : '';
  const inLanguage = (tag: string): JsonObject | undefined =>
    entries.find((entry) => localeOf(entry).split('-')[0] === tag.split('-')[0]);
  const exact = entries.find((entry) => localeOf(entry) === own);
  return exact ?? inLanguage(own) ?? inLanguage('en') ?? inLanguage('') ?? entries[0];
}

function colourOf(value: unknown): string | undefined {
  if (typeof value !== 'string' || !/^#([\da-f]{3}){1,2}$/i.test(value)) return undefined;
  return (value.length === 4 ? value.replace(/\w/g, '$&$&') : value).toLowerCase();
}
