import { TesseraError } from '../../../base/errors.ts';
import { toTimestamp } from '../../../base/time.ts';
import { hex } from '../../../crypto/encoding.ts';
import { blake2b256 } from '../../../crypto/hash.ts';
import { signJcs } from '../../../crypto/jcs-signature.ts';
import type { Signer } from '../../../crypto/private-key.ts';
import { type Did, fragmentOf } from '../../../did/did.ts';
import { type DidDocument, parseDocument } from '../../../did/document.ts';
import type { Actor, PreparedWrite } from '../../../did/ledger.ts';
import type { Resolved } from '../../../did/method.ts';
import { replaceDid } from '../packed-document.ts';
import type { Link } from './chain/index-reader.ts';
import { followersIn } from './chain/trail.ts';
import { checkSize, type Draft, draftOf, factsOf } from './draft.ts';
import { diffBetween } from './format/diff.ts';
import { pack } from './format/envelope.ts';
import { CURRENT_LAYOUT, NO_MESSAGE } from './format/layout.ts';
import { MAX_DATA_BYTES } from './format/ledger-message.ts';
import { type Content, normalMetadata } from './format/normal-form.ts';
import { toPublishable } from './format/publishable.ts';
import { signersOf, signingKeyOf } from './format/signers.ts';
import type { Posting } from './posting.ts';
import { isDeactivated, notFound } from './resolution.ts';
import { formatTangleDid, tagOfKey } from './tangle-did.ts';
import type { Chain, Tangle } from './tangle.ts';

interface Author {
  signer: Signer;
  key: Uint8Array;
  /** How a proof names the key. */
  name: string;
}

type Place = Pick<Posting, 'did' | 'base' | 'tip'>;

export async function checkDocument(tangle: Tangle, input: DidDocument): Promise<void> {
  const content = { doc: toControllable(input), meta: metadataAfter(tangle) };
  checkSize(await integrationDraft(content, NO_MESSAGE, '#key'));
}

export async function prepareCreate(
  tangle: Tangle,
  input: DidDocument,
  actor: Actor,
): Promise<PreparedWrite> {
  const unnamed = toControllable(input);
  const author = await authorIn(unnamed, actor);
  const did = formatTangleDid({ network: tangle.network.name, tag: tagOfKey(author.key) });
  const doc = toControllable(replaceDid(unnamed, unnamed.id, did));

  const draft = await integrationDraft(
    { doc, meta: metadataAfter(tangle) },
    NO_MESSAGE,
    author.name,
  );
  checkSize(draft);
  const chain = await tangle.withReading(did, (reading) => tangle.chainOf(reading));
  if (chain.tip) {
    throw new TesseraError('conflict', `This key has already created ${did}. Use another key.`, {
      did,
    });
  }
  return toPreparedWrite(draft, author, { did, base: NO_MESSAGE, tip: NO_MESSAGE });
}

export async function preparePublish(
  tangle: Tangle,
  current: Resolved,
  input: DidDocument,
  actor: Actor,
): Promise<PreparedWrite> {
  const doc = toControllable(input);
  if (doc.id !== current.document.id) {
    throw new TesseraError('invalid-update', 'An update cannot change the DID.');
  }
  const chain = await settledChain(tangle, doc.id);
  const { integrationMessageId, diffMessageId = integrationMessageId } = current.position;
  if (diffMessageId !== chain.tip.id) {
    throw new TesseraError(
      'conflict',
      'The identity was changed from elsewhere. Review your changes and publish them again.',
      { did: doc.id },
    );
  }
  return prepareUpdate(tangle, chain, doc, actor);
}

export async function prepareDeactivate(
  tangle: Tangle,
  did: Did,
  actor: Actor,
): Promise<PreparedWrite> {
  return prepareUpdate(tangle, await settledChain(tangle, did), { id: did }, actor);
}

async function prepareUpdate(
  tangle: Tangle,
  { base, tip, room }: Chain & { base: Link; tip: Link },
  doc: DidDocument,
  actor: Actor,
): Promise<PreparedWrite> {
  const author = await authorIn(base.content.doc, actor);
  const content = { doc, meta: metadataAfter(tangle, tip.content) };
  // Even when a diff is sent, the whole must fit, or its keys could never be rotated again.
  const whole = await integrationDraft(content, base.id, author.name);
  checkSize(whole);

  const drafts = room.integrations > 0 ? [whole] : [];
  const diff = !actor.wholeDocument && room.diffs > 0 && diffBetween(tip.content, content);
  if (diff) {
    drafts.push(
      await draftOf('Diff', { id: doc.id, diff, previousMessageId: tip.id }, author.name),
    );
  }
  const [smallest] = drafts.sort((a, b) => a.data.length - b.data.length);
  if (!smallest) {
    throw new TesseraError(
      'too-large',
      'This DID has as many messages as the node can list. With one more it would not resolve.',
      { did: doc.id },
    );
  }
  return toPreparedWrite(smallest, author, { did: doc.id, base: base.id, tip: tip.id });
}

/** Until a milestone references a message, a copy can displace it and orphan all that follows. */
async function settledChain(tangle: Tangle, did: Did): Promise<Chain & { base: Link; tip: Link }> {
  const { chain, contested } = await tangle.withReading(did, async (reading) => {
    const chain = await tangle.chainOf(reading);
    const rivals = [
      ...(followersIn(chain.integrations).get(chain.base?.id ?? NO_MESSAGE) ?? []),
      ...(followersIn(chain.diffs).get(chain.tip?.id ?? NO_MESSAGE) ?? []),
    ];
    for (const id of rivals) {
      const { referencedByMilestoneIndex, shouldReattach } = await reading.node.statusOf(id);
      if (!referencedByMilestoneIndex && !shouldReattach) return { chain, contested: true };
    }
    return { chain, contested: false };
  });

  const { base, tip, settled } = chain;
  if (contested || (tip && !settled)) {
    throw new TesseraError(
      'busy',
      'The latest change of this identity is still waiting for a milestone. Try again shortly.',
      { did },
    );
  }
  if (!base || !tip) throw notFound(did);
  if (isDeactivated(tip.content.doc)) {
    throw new TesseraError('deactivated', 'This DID is deactivated, which cannot be undone.', {
      did,
    });
  }
  return { ...chain, base, tip };
}

function toControllable(input: DidDocument): DidDocument {
  const document = toPublishable(input);
  parseDocument(document);
  if (signersOf(document).some(signingKeyOf)) return document;
  throw new TesseraError(
    'invalid-update',
    'Keep at least one Ed25519 key for capability invocation. Without one, nobody could ever ' +
      'change this identity again. To end it for good, deactivate it.',
  );
}

async function authorIn(document: DidDocument, actor: Actor): Promise<Author> {
  for (const method of signersOf(document)) {
    const key = signingKeyOf(method);
    // The short name is taken for the first key that has it, which may be another DID's.
    const name = [`#${fragmentOf(method.id)}`, method.id].find(
      (candidate) => CURRENT_LAYOUT.signerIn(document, candidate) === method,
    );
    const signer = key && name && (await actor.keyFor(method));
    if (signer) return { signer, key, name };
  }
  throw new TesseraError(
    'not-controller',
    'This wallet holds none of the keys that may change this identity (capability invocation).',
  );
}

function metadataAfter(tangle: Tangle, previous?: Content): Content['meta'] {
  const now = toTimestamp(tangle.clock());
  return { ...(previous?.meta ?? { created: now }), updated: now };
}

function integrationDraft({ doc, meta }: Content, previous: string, name: string): Promise<Draft> {
  const previousMessageId = previous === NO_MESSAGE ? undefined : previous;
  return draftOf(
    'Integration',
    { doc, meta: normalMetadata({ ...meta, previousMessageId }) },
    name,
  );
}

function toPreparedWrite(draft: Draft, { signer, name }: Author, place: Place): PreparedWrite {
  return {
    facts: factsOf(draft),
    proposes: false,
    async sign() {
      const message = await signJcs(draft.body, { verificationMethod: name }, signer);
      const packed = await pack(message);
      checkSize(packed, MAX_DATA_BYTES);
      const payload: Posting = {
        ...place,
        form: draft.form,
        signature: String(message.proof.signatureValue),
        data: hex.encode(packed.data),
      };
      // A message has no id until a node attaches it, and gets another when it is reattached.
      return { transactionId: hex.encode(blake2b256(packed.data)), payload };
    },
  };
}
