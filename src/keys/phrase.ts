import { generateMnemonic, mnemonicToSeedWebcrypto, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { TesseraError } from '../base/errors.ts';

const WORD_COUNTS = [12, 15, 18, 21, 24];

export function newPhrase(): string {
  return generateMnemonic(wordlist, 128);
}

/** Accepts a phrase as people copy it down: any case, spacing, numbering or punctuation. */
export function parsePhrase(typed: string): string {
  const words: string[] =
    typed
      .normalize('NFKC')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];

  const wrong = words.findIndex((word) => !wordlist.includes(word));
  if (wrong >= 0) {
    throw invalid(`Word ${wrong + 1}, "${words[wrong] ?? ''}", is not a recovery word.`);
  }
  if (!WORD_COUNTS.includes(words.length)) {
    throw invalid(`A phrase has 12, 15, 18, 21 or 24 words, and this one has ${words.length}.`);
  }

  const phrase = words.join(' ');
  if (!validateMnemonic(phrase, wordlist)) {
    throw invalid('These words do not make a phrase. Check each one, and their order.');
  }
  return phrase;
}

export function seedOf(phrase: string): Promise<Uint8Array> {
  return mnemonicToSeedWebcrypto(phrase);
}

function invalid(message: string): TesseraError {
  return new TesseraError('invalid-phrase', message);
}
