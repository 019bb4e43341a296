/** Limits and prices of the IOTA protocol. Amounts are in nanos. */

export const NANOS_PER_IOTA = 1_000_000_000n;
export const MAX_U64 = 2n ** 64n - 1n;

export const PROTOCOL_VERSION = '10';
export const EPOCH_DURATION_MS = 24 * 60 * 60 * 1000;

export const MAX_TRANSACTION_BYTES = 131_072;
export const MAX_PURE_ARGUMENT_BYTES = 16_384;
export const MAX_OBJECT_BYTES = 256_000;
export const MAX_COMMANDS = 1024;
export const MAX_ARGUMENTS = 512;
export const MAX_GAS_COINS = 256;

export const REFERENCE_GAS_PRICE = 1000n;
export const MAX_GAS_PRICE = 100_000n;
export const MAX_GAS_BUDGET = 50n * NANOS_PER_IOTA;
export const STORAGE_PRICE_PER_BYTE = 7600n;

/** The smallest computation bucket. No bytecode is metered here, so everything falls into it. */
export const COMPUTATION_UNITS = 1000n;
