import { describe, expect, test } from 'vitest';
import { hasCode } from '../../src/base/errors.ts';
import { sleep } from '../../src/base/time.ts';
import type { Actor, Ledger } from '../../src/did/ledger.ts';
import { type Network, networkIdOf } from '../../src/methods/networks.ts';

interface Subject {
  network: Network;
  ledger: Ledger;
  /** An actor that nothing has used, and that is funded where the ledger has funds. */
  newActor(): Promise<Actor>;
}

const MAX_ATTEMPTS = 60;
/** Above the least that any ledger's output can hold. */
const AMOUNT = 100_000n;

export const testIf = (member) => (member ? test : () => {});

/** Sends the write until the ledger decides, and keeps what it reports, as the outbox does. */
export async function submitUntilDecided(ledger, write, { account }) {
  for (let attempt = 1; ; attempt++) {
    try {
      const outcome = await ledger.submit(write, { account });
      if (outcome.status !== 'pending' || attempt === MAX_ATTEMPTS) return outcome;
      write.attachments = outcome.attachments;
      write.progress = outcome.progress ?? write.progress;
    } catch (error) {
      if (!hasCode(error, 'unreachable') || attempt === MAX_ATTEMPTS) throw error;
    }
    if (attempt > 1) await sleep(500);
  }
}

/** What every `Ledger` must do, as far as it declares support. */
export function describeLedger(name: string, { network, ledger, newActor }: Subject) {
  const { funds, timestamps } = ledger;
  const addressOf = ({ account }) => funds.addressOf(account.publicJwk);
  const balanceOf = async (actor) => BigInt(await funds.balanceOf(addressOf(actor)));

  describe(`the Ledger contract: ${name}`, () => {
    test('it is known by its network', () => {
      const { ledger: kind, name } = network;
      expect(ledger).toMatchObject({ id: networkIdOf(network), kind, name });
    });

    testIf(funds)('it reads a pasted address, and refuses one that is cut short', async () => {
      const address = addressOf(await newActor());
      expect(funds.parseAddress(` ${address}\n`)).toBe(address);
      expect(() => funds.parseAddress(address.slice(0, -1))).toThrow(
        expect.objectContaining({ code: 'invalid-input' }),
      );
    });

    testIf(funds)('a payment takes effect once, however often it is sent', async () => {
      const [payer, payee] = [await newActor(), await newActor()];
      const before = await balanceOf(payee);
      const write = await (await funds.send(addressOf(payee), String(AMOUNT), payer)).sign();
      expect([undefined, 'pending']).toContain((await ledger.outcomeOf(write))?.status);
      expect(await balanceOf(payee), 'signing and asking send nothing').toBe(before);

      const outcome = await submitUntilDecided(ledger, write, payer);
      expect(outcome).toMatchObject({ status: 'confirmed' });
      const stored = JSON.parse(JSON.stringify(write));
      expect(await ledger.submit(stored, { ...payer, isRepeat: true })).toEqual(outcome);
      expect(await ledger.outcomeOf(stored)).toEqual(outcome);
      expect(await balanceOf(payee)).toBe(before + AMOUNT);
    });

    testIf(funds)('a payment above the balance is refused, with the amount', async () => {
      const payer = await newActor();
      const needed = String((await balanceOf(payer)) + 1n);
      await expect(funds.send(addressOf(payer), needed, payer)).rejects.toMatchObject({
        code: 'insufficient-funds',
        details: { needed },
      });
    });

    testIf(timestamps)('a timestamp gives back its hash, with a time', async () => {
      const actor = await newActor();
      const hash = crypto.getRandomValues(new Uint8Array(32));
      const write = await (await timestamps.prepare(hash, actor)).sign();
      const { blockId } = await submitUntilDecided(ledger, write, actor);
      expect(await timestamps.read(blockId)).toEqual({ data: hash, time: expect.any(Number) });
    });
  });
}
