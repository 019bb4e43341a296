import assert from 'node:assert/strict';
import { messageOf } from '../../src/base/errors.ts';
import type { DidSigner } from '../../src/credentials/core/format.ts';
import { type Table, verdict } from './table.ts';
import { microsecondsPerCall } from './timing.ts';
import { CHALLENGE, newCredential, newParty, newPresentation, tampered } from './tokens.ts';
import {
  bareWebCrypto,
  didJwtVc,
  officialForCredentials,
  officialForPresentations,
  tessera,
  type Verifier,
} from './verifiers.ts';

const PRESENTED = 10;
const OFFICIAL = '@iota/identity-wasm';

export async function verifying(): Promise<Table[]> {
  const [issuer, holder] = [newParty(), newParty()];
  return [
    {
      title:
        'Verifying EdDSA JWTs, each one new, of a did:key issuer and holder seen before: ' +
        'median microseconds',
      columns: ['Token', 'Peer', "Peer's time", 'Tessera', 'Times as fast', 'Target'],
      rows: [...(await credentialRows(issuer, holder)), await presentationRow(issuer, holder)],
    },
  ];
}

async function credentialRows(issuer: DidSigner, holder: DidSigner): Promise<Table['rows']> {
  const verifiers = {
    ours: tessera(),
    bare: await bareWebCrypto(issuer),
    official: officialForCredentials(issuer),
    didJwtVc: didJwtVc(issuer),
  };
  const credential = (): Promise<string> => newCredential(issuer, holder);
  await assertAllRefuse(verifiers, tampered(await credential()));

  const schedule = { warmUpRounds: 30, rounds: 31, callsPerTurn: 40 };
  const times = await microsecondsPerCall(verifiers, credential, schedule);
  return [
    row('Credential', 'Bare WebCrypto', times.bare, times.ours, 0.7),
    row('Credential', 'did-jwt-vc', times.didJwtVc, times.ours, 8),
    row('Credential', OFFICIAL, times.official, times.ours, 1.2),
  ];
}

async function presentationRow(issuer: DidSigner, holder: DidSigner): Promise<string[]> {
  const verifiers = {
    ours: tessera(CHALLENGE),
    official: officialForPresentations(issuer, holder),
  };
  const credentials = (length: number): Promise<string[]> =>
    Promise.all(Array.from({ length }, () => newCredential(issuer, holder)));
  const presentation = async (): Promise<string> =>
    newPresentation(holder, await credentials(PRESENTED));

  const oneForged = [
    ...(await credentials(PRESENTED - 1)),
    ...(await credentials(1)).map(tampered),
  ];
  await assertAllRefuse(verifiers, await newPresentation(holder, oneForged));
  await assertAllRefuse(verifiers, tampered(await presentation()));

  const schedule = { warmUpRounds: 20, rounds: 41, callsPerTurn: 5 };
  const times = await microsecondsPerCall(verifiers, presentation, schedule);
  return row(`Presentation of ${PRESENTED}`, OFFICIAL, times.official, times.ours, 1.5);
}

async function assertAllRefuse(verifiers: Record<string, Verifier>, forged: string): Promise<void> {
  const blamesSignature = (error: unknown): boolean =>
    /signature|verify jws/i.test(messageOf(error));
  for (const [name, verifier] of Object.entries(verifiers)) {
    await assert.rejects(verifier(forged), blamesSignature, `${name} took a tampered token.`);
  }
}

function row(token: string, peer: string, theirs: number, ours: number, target: number): string[] {
  const ratio = theirs / ours;
  const times = [theirs.toFixed(0), ours.toFixed(0)];
  return [token, peer, ...times, ratio.toFixed(2), verdict(String(target), ratio >= target)];
}
