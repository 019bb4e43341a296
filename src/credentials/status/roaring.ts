import { TesseraError } from '../../base/errors.ts';
import { concatBytes } from '../../crypto/encoding.ts';
import { invalidCredential } from '../core/checks.ts';

// The portable Roaring format: a set of 32-bit numbers, in containers that share their high half.

export const MAX_INDEX = 2 ** 32 - 1;
const MAX_LISTED_INDICES = 1_000_000;

const COOKIE = 12346;
const COOKIE_WITH_RUNS = 12347;
const CONTAINER_SPAN = 2 ** 16;
const MAX_ARRAY_COUNT = 4096;
const BITSET_SIZE = CONTAINER_SPAN / 8;
const MIN_CONTAINERS_FOR_OFFSETS = 4;
const DAMAGED = 'The revocation bitmap is damaged.';

interface Container {
  high: number;
  kind: 'array' | 'bitset' | 'runs';
  data: DataView;
}

/** Unpacks one container only: a few kilobytes of runs can stand for millions of indices. */
export function roaringHas(bytes: Uint8Array, index: number): boolean {
  const high = Math.floor(index / CONTAINER_SPAN);
  const container = containersOf(bytes).find((candidate) => candidate.high === high);
  return container !== undefined && lowHalvesOf(container).includes(index % CONTAINER_SPAN);
}

/** In ascending order. */
export function decodeRoaring(bytes: Uint8Array): number[] {
  const indices: number[] = [];
  for (const container of containersOf(bytes)) {
    for (const low of lowHalvesOf(container)) indices.push(container.high * CONTAINER_SPAN + low);
    checkCount(indices.length);
  }
  return indices;
}

/** Without run containers, as the official library writes it. */
export function encodeRoaring(indices: Iterable<number>): Uint8Array {
  const groups = [...groupByHighHalf(indices)];
  const header = new DataView(new ArrayBuffer(8 + 8 * groups.length));
  header.setUint32(0, COOKIE, true);
  header.setUint32(4, groups.length, true);

  let offset = header.byteLength;
  const bytes = groups.map(([high, lows], position) => {
    const data = lows.length > MAX_ARRAY_COUNT ? toBitset(lows) : toArray(lows);
    header.setUint16(8 + 4 * position, high, true);
    header.setUint16(10 + 4 * position, lows.length - 1, true);
    header.setUint32(8 + 4 * (groups.length + position), offset, true);
    offset += data.length;
    return data;
  });
  return concatBytes(new Uint8Array(header.buffer), ...bytes);
}

export function checkIndex(index: number): void {
  if (Number.isInteger(index) && index >= 0 && index <= MAX_INDEX) return;
  throw new TesseraError('invalid-input', `An index is a whole number from 0 to ${MAX_INDEX}.`);
}

function checkCount(count: number): void {
  if (count <= MAX_LISTED_INDICES) return;
  throw new TesseraError('too-large', 'The bitmap holds more than a million revocations.', {
    limit: MAX_LISTED_INDICES,
    actual: count,
  });
}

function groupByHighHalf(indices: Iterable<number>): Map<number, number[]> {
  const distinct = new Set<number>();
  for (const index of indices) {
    checkIndex(index);
    checkCount(distinct.add(index).size);
  }

  const groups = new Map<number, number[]>();
  for (const index of Uint32Array.from(distinct).sort()) {
    const lows = groups.get(index >>> 16) ?? [];
    lows.push(index % CONTAINER_SPAN);
    groups.set(index >>> 16, lows);
  }
  return groups;
}

function toArray(lows: number[]): Uint8Array {
  const data = new DataView(new ArrayBuffer(2 * lows.length));
  lows.forEach((low, position) => data.setUint16(2 * position, low, true));
  return new Uint8Array(data.buffer);
}

function toBitset(lows: number[]): Uint8Array {
  const data = new Uint8Array(BITSET_SIZE);
  for (const low of lows) data[low >> 3] = (data[low >> 3] ?? 0) | (1 << (low & 7));
  return data;
}

function containersOf(bytes: Uint8Array): Container[] {
  let position = 0;
  const take = (size: number): DataView => {
    if (position + size > bytes.length) throw invalidCredential(DAMAGED);
    position += size;
    return new DataView(bytes.buffer, bytes.byteOffset + position - size, size);
  };

  const cookie = take(4).getUint32(0, true);
  const hasRuns = cookie % CONTAINER_SPAN === COOKIE_WITH_RUNS;
  if (!hasRuns && cookie !== COOKIE) throw invalidCredential(DAMAGED);
  const count = hasRuns ? (cookie >>> 16) + 1 : take(4).getUint32(0, true);
  const runFlags = hasRuns ? take(Math.ceil(count / 8)) : undefined;
  const descriptions = take(4 * count);
  // The offsets are for readers that jump. The containers follow one another.
  if (!hasRuns || count >= MIN_CONTAINERS_FOR_OFFSETS) take(4 * count);

  const containers: Container[] = [];
  for (let place = 0; place < count; place++) {
    const high = descriptions.getUint16(4 * place, true);
    const members = descriptions.getUint16(4 * place + 2, true) + 1;
    if (high <= (containers.at(-1)?.high ?? -1)) throw invalidCredential(DAMAGED);

    if (runFlags && isSet(runFlags, place)) {
      containers.push({ high, kind: 'runs', data: take(4 * take(2).getUint16(0, true)) });
    } else if (members > MAX_ARRAY_COUNT) {
      containers.push({ high, kind: 'bitset', data: take(BITSET_SIZE) });
    } else {
      containers.push({ high, kind: 'array', data: take(2 * members) });
    }
  }
  // What is left over could be revocations that the header does not count.
  if (position < bytes.length) throw invalidCredential(DAMAGED);
  return containers;
}

function lowHalvesOf({ kind, data }: Container): number[] {
  const lows: number[] = [];
  // Values that only rise also bound the work, which overlapping runs would not.
  const add = (low: number): void => {
    if (low <= (lows.at(-1) ?? -1) || low >= CONTAINER_SPAN) throw invalidCredential(DAMAGED);
    lows.push(low);
  };

  if (kind === 'bitset') {
    for (let low = 0; low < CONTAINER_SPAN; low++) if (isSet(data, low)) add(low);
    return lows;
  }
  for (let offset = 0; offset < data.byteLength; offset += kind === 'runs' ? 4 : 2) {
    const first = data.getUint16(offset, true);
    const last = first + (kind === 'runs' ? data.getUint16(offset + 2, true) : 0);
    for (let low = first; low <= last; low++) add(low);
  }
  return lows;
}

function isSet(bits: DataView, position: number): boolean {
  return ((bits.getUint8(position >> 3) >> (position & 7)) & 1) === 1;
}
