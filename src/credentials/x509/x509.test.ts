import { X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { id_ce_nameConstraints, KeyUsageFlags, NameConstraints } from '@peculiar/asn1-x509';
import { describe, expect, test } from 'vitest';
import { extension, newAuthority, newCertificate } from '../../../test/support/certificates.ts';
import { DAY } from '../../base/time.ts';
import { isSignedBy, parseJwt } from '../../crypto/jwt.ts';
import { checkChain, leafOf, readCertificates } from './index.ts';

const root = newAuthority({ name: 'Root' });
const past = { notBefore: Date.now() - 9 * DAY, notAfter: Date.now() - DAY };

const outcome = (x5c, anchors = [root]) =>
  checkChain(
    x5c,
    anchors.map(({ pem }) => pem),
    Date.now(),
  ).then(
    () => 'valid',
    ({ code, message }) => `${code}: ${message}`,
  );

const under = (options, issuer = root) =>
  newCertificate({ issuer: newAuthority({ issuer, ...options }) }).x5c;

describe('a chain', () => {
  test.each(['P-256', 'P-384', 'RSA', 'Ed25519'])('of %s keys is checked', async (keyType) => {
    const issuer = newAuthority({ issuer: root, keyType });
    const names = { dnsNames: ['issuer.example'], uris: ['https://issuer.example/a'] };
    const leaf = newCertificate({ issuer, keyType, ...names });
    expect(new X509Certificate(leaf.der).verify(new X509Certificate(issuer.der).publicKey)).toBe(
      true,
    );
    expect(await outcome(leaf.x5c)).toBe('valid');

    const read = await leafOf(leaf.x5c);
    const { publicJwk, der } = leaf;
    expect(read).toEqual({ ...names, publicJwk, der, subject: 'CN=Test leaf' });
    expect(await isSignedBy(parseJwt(await leaf.signJwt({}, {})), read.publicJwk)).toBe(true);

    const altered = Buffer.from(leaf.der);
    altered.write('Best', altered.indexOf('Test leaf'));
    expect(await outcome([altered.toString('base64'), leaf.x5c[1]])).toMatch(/^invalid.*forged/);
  });

  test('may be in PEM, include its root, or end in any anchor', async () => {
    const issuer = newAuthority({ issuer: root, maxPathLength: 0 });
    const [leaf, alone] = [newCertificate({ issuer }), newCertificate()];
    expect(await outcome([leaf.pem, issuer.pem, root.pem])).toBe('valid');
    expect(await outcome(leaf.x5c, [issuer])).toBe('valid');
    expect(await outcome(alone.x5c, [alone])).toBe('valid');
  });

  test('is unknown without its anchor, even beside one of the same name', async () => {
    const x5c = [...under({}), root.pem];
    expect(await outcome(x5c, [])).toMatch(/^unsupported.*trust anchor/);
    expect(await outcome(x5c, [newAuthority({ name: 'Root' })])).toMatch(/^unsupported/);
  });

  const stranger = newAuthority({ name: 'Root' });
  const limited = newAuthority({ name: 'Limited', issuer: root, maxPathLength: 0 });
  const leafWith = (options) => newCertificate({ issuer: root, ...options }).x5c;
  const constraints = extension(id_ce_nameConstraints, new NameConstraints());
  const critical = extension('1.2.3.4', new NameConstraints(), true);

  test.each([
    [/^invalid.*expired/, leafWith(past)],
    [/^invalid.*Test CA.*expired/, under(past)],
    [/^invalid.*not valid until/, leafWith({ notBefore: Date.now() + DAY })],
    [/^invalid.*not that of a certificate authority/, under({ isAuthority: false })],
    [/^invalid.*to sign certificates/, under({ keyUsage: KeyUsageFlags.digitalSignature })],
    [/^invalid.*its key to sign\./, leafWith({ keyUsage: KeyUsageFlags.keyAgreement })],
    [/^invalid.*this long/, under({}, limited)],
    [/^invalid.*2048/, under({ keyType: 'RSA', rsaBits: 1024 })],
    [/^invalid.*forged/, [...leafWith({ issuer: stranger }), root.pem]],
    [/^invalid.*next one/, [...newCertificate().x5c, root.pem]],
    [/^invalid.*more than 8/, Array(9).fill(root.pem)],
    [/^invalid.*more than 8/, [root.pem.repeat(9)]],
    [/^invalid.*empty/, []],
    [/^invalid.*not a list/, root.pem],
    [/^invalid.*not a readable/, ['AAAA']],
    [/^unsupported.*2\.5\.29\.30/, under({ extensions: [constraints] })],
    [/^unsupported.*1\.2\.3\.4/, leafWith({ extensions: [critical] })],
  ])('is refused with %s', async (expected, x5c) => {
    expect(await outcome(x5c)).toMatch(expected);
  });

  test('cannot grow from a leaf that is an anchor', async () => {
    const pinned = newCertificate({ name: 'Pinned' });
    expect(await outcome(leafWith({ issuer: pinned }), [pinned])).toMatch(/^invalid.*authority/);
  });
});

describe('anchors', () => {
  test('are read as people save them, each once', async () => {
    const other = newAuthority();
    const text = `\ufeffOurs:\n${root.pem}\nTheirs:\n${other.pem}${root.pem}`;
    const read = await readCertificates(text.replaceAll('\n', '\r\n'));
    expect(read.map(({ pem }) => pem)).toEqual([root.pem, other.pem]);
    expect(await readCertificates(` ${root.x5c[0]}\n`)).toEqual([read[0]]);
  });

  test("agree with Node on Node's own roots", async () => {
    const read = await readCertificates(rootCertificates.join('\n'));
    const expected = rootCertificates.map((pem) => new X509Certificate(pem));
    expect(read.map(({ fingerprint, notAfter }) => [fingerprint, notAfter])).toEqual(
      expected.map((it) => [
        it.fingerprint256.replaceAll(':', '').toLowerCase(),
        Date.parse(it.validTo),
      ]),
    );
  });

  test.each(['', 'hello', root.pem + root.pem.slice(0, 200)])(
    'refuse bad text %#',
    async (text) => {
      await expect(readCertificates(text)).rejects.toMatchObject({ code: 'invalid-input' });
    },
  );
});
