const INDEXATION = 2;
const TRANSACTION = 0;

const ID_BYTES = 32;
const INPUT_BYTES = 35;
const OUTPUT_BYTES = 42;

/** What a message of 32,768 bytes leaves for data beside eight parents and a 44-byte index. */
export const MAX_DATA_BYTES = 32_768 - (8 + 1 + 8 * ID_BYTES + 4 + 8) - (4 + 2 + 44 + 4);

/** The indexed data in a binary message, which may also travel inside a transaction. */
export function dataIn(message: Uint8Array): Uint8Array | undefined {
  const view = new DataView(message.buffer, message.byteOffset, message.length);
  try {
    // Past the network id, the parents and the length of the payload.
    let at = 8 + 1 + view.getUint8(8) * ID_BYTES + 4;
    if (view.getUint32(at, true) === TRANSACTION) {
      at += 4 + 1;
      at += 2 + view.getUint16(at, true) * INPUT_BYTES;
      at += 2 + view.getUint16(at, true) * OUTPUT_BYTES + 4;
    }
    if (view.getUint32(at, true) !== INDEXATION) return undefined;

    at += 4 + 2 + view.getUint16(at + 4, true);
    return message.subarray(at + 4, at + 4 + view.getUint32(at, true));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
