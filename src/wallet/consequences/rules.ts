/** What a change of keys, services or control does to whatever depends on an identity. */
import type { Relationship } from '../../did/document.ts';
import { always, type Consequence, ifAny } from './consequence.ts';

export interface KeyFacts {
  /** Its DID URL. */
  id: string;
  /** Tells it from another key that takes its name. */
  material: string;
  uses: Relationship[];
  isHeld: boolean;
  /** The DIDs that are this very key, if the wallet holds it. */
  keyDids: string[];
}

export interface DocumentFacts {
  keys: KeyFacts[];
  revocationListId?: string;
  websites: string[];
}

export interface Held {
  id: string;
  title: string;
  holder: string;
  /** Set when only this key of the holder's document can present it. */
  keyId?: string;
}

export interface Signed {
  id: string;
  title: string;
  /** Absent when it does not say which key signed it. */
  keyId?: string;
  isRevocable: boolean;
}

/** What is in use, of all that an identity could matter to. */
export interface Dependents {
  did: string;
  /** The hosts that see it. */
  sites: string[];
  held: Held[];
  /** What it has signed: its register, and the person's own credentials. */
  signed: Signed[];
}

export interface Transition {
  before: DocumentFacts;
  /** Absent when the identity is deactivated or deleted. */
  after?: DocumentFacts;
  /** Others will decide which keys it has. */
  losesControl?: boolean;
  /** The wallet will no longer be able to change its document. */
  losesWriting?: boolean;
}

export function consequencesOf(transition: Transition, dependents: Dependents): Consequence[] {
  const { consequences, ended } = forSigned(transition, dependents.signed);
  // It would mislead to say that a credential which is no longer valid can still be presented.
  const held = dependents.held.filter(({ id }) => !ended.has(id));
  return [
    ...consequences,
    ...forHeld(transition, dependents.did, held),
    ...forSites(transition, dependents.sites),
  ];
}

/** The DID stays as it is, and so do the keys in the vault. */
export function consequencesOfRemoval(now: DocumentFacts, dependents: Dependents): Consequence[] {
  const { did, sites, held, signed } = dependents;
  const presentable = held.filter(({ holder, keyId }) => holder === did && canSign(now, keyId));
  return [
    ...ifAny('sites-disconnect', sites),
    ...ifAny('revoking-ends', titlesOf(signed.filter(({ isRevocable }) => isRevocable))),
    ...ifAny('presenting-stays', titlesOf(presentable)),
  ];
}

function forSigned(
  transition: Transition,
  signed: Signed[],
): { consequences: Consequence[]; ended: Set<string> } {
  const { before, after, losesWriting } = transition;
  const signers = keysFor(before, 'assertionMethod');
  const lost = lostKeys(transition, 'assertionMethod');
  const isSignedBy = (keys: KeyFacts[], { keyId }: Signed): boolean =>
    keys.some(({ id }) => id === (keyId ?? id));

  const kept = signers.filter((key) => !lost.includes(key));
  const unsigned = signed.filter((it) => isSignedBy(lost, it) && !isSignedBy(kept, it));
  const revocable = signed.filter((it) => it.isRevocable && isSignedBy(kept, it));
  const losesList =
    after !== undefined &&
    before.revocationListId !== undefined &&
    before.revocationListId !== after.revocationListId;

  const websites = before.websites.filter((host) => after?.websites.includes(host));
  const consequences = [
    ...(lost.length > 0
      ? always(after ? 'signed-by-key-ends' : 'signed-by-identity-ends', titlesOf(unsigned))
      : []),
    ...(losesList ? always('revocation-list-ends', titlesOf(revocable)) : []),
    ...(losesWriting && !losesList ? ifAny('revoking-ends', titlesOf(revocable)) : []),
    ...(lost.some(({ isHeld }) => isHeld) ? ifAny('website-proof-ends', websites) : []),
  ];
  const ended = [...unsigned, ...(losesList ? revocable : [])];
  return { consequences, ended: new Set(ended.map(({ id }) => id)) };
}

function forHeld(transition: Transition, did: string, held: Held[]): Consequence[] {
  const { before, after, losesControl } = transition;
  const presentable = held.filter(({ holder, keyId }) => holder === did && canSign(before, keyId));
  const stranded = presentable.filter(({ keyId }) => !canSign(after, keyId));
  const staying = presentable.filter(({ keyId }) => canSign(after, keyId));
  const isTiedToKey = ({ keyId }: Held): boolean => after !== undefined && keyId !== undefined;

  const lost = lostKeys(transition, 'authentication').filter(({ isHeld }) => isHeld);
  const changing = staying.filter(({ keyId }) => lost.some(({ id }) => id === (keyId ?? id)));
  // A verifier checks these against the key that is in them, and looks up no document.
  const onBareKey = held.filter(({ holder }) => lost.some((key) => key.keyDids.includes(holder)));

  return [
    ...ifAny('bound-key-ends', titlesOf(stranded.filter(isTiedToKey))),
    ...ifAny('presenting-ends', titlesOf(stranded.filter((it) => !isTiedToKey(it)))),
    ...(losesControl
      ? ifAny('presenting-depends-on-others', titlesOf(staying))
      : ifAny('presenting-changes-key', titlesOf(changing))),
    ...ifAny('presenting-keeps-key', titlesOf(onBareKey)),
  ];
}

function forSites(transition: Transition, sites: string[]): Consequence[] {
  if (!canSign(transition.before)) return [];
  if (!canSign(transition.after)) return ifAny('signing-in-ends', sites);
  if (transition.losesControl) return ifAny('signing-in-depends-on-others', sites);
  const changesKey = lostKeys(transition, 'authentication').some(({ isHeld }) => isHeld);
  return changesKey ? ifAny('signing-in-changes-key', sites) : [];
}

function canSign(document: DocumentFacts | undefined, keyId?: string): boolean {
  return keysFor(document, 'authentication').some(
    ({ id, isHeld }) => isHeld && id === (keyId ?? id),
  );
}

function lostKeys({ before, after }: Transition, use: Relationship): KeyFacts[] {
  const kept = keysFor(after, use);
  return keysFor(before, use).filter(
    (key) => !kept.some(({ id, material }) => id === key.id && material === key.material),
  );
}

function keysFor(document: DocumentFacts | undefined, use: Relationship): KeyFacts[] {
  return document?.keys.filter(({ uses }) => uses.includes(use)) ?? [];
}

function titlesOf(credentials: { title: string }[]): string[] {
  return credentials.map(({ title }) => title);
}
