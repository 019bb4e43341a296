import type { Network } from './networks.ts';

const nodesOf = (name: string): string[] => [
  `https://indexer.${name}.iota.cafe`,
  `https://api.${name}.iota.cafe`,
];

/**
 * IOTA's public networks. None is contacted until a DID or an account on it is used.
 *
 * @example
 * console.log(PUBLIC_NETWORKS.map(({ name }) => name).join(', ')); // → mainnet, testnet, devnet
 */
export const PUBLIC_NETWORKS: readonly Network[] = [
  {
    ledger: 'rebased',
    name: 'mainnet',
    urls: nodesOf('mainnet'),
    chainId: '6364aad5',
    packages: [
      '0x84cf5d12de2f9731a89bb519bc0c982a941b319a33abefdd5ed2054ad931de08',
      '0x36d0d56aea27a59f620ba32b6dd47a5e68d810714468bd270fda5ad37a478767',
    ],
    migrationRegistry: '0xa884c72da9971da8ec32efade0a9b05faa114770ba85f10925d0edbc3fa3edc3',
  },
  {
    ledger: 'rebased',
    name: 'testnet',
    urls: nodesOf('testnet'),
    chainId: '2304aa97',
    packages: [
      '0x222741bbdff74b42df48a7b4733185e9b24becb8ccfbafe8eac864ab4e4cc555',
      '0x3403da7ec4cd2ff9bdf6f34c0b8df5a2bd62c798089feb0d2ebf1c2e953296dc',
      '0x29359d33a2e84f04407da0d6cff15dd8ad271c75493ef6b78f381993e4c0abb0',
    ],
    migrationRegistry: '0xaacb529c289aec9de2a474faaa4ef68b04632bb6a5d08372ca5b60e3df659f59',
    faucetPage: 'https://faucet.testnet.iota.cafe/',
  },
  {
    ledger: 'rebased',
    name: 'devnet',
    urls: nodesOf('devnet'),
    chainId: 'daf90477',
    packages: ['0x8896ab04fe24c044c54925df3f8a7c383a8d1d6f6bbb95d1c57cfa94c75e520d'],
    faucetPage: 'https://faucet.devnet.iota.cafe/',
  },
];
