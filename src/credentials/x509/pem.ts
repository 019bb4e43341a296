import { base64, fromAnyBase64 } from '../../crypto/encoding.ts';

const PEM_BLOCK = /-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g;

/** The bytes of each PEM certificate in a text, or of the text as bare base64. */
export function certificateBytesIn(text: string): Uint8Array[] {
  const blocks = [...text.matchAll(PEM_BLOCK)].map(([, body = '']) => body);
  // A certificate that was cut off must not go missing in silence.
  if (text.split('BEGIN CERTIFICATE').length - 1 !== blocks.length) {
    throw new Error('A PEM block is incomplete.');
  }
  const bodies = blocks.length > 0 ? blocks : [text];
  return bodies.map((body) => fromAnyBase64(body.replace(/\s+/g, '')));
}

export function toPem(der: Uint8Array): string {
  const lines = base64.encode(der).match(/.{1,64}/g) ?? [];
  return ['-----BEGIN CERTIFICATE-----', ...lines, '-----END CERTIFICATE-----', ''].join('\n');
}
