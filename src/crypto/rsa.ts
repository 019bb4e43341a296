const MIN_BITS = 2048;

/** Why an imported RSA key is unsafe, to follow "an RSA key". Undefined for any other key. */
export function rsaWeaknessOf({ algorithm }: CryptoKey): string | undefined {
  if (!('modulusLength' in algorithm)) return undefined;
  const { modulusLength, publicExponent } = algorithm as RsaKeyAlgorithm;
  if (modulusLength < MIN_BITS) return `of under ${MIN_BITS} bits`;

  // With an exponent of 1, a padded hash is its own signature.
  const exponent = publicExponent.reduce((sum, byte) => sum * 256 + byte, 0);
  return exponent < 3 ? 'with an exponent below 3' : undefined;
}
