// Two formats that Tessera's list has never heard of. Both are binary and sign over the whole
// exchange. One binds to a bare key, as an mdoc does, and one to nobody, as BBS does.
import { createHash } from 'node:crypto';
import { invalidCredential } from '../../src/credentials/core/checks.ts';
import { leavesOf } from '../../src/credentials/core/claims.ts';
import type { CredentialFormat } from '../../src/credentials/core/format.ts';
import { FormatRegistry } from '../../src/credentials/core/registry.ts';
import { FORMATS } from '../../src/credentials/formats/index.ts';
import { keysOfDid, requireHolder } from '../../src/credentials/signers/signer-keys.ts';
import { thumbprintOf } from '../../src/crypto/jwk.ts';
import { algorithmOf } from '../../src/crypto/jwt.ts';
import { verifySignature } from '../../src/crypto/verify.ts';
import { didJwkOf } from '../../src/did/single-key.ts';

const bytesOf = (value) => Buffer.from(JSON.stringify(value));

async function sign(signer, value) {
  const signature = Buffer.from(await signer.sign(bytesOf(value))).toString('hex');
  return { alg: algorithmOf(signer), signature };
}

const isSigned = (value, { alg, signature }, key) =>
  verifySignature(alg, key, bytesOf(value), Buffer.from(signature, 'hex'));

const transcriptOf = (issued, { audience, nonce, responseUri, encryptionKey }) => [
  issued,
  [audience, nonce, responseUri, encryptionKey && thumbprintOf(encryptionKey)],
];

/** Stands in for a derived proof. Unlike a real one it hides nothing, and anyone could make it. */
const derive = (transcript) => createHash('sha256').update(bytesOf(transcript)).digest('hex');

function toyFormat(id: string, mark: number, isBound: boolean): CredentialFormat {
  // No UTF-8 text has the first of these bytes.
  const magic = Buffer.of(0xf8, 0x70, mark);
  const pack = (value) => Buffer.concat([magic, bytesOf(value)]).toString('base64url');
  const unpack = (text) => JSON.parse(Buffer.from(text, 'base64url').subarray(3).toString());

  function readCredential(issued) {
    const { issuer, kid, type, key, data, validUntil } = issued.body;
    const content = { toy: data };
    const claims = leavesOf(content);
    return {
      kind: 'credential',
      encoded: pack(issued),
      payload: issued.body,
      summary: { format: id, types: [type], issuer, holder: key && didJwkOf(key), validUntil },
      content,
      claims,
      status: [],
      revealedBy: () => claims,
      isPresentedByDeriving: !isBound,
      async checkSignature(context) {
        for (const { jwk, keyId } of await keysOfDid(issuer, kid, 'issuer', context)) {
          if (await isSigned(issued.body, issued.proof, jwk)) return { keyId };
        }
        throw invalidCredential('The toy is forged.');
      },
    };
  }

  function readPresentation({ issued, proof }) {
    const { key } = issued.body;
    return {
      kind: 'presentation',
      payload: issued.body,
      ...(isBound
        ? { holder: didJwkOf(key), credentials: [pack(issued)] }
        : { derived: readCredential(issued), credentials: [] }),
      audiences: [],
      signsOverExchange: true,
      status: [],
      async checkSignature(_context, expected) {
        const transcript = transcriptOf(issued, expected);
        if (isBound ? await isSigned(transcript, proof, key) : proof === derive(transcript))
          return {};
        throw invalidCredential('The toy was presented in another exchange.');
      },
    };
  }

  async function issue({ issuer, type, claims, confirmation, validUntil }) {
    const { did, kid } = issuer;
    const body = { issuer: did, kid, type, key: confirmation?.jwk, data: claims, validUntil };
    return pack({ body, proof: await sign(issuer, body) });
  }

  return {
    id,
    label: 'Toy',
    fileExtension: 'toy',
    bindings: isBound ? ['cose_key'] : [],
    issuers: [{ id, label: `A toy (${id})`, bindsTo: isBound ? 'jwk' : undefined, issue }],
    recognizesBytes: (bytes) => magic.equals(bytes.subarray(0, 3)),

    parse(encoded) {
      if (typeof encoded !== 'string' || !encoded.startsWith(magic.toString('base64url'))) return;
      const unpacked = unpack(encoded);
      return unpacked.issued ? readPresentation(unpacked) : readCredential(unpacked);
    },

    async present({ encoded }, options) {
      const issued = unpack(encoded);
      const transcript = transcriptOf(issued, options.exchange);
      if (isBound) return pack({ issued, proof: await sign(requireHolder(options), transcript) });
      if (options.holder) throw new Error('A holder was chosen for a toy that has none.');
      return pack({ issued, proof: derive(transcript) });
    },

    queriedAs: 'mso_mdoc',
    typesSought: ({ doctype_value: type }) => type && [[type]],
    toDcql: ({ summary, content }) => ({ doctype: summary.types[0], namespaces: content }),
  };
}

const boundToy = toyFormat('toy', 1, true);
const holderlessToy = toyFormat('holderless-toy', 2, false);

/** For `new Wallet({ formats })`. */
export const FORMATS_WITH_TOYS = new FormatRegistry([boundToy, holderlessToy, ...FORMATS.all]);
