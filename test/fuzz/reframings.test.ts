import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CONTEXT_V1, CONTEXT_V2 } from '../../src/credentials/core/data-model.ts';
import { verifySigned, verifyText } from '../../src/credentials/verification/verify.ts';
import { jsonToBase64url } from '../../src/crypto/encoding.ts';
import { signJwt } from '../../src/crypto/jwt.ts';
import { digest, keyBound, PAGES, PAIRS, proved, vp } from './flawed-tokens.ts';
import { SETTINGS, TIMEOUT } from './harness.ts';
import { contextWith, holder } from './samples.ts';

const context = contextWith(PAGES);
const asText = (input) => (typeof input === 'string' ? input : JSON.stringify(input));
const reportOn = (input) =>
  verifyText(asText(input), context.formats, (item) => verifySigned(item, context));
const isValid = async (input) => (await reportOn(input)).verdict === 'valid';

const envelope = (mediaType, input) => ({
  '@context': CONTEXT_V2,
  type: 'EnvelopedVerifiableCredential',
  id: `data:application/${mediaType},${asText(input)}`,
});
const holding = (dataModel, input) => vp(dataModel, { verifiableCredential: [input] });
const presented = (typ, payload) => signJwt(holder, { typ }, payload);
const ofToken = (change) => (input) => (typeof input === 'string' ? change(input) : input);
const ofDocument = (change) => (input) => (typeof input === 'string' ? input : change(input));

/** What a holder can do without the issuer's key. Each leaves some sound input valid. */
const HARMLESS = {
  'in quotes': (it) => JSON.stringify(it),
  'in a fence': (it) => `\`\`\`\n${asText(it)}\n\`\`\``,
  'over lines': ofToken((it) => it.replace(/.{64}/g, '$&\r\n')),
  'in a list': (it) => [it],
  'in a reply': (credential) => ({ credential }),
  'in a vp_token': (it) => ({ vp_token: { card: [it] } }),
  'with its proof in a list': ofDocument((it) => ({ ...it, proof: [it.proof] })),
  'without disclosures': ofToken((it) => it.replace(/~.*/s, '~')),
  'without any "~"': ofToken((it) => it.replace(/~.*/s, '')),
  'with a key binding': ofToken((it) => keyBound(it.endsWith('~') ? it : `${it}~`)),
  'in a 1.1 presentation': (it) => presented('JWT', { vp: holding(CONTEXT_V1, it) }),
  'in a JWT envelope': (it) => presented('vp+jwt', holding(CONTEXT_V2, envelope('vc+jwt', it))),
  'in an SD-JWT envelope': (it) =>
    presented(
      'vp+jwt',
      holding(CONTEXT_V2, envelope('vc+sd-jwt', `${asText(it).replace(/~$/, '')}~`)),
    ),
  'in a vp+sd-jwt': async (it) => `${await presented('vp+sd-jwt', holding(CONTEXT_V2, it))}~`,
  async 'disclosed in a vp+sd-jwt'(it) {
    const disclosure = jsonToBase64url(['salt', it]);
    const payload = holding(CONTEXT_V2, { '...': digest(disclosure) });
    return `${await presented('vp+sd-jwt', payload)}~${disclosure}~`;
  },
  'under an embedded proof': (it) => proved(holder, holding(CONTEXT_V2, it), 'authentication'),
};

const HOSTILE = {
  'with "~"': ofToken((it) => `${it}~`),
  'after "~"': ofToken((it) => `~${it}`),
  'with "."': ofToken((it) => `${it}.`),
  'with a new disclosure': ofToken(
    (it) => `${it.replace(/~$/, '')}~${jsonToBase64url(['salt', 'exp', 4e9])}~`,
  ),
  'with another typ': ofToken((it) =>
    it.replace(/^[\w-]+/, jsonToBase64url({ alg: 'EdDSA', typ: 'vc+sd-jwt' })),
  ),
  'in a lone envelope': (it) => envelope('vc+jwt', it),
  'as a presentation': ofDocument((it) => ({
    ...it,
    type: [it.type, 'VerifiablePresentation'].flat(),
  })),
  'with its members as IRIs': ofDocument((it) =>
    JSON.parse(
      asText(it).replace(
        /"(validUntil|credentialStatus)"/,
        '"https://www.w3.org/2018/credentials#$1"',
      ),
    ),
  ),
  'with its times as text': ofDocument((it) =>
    JSON.parse(asText(it).replace(/("(?:exp|nbf)":)(\d+)/, '$1"$2"')),
  ),
  'in an untyped presentation with "~"': async (it) =>
    `${await presented('JWT', { iss: holder.did, vp: holding(CONTEXT_V1, it) })}~`,
};

const REFRAMINGS = { ...HARMLESS, ...HOSTILE };
const WITHHOLDING = ['without disclosures', 'without any "~"'];

/** Once it has been made a disclosure, a member or a whole credential can simply be left out. */
function leavesFlawOut({ isOptional }, steps) {
  const madeOptional = isOptional ? 0 : steps.indexOf('disclosed in a vp+sd-jwt');
  return madeOptional >= 0 && steps.slice(madeOptional).some((step) => WITHHOLDING.includes(step));
}

async function reframed(input, steps) {
  for (const step of steps) input = await REFRAMINGS[step](input);
  return input;
}

test.each(PAIRS)('$name decides the verdict', async ({ sound, flawed, failing }) => {
  const failuresOf = async (input) =>
    (await reportOn(input)).checks.filter(({ outcome }) => outcome !== 'valid');
  expect(await failuresOf(sound)).toEqual([]);
  expect(await failuresOf(flawed)).toMatchObject([{ name: failing, outcome: 'invalid' }]);
});

test.each(Object.keys(REFRAMINGS))('nothing flawed is valid %s', async (step) => {
  let isSoundAccepted = false;
  for (const pair of PAIRS.filter((it) => !leavesFlawOut(it, [step]))) {
    expect(await isValid(await reframed(pair.flawed, [step])), pair.name).toBe(false);
    if (step in HOSTILE || isSoundAccepted) continue;
    const sound = await reframed(pair.sound, [step]);
    isSoundAccepted = sound !== pair.sound && (await isValid(sound));
  }
  expect(isSoundAccepted).toBe(step in HARMLESS);
});

test(
  'no series of reframings makes a revoked, expired or forged token valid',
  async () => {
    let soundAccepted = 0;
    const numRuns = SETTINGS.numRuns * 5;
    const property = fc.asyncProperty(
      fc.constantFrom(...PAIRS.map(({ name }) => name)),
      fc.array(fc.constantFrom(...Object.keys(REFRAMINGS)), { minLength: 2, maxLength: 4 }),
      async (name, steps) => {
        const pair = PAIRS.find((it) => it.name === name);
        fc.pre(!leavesFlawOut(pair, steps));
        expect(await isValid(await reframed(pair.flawed, steps))).toBe(false);
        if (await isValid(await reframed(pair.sound, steps))) soundAccepted++;
      },
    );
    await fc.assert(property, { ...SETTINGS, numRuns });
    // Were every series unreadable, the property would hold for no good reason.
    expect(soundAccepted).toBeGreaterThan(numRuns / 20);
  },
  TIMEOUT,
);
