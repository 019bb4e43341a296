import type { Relationship } from '../../../src/did/document.ts';
import type { Update } from '../../../src/did/update.ts';

export const USES: Record<Relationship, string> = {
  authentication: 'Sign in',
  assertionMethod: 'Issue credentials',
  keyAgreement: 'Receive encrypted messages',
  capabilityInvocation: 'Use permissions',
  capabilityDelegation: 'Pass on permissions',
};

export function usesInWords(relationships: Relationship[]): string {
  if (relationships.length === 0) return 'No use yet';
  return relationships.map((relationship) => USES[relationship]).join(' · ');
}

export function endpointInWords(endpoint: unknown): string {
  if (typeof endpoint === 'string') {
    const isOpaque = endpoint.startsWith('data:application/octet-stream');
    return isOpaque ? `${endpoint.length} bytes of data` : endpoint;
  }
  return Array.isArray(endpoint)
    ? endpoint.map(endpointInWords).join(', ')
    : JSON.stringify(endpoint);
}

export function stepInWords(updates: Update[]): string {
  const [first, second] = updates;
  if (updates.length === 2 && first?.kind === 'createMethod' && second?.kind === 'deleteMethod') {
    return `Replace key “${second.fragment}” with “${first.fragment}”`;
  }
  return updates.map(updateInWords).join('; ');
}

function updateInWords(update: Update): string {
  switch (update.kind) {
    case 'createMethod':
      return `Add key “${update.fragment}”`;
    case 'deleteMethod':
      return `Remove key “${update.fragment}”`;
    case 'attachRelationships':
      return `Allow “${update.fragment}”: ${usesInWords(update.relationships).toLowerCase()}`;
    case 'detachRelationships':
      return `No longer allow “${update.fragment}”: ${usesInWords(update.relationships).toLowerCase()}`;
    case 'createService':
      return `Add service “${update.fragment}”`;
    case 'deleteService':
      return `Remove service “${update.fragment}”`;
    case 'setController':
      return 'Change the listed controllers';
    case 'setAlsoKnownAs':
      return 'Change the other names';
  }
}

/** A name to offer for a new key or service, such as `key-2`. */
export function unusedName(stem: string, document: object | undefined): string {
  const taken = JSON.stringify(document ?? {});
  let number = 1;
  while (taken.includes(`#${stem}-${number}"`)) number++;
  return `${stem}-${number}`;
}
