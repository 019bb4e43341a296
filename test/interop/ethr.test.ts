import { Interface, encodeBytes32String } from 'ethers';
import { afterAll, describe, expect, test } from 'vitest';
import { applyUpdates } from '../../src/did/apply-updates.ts';
import { connectEthr } from '../../src/methods/ethr/ethr-method.ts';
import { createMethods } from '../../src/methods/index.ts';
import { startEthrNode } from '../../tools/sandbox/ethr/index.ts';
import { resolveOfficially } from '../oracles/ethr.ts';
import { newIssuer } from '../support/issuer.ts';
import { environment } from '../support/loopback.ts';
import { coded, fragments, service } from '../support/wallet.ts';

const node = await startEthrNode();
afterAll(() => node.close());

const method = connectEthr(node.network, environment).method;
const registry = new Interface([
  'function addDelegate(address, bytes32, address, uint256)',
  'function setAttribute(address, bytes32, bytes, uint256)',
]);

async function newOwner({ funded = true } = {}) {
  const account = newIssuer('secp256k1');
  const address = method.lifecycle.ledger.funds.addressOf(account.publicJwk);
  if (funded) await node.fund(address);
  return {
    account,
    address,
    did: method.lifecycle.creation.didOf(account.publicJwk),
    sponsored: false,
  };
}

const key = (curve, ...relationships) => ({
  kind: 'createMethod',
  fragment: `${curve}-${relationships[0]}`,
  publicKeyJwk: newIssuer(curve).publicJwk,
  relationships,
});

const handover = (from, to) => ({
  add: [{ address: to.address, weight: 1 }],
  remove: [from.address],
  reweigh: [],
});

async function commit(prepared) {
  const outcome = await method.lifecycle.ledger.submit(await (await prepared).sign());
  expect(outcome).toMatchObject({ status: 'confirmed' });
  return outcome;
}

async function prepareUpdate(did, updates, actor, by = method) {
  const current = await method.resolve(did);
  return by.lifecycle.publish(current, applyUpdates(current.document, updates), actor);
}

async function agreed(did, versionId?) {
  const ours = await method.resolve(did, { versionId });
  const query = versionId ? `?versionId=${versionId}` : '';
  const official = await resolveOfficially(node.network, did + query);
  expect(ours.document).toStrictEqual(official.didDocument);
  const { versionId: version = '0', updated, deactivated } = official.didDocumentMetadata;
  expect(ours.metadata).toEqual({ updated, deactivated });
  expect(ours.position.versionId).toBe(version);
  return ours.document;
}

async function update(did, updates, actor) {
  const current = await method.resolve(did);
  const edited = applyUpdates(current.document, updates);
  method.profile.check(edited);
  const predicted = await method.profile.normalize(edited, current);
  method.profile.check(predicted);
  await commit(method.lifecycle.publish(current, predicted, actor));
  expect(await agreed(did)).toEqual(predicted);
  return predicted;
}

/** As other software would write, without Tessera's checks. */
async function callRegistry({ address: from }, name, args) {
  const call = { from, to: node.network.registry, data: registry.encodeFunctionData(name, args) };
  await node.rpc('anvil_impersonateAccount', [from]);
  const hash = await node.rpc('eth_sendTransaction', [{ ...call, gas: '0x30000' }]);
  await expect
    .poll(() => node.rpc('eth_getTransactionReceipt', [hash]))
    .toMatchObject({ status: '0x1' });
}

/** The method, behind a connection that can change or lose the node's replies. */
function through(meddle) {
  const fetch = async (url, init) => {
    const reply = await environment.fetch(url, init);
    return meddle(JSON.parse(init.body).method) ?? reply;
  };
  return connectEthr(node.network, { ...environment, fetch }).method;
}

const [first, second, payer] = [await newOwner(), await newOwner(), await newOwner()];

describe('one DID through its life, beside ethr-did-resolver', () => {
  const { did } = first;

  async function handOver(from, to, extra = {}) {
    const predicted = method.lifecycle.control.documentAfter(
      await method.resolve(did),
      handover(from, to),
    );
    await commit(method.lifecycle.control.change(did, handover(from, to), { ...from, ...extra }));
    expect(await agreed(did)).toEqual(predicted);
    return fragments(predicted.verificationMethod);
  }

  test('it exists unpublished, in each way of writing it', async () => {
    await agreed(did);
    await agreed(`did:ethr:local:${first.address.toLowerCase()}`);
  });

  test('keys of each type, and services', async () => {
    const serviceEndpoint = { origins: ['https://b.example/'] };
    const updates = [
      key('Ed25519', 'authentication'),
      key('secp256k1', 'assertionMethod'),
      key('X25519', 'keyAgreement'),
      service('a'),
      { ...service('b'), serviceEndpoint },
    ];
    const document = await update(did, updates, first);
    expect(fragments(document.assertionMethod).slice(2)).toEqual(['delegate-1', 'delegate-2']);
    expect(document.service[1].serviceEndpoint).toEqual(serviceEndpoint);
  });

  test('revocations, and a change of use', async () => {
    const updates = [
      { kind: 'attachRelationships', fragment: 'delegate-2', relationships: ['authentication'] },
      { kind: 'deleteMethod', fragment: 'delegate-3' },
      { kind: 'deleteService', fragment: 'service-1' },
    ];
    const document = await update(did, updates, first);
    expect(fragments(document.verificationMethod).slice(2)).toEqual(['delegate-1', 'delegate-4']);
    expect(fragments(document.service)).toEqual(['service-2']);
  });

  test('after a handover the chain refuses the old key', async () => {
    const used = await node.rpc('eth_getTransactionCount', [first.address, 'latest']);
    const afterHandover = through((call) => {
      if (call !== 'eth_getTransactionCount') return undefined;
      return Response.json({ result: `0x${(Number(used) + 1).toString(16)}` });
    });
    const late = await prepareUpdate(did, [service('late')], first, afterHandover);
    expect(await handOver(first, second)).not.toContain('controllerKey');
    expect(await method.lifecycle.ledger.submit(await late.sign())).toMatchObject({
      failure: coded('rejected', 'reverted'),
    });
    await update(did, [key('Ed25519', 'assertionMethod')], second);
  });

  test('a signed handover back to the first owner costs only the payer', async () => {
    const before = await method.lifecycle.ledger.funds.balanceOf(second.address);
    expect(await handOver(second, first, { payer: payer.account })).toContain('controllerKey');
    expect(await method.lifecycle.ledger.funds.balanceOf(second.address)).toBe(before);
  });

  test('deactivation is final, and old versions stay', async () => {
    await commit(method.lifecycle.deactivate(did, first));
    expect((await agreed(did)).verificationMethod).toEqual([]);
    await expect(method.lifecycle.deactivate(did, first)).rejects.toMatchObject({
      code: 'deactivated',
    });

    const { versions } = await method.history(did);
    expect(versions.filter(({ controlChanged }) => controlChanged)).toHaveLength(2);
    for (const { versionId, document } of versions.filter((_, index) => index % 4 === 0)) {
      expect(await agreed(did, versionId)).toEqual(document);
    }
  });
});

test('what other software wrote is kept, expires and can be revoked', async () => {
  const owner = await newOwner();
  const { address, did } = owner;
  const [sigAuth, rsa] = ['sigAuth', 'did/pub/RSA/veriKey/pem'].map(encodeBytes32String);
  await callRegistry(owner, 'addDelegate', [address, sigAuth, payer.address, 3600]);
  await callRegistry(owner, 'setAttribute', [address, rsa, '0x4142', 3600]);
  expect((await update(did, [service('a')], owner)).verificationMethod).toHaveLength(4);

  const later = await method.resolve(did, { versionTime: Date.now() + 7_200_000 });
  expect(later.document.verificationMethod).toHaveLength(2);

  // A revoked delegate counts until the end of its block's second.
  await commit(prepareUpdate(did, [{ kind: 'deleteMethod', fragment: 'delegate-1' }], owner));
  const soon = await method.resolve(did, { versionTime: Date.now() + 600_000 });
  expect(fragments(soon.document.verificationMethod).slice(2)).toEqual(['delegate-2']);
});

describe('a write of three transactions', () => {
  const three = ['a', 'b', 'c'].map(service);

  test('goes on after a lost reply at each', async () => {
    const owner = await newOwner();
    const before = BigInt(await method.lifecycle.ledger.funds.balanceOf(owner.address));
    const prepared = await prepareUpdate(owner.did, three, owner);
    expect(prepared.facts).toEqual([{ label: 'Transactions', value: '3' }]);
    const write = await prepared.sign();
    const lossy = through((call) => {
      if (call === 'eth_sendRawTransaction') throw new TypeError('fetch failed');
    });

    for (const sent of [1, 2, 3]) {
      await expect(lossy.lifecycle.ledger.submit(write)).rejects.toMatchObject({
        code: 'unreachable',
      });
      await expect
        .poll(async () => (await method.resolve(owner.did)).document.service)
        .toHaveLength(sent);
      const { status } = await method.lifecycle.ledger.outcomeOf(write);
      expect(status).toBe(sent < 3 ? 'pending' : 'confirmed');
    }
    const fee = BigInt((await lossy.lifecycle.ledger.submit(write)).fee);
    expect(before - BigInt(await method.lifecycle.ledger.funds.balanceOf(owner.address))).toBe(fee);
    expect(fee).toBeLessThan(BigInt(prepared.cost.limit));
    await agreed(owner.did);
  });

  test('says how far it got when another transaction takes its nonce', async () => {
    const owner = await newOwner();
    const write = await (await prepareUpdate(owner.did, three, owner)).sign();
    await node.rpc('eth_sendRawTransaction', [write.payload.transactions[0].raw]);
    await commit(method.lifecycle.ledger.funds.send(payer.address, '1', owner));
    expect(await method.lifecycle.ledger.submit(write)).toMatchObject({
      failure: coded('conflict', '1 of 3'),
    });
  });
});

describe('refusals', () => {
  test.each([
    [{ kind: 'setAlsoKnownAs', alsoKnownAs: ['https://a.example/'] }, 'alsoKnownAs'],
    [{ kind: 'setController', controllers: ['did:example:1'] }, 'controller'],
    [{ kind: 'deleteMethod', fragment: 'controller' }, 'owner'],
    [{ kind: 'deleteMethod', fragment: 'controllerKey' }, 'owner'],
    [key('Ed25519', 'capabilityInvocation'), 'capability'],
    [key('P-256', 'authentication'), 'only Ed25519'],
    [{ ...service('a'), type: 'Two words' }, 'type'],
  ])('what the registry cannot say: %#', async (step, cause) => {
    const edited = applyUpdates((await method.resolve(payer.did)).document, [step]);
    await expect(async () => method.profile.check(edited)).rejects.toMatchObject(
      coded('invalid-update', cause),
    );
  });

  test('an empty account, until the faucet has paid', async () => {
    const poor = await newOwner({ funded: false });
    const attempt = () => prepareUpdate(poor.did, [service('a')], poor);
    await expect(attempt()).rejects.toMatchObject({ code: 'insufficient-funds' });
    await method.lifecycle.ledger.funds.requestFunds(poor.address);
    await attempt();
  });

  test('the zero address, and a mistyped one', async () => {
    const to = (address) =>
      method.lifecycle.control.change(payer.did, handover(payer, { address }), payer);
    await expect(to(`0x${'0'.repeat(40)}`)).rejects.toMatchObject(coded('invalid-update', 'zero'));
    await expect(to(`0x${'aB'.repeat(20)}`)).rejects.toMatchObject(
      coded('invalid-input', 'checksum'),
    );
  });

  test('a node without old logs, and a chain without a node', async () => {
    const pruned = through((call) =>
      call === 'eth_getLogs' ? Response.json({ result: [] }) : undefined,
    );
    await expect(pruned.resolve(first.did)).rejects.toMatchObject(coded('unreachable', 'old logs'));

    const onMainnet = `did:ethr:${first.address}`;
    const methods = await createMethods([node.network], environment);
    await expect(methods.forDid(onMainnet).resolve(onMainnet)).rejects.toMatchObject({
      code: 'network-not-configured',
    });
  });
});
