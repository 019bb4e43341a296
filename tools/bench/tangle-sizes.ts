import assert from 'node:assert/strict';
import { deflateRawSync } from 'node:zlib';
import { sha256 } from '../../src/crypto/hash.ts';
import { toUtf8 } from '../../src/crypto/encoding.ts';
import { type Signer, signerOf } from '../../src/crypto/private-key.ts';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { PLACEHOLDER_DID } from '../../src/did/did.ts';
import type { DidDocument } from '../../src/did/document.ts';
import { lifecycleOf } from '../../src/did/method.ts';
import type { Update } from '../../src/did/update.ts';
import { connectChrysalis } from '../../src/methods/iota/chrysalis/chrysalis-method.ts';
import { unpack } from '../../src/methods/iota/chrysalis/format/envelope.ts';
import { parsePosting } from '../../src/methods/iota/chrysalis/posting.ts';
import { connectTangleOracle, iota06 } from '../../test/oracles/iota-identity-0.6.ts';
import type { ChrysalisNetwork } from '../sandbox/chrysalis/index.ts';
import { withSandboxNode } from './sandbox-node.ts';
import { type Table, verdict } from './table.ts';

const SHAPES = [
  { name: 'Bare: 1 key', keys: 1, services: 0 },
  { name: 'Mid-size: 4 keys, 2 services', keys: 4, services: 2 },
  { name: 'Large: 21 keys, 10 services', keys: 21, services: 10 },
];

/** Keys and signatures compress differently each time, so each figure is a mean. */
const SAMPLES = 100;
const HEADER_BYTES = 5;

type Sizes = Record<'json' | 'deflate' | 'official' | 'ours', number>;

export function tangleSizes(): Promise<Table[]> {
  return withSandboxNode('chrysalis', async (network) => {
    const rows: Table['rows'] = [];
    for (const { name, keys, services } of SHAPES) {
      const samples: Sizes[] = [];
      for (let sample = 0; sample < SAMPLES; sample++) {
        const key = (index: number): Signer =>
          signerOf({ curve: 'Ed25519', secret: sha256(toUtf8(`${name} ${sample} ${index}`)) });
        samples.push(await sizesOf(network, documentWith(key, keys, services), key(0)));
      }
      const mean = (column: keyof Sizes): number =>
        samples.reduce((sum, sizes) => sum + sizes[column], 0) / SAMPLES;
      const saved = 100 * (1 - mean('ours') / mean('official'));
      const bytes = (['json', 'deflate', 'official', 'ours'] as const).map(mean).map(Math.round);
      rows.push([name, ...bytes, `${saved.toFixed(1)}%`, verdict('5%', saved >= 5)]);
    }
    const columns = ['Document', 'JSON', 'Deflate', '0.6.0', 'Tessera', 'Smaller by', 'Target'];
    return [{ title: 'Tangle: bytes of data in an integration message', columns, rows }];
  });
}

function documentWith(key: (index: number) => Signer, keys: number, services: number): DidDocument {
  return applyUpdates({ id: PLACEHOLDER_DID }, [
    ...Array.from({ length: keys }, (_, index): Update => ({
      kind: 'createMethod',
      fragment: `key-${index}`,
      publicKeyJwk: key(index).publicJwk,
      relationships: [index === 0 ? 'capabilityInvocation' : 'authentication'],
    })),
    ...Array.from({ length: services }, (_, index): Update => ({
      kind: 'createService',
      fragment: `service-${index}`,
      type: 'LinkedDomains',
      serviceEndpoint: `https://site-${index}.example.org/`,
    })),
  ]);
}

/** The library publishes the very document that Tessera signed. */
async function sizesOf(
  network: ChrysalisNetwork,
  document: DidDocument,
  signer: Signer,
): Promise<Sizes> {
  const { method } = connectChrysalis(network, { fetch, clock: Date.now });
  const creation = lifecycleOf(method, 'ledger')?.creation;
  assert(creation?.didFrom === 'first-key');
  const actor = { account: signer, sponsored: false, keyFor: async () => signer };
  const write = await (await creation.create(document, actor)).sign();
  const data = Buffer.from(parsePosting(write).data, 'hex');
  const json = Buffer.from((await unpack(data)) ?? []);

  const { client } = await connectTangleOracle(network);
  const official = iota06.Document.fromJSON(JSON.parse(json.toString()));
  iota06.Document.verifyRootDocument(official);
  const id = (await client.publishDocument(official)).messageId();
  const reply = await fetch(`${network.urls[0]}/api/v1/messages/${id}`);
  const { data: message } = (await reply.json()) as { data: { payload: { data: string } } };

  return {
    json: HEADER_BYTES + json.length,
    deflate: HEADER_BYTES + deflateRawSync(json, { level: 9 }).length,
    official: message.payload.data.length / 2,
    ours: data.length,
  };
}
