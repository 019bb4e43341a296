import { diffBetween } from '../../../src/methods/iota/chrysalis/format/diff.ts';
import { pack, unpack } from '../../../src/methods/iota/chrysalis/format/envelope.ts';
import { CURRENT_LAYOUT } from '../../../src/methods/iota/chrysalis/format/layout.ts';
import { dataIn } from '../../../src/methods/iota/chrysalis/format/ledger-message.ts';
import { LEGACY_LAYOUT } from '../../../src/methods/iota/chrysalis/format/legacy-layout.ts';
import { readEntry } from '../../../src/methods/iota/chrysalis/format/read-entry.ts';
import { verifierFor } from '../../../src/methods/iota/chrysalis/chain/verifier.ts';
import { jwkToRaw } from '../../../src/crypto/jwk.ts';
import { toMultibase } from '../../../src/crypto/multikey.ts';
import type { Target } from '../harness.ts';
import { bytesLike, jsonBytesLike, jsonTextLike } from '../mutations.ts';
import { documentOf, issuer, SITE } from '../samples.ts';

const did = `did:iota:${'4'.repeat(44)}`;
const doc = { ...documentOf(did, toMultibase(jwkToRaw(issuer.publicJwk))), custom: { a: [1] } };
const meta = { created: '2022-01-01T00:00:00Z', updated: '2022-01-01T00:00:00Z' };
const previousMessageId = 'ab'.repeat(32);
const proof = {
  type: 'JcsEd25519Signature2020',
  verificationMethod: '#b',
  signatureValue: '4'.repeat(87),
};
const diff = diffBetween(
  { doc, meta },
  {
    doc: {
      ...doc,
      alsoKnownAs: ['urn:a:b'],
      verificationMethod: [
        ...doc.verificationMethod,
        { ...doc.verificationMethod[0], id: `${did}#c` },
      ],
      service: [{ ...doc.service[0], serviceEndpoint: { origins: [`${SITE}/`] } }],
      custom: { a: [2, 'x'], b: true },
    },
    meta: { ...meta, updated: '2023-01-01T00:00:00Z' },
  },
);

const bytesOf = (json) => Buffer.from(JSON.stringify(json));

/** As far as a resolver takes a message: read, applied, and checked against its signer. */
const follow = (layout, kind) => async (json) => {
  const entry = readEntry(json, layout[kind]);
  if (!entry) return undefined;
  const signer = layout.signerIn(
    entry.applyTo({ doc, meta }).doc,
    entry.signed.proof.verificationMethod,
  );
  return signer && verifierFor(signer)(entry);
};

const entries = [
  ['integration message', CURRENT_LAYOUT, 'integration', { doc, meta, proof }],
  ['diff message', CURRENT_LAYOUT, 'diff', { id: did, diff, previousMessageId, proof }],
  ['0.4 integration message', LEGACY_LAYOUT, 'integration', { ...doc, ...meta, proof }],
];

const zeros = (count) => '00'.repeat(count);
const indexation = '0200000001006102000000beef';
const transaction = `${zeros(5)}0100${zeros(35)}0100${zeros(42)}0d000000${indexation}`;

export const TANGLE_TARGETS: Target[] = [
  {
    name: 'Tangle envelope',
    valid: [(await pack({ doc, meta, proof })).data],
    mutate: bytesLike,
    read: unpack,
  },
  {
    name: 'ledger message',
    valid: [indexation, transaction].map((it) =>
      Buffer.from(`${zeros(8)}01${zeros(36)}${it}`, 'hex'),
    ),
    mutate: bytesLike,
    read: dataIn,
  },
  ...entries.map(([name, layout, kind, message]) => ({
    name,
    valid: [bytesOf(message)],
    mutate: jsonBytesLike,
    read: follow(layout, kind),
  })),
  {
    name: '0.4 diff',
    valid: [JSON.stringify(diff.doc)],
    mutate: jsonTextLike,
    read: (text) =>
      follow(LEGACY_LAYOUT, 'diff')(bytesOf({ did, diff: text, previousMessageId, proof })),
  },
];
