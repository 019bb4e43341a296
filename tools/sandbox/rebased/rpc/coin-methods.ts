import * as v from 'valibot';
import type { Ledger } from '../ledger/ledger.ts';
import type { StoredObject } from '../ledger/state.ts';
import { balanceOf, totalBalance } from '../move/codec.ts';
import { fromWire, IOTA } from '../move/types.ts';
import { method, type Methods } from './method.ts';
import { pageOfObjects } from './paging.ts';
import { Address, Limit, ObjectId } from './params.ts';

const CoinType = v.nullish(v.string(), IOTA);

/** IOTA is the only currency here. */
function coinsOf(ledger: Ledger, owner: string, coinType: string): StoredObject[] {
  return fromWire(coinType, []) === IOTA ? ledger.coinsOwnedBy(owner) : [];
}

function coinToJson(coin: StoredObject): object {
  return {
    coinType: IOTA,
    coinObjectId: coin.objectId,
    version: String(coin.version),
    digest: coin.digest,
    balance: String(balanceOf(coin)),
    previousTransaction: coin.previousTransaction,
  };
}

export const COIN_METHODS: Methods = {
  iotax_getCoins: method(
    [Address, CoinType, v.nullish(ObjectId), Limit],
    (context, [owner, coinType, cursor, limit]) => {
      const rows = coinsOf(context.ledger, owner, coinType);
      return pageOfObjects(context, { rows, cursor, limit, render: coinToJson });
    },
  ),

  iotax_getBalance: method([Address, CoinType], ({ ledger }, [owner, coinType]) => {
    const coins = coinsOf(ledger, owner, coinType);
    return {
      coinType: fromWire(coinType, []),
      coinObjectCount: coins.length,
      totalBalance: String(totalBalance(coins)),
    };
  }),
};
