/** Takes in a posted message, and fills in what the client left to the node. */
import { randomInt } from 'node:crypto';
import * as v from 'valibot';
import { HttpError } from '../http.ts';
import type { ServiceRequest } from '../services.ts';
import { type Context, NETWORK_ID } from './context.ts';
import {
  decodeMessage,
  encodeMessage,
  INDEXATION,
  invalidMessage,
  type Message,
} from './message.ts';

const UNSET = '0';

const Hex = v.pipe(
  v.string(),
  v.toLowerCase(),
  v.regex(/^[\da-f]*$/),
  v.check((hex) => hex.length % 2 === 0),
);
const U64 = v.pipe(
  v.string(),
  v.regex(/^\d{0,20}$/),
  v.transform((decimal) => BigInt(decimal)),
  v.maxValue(2n ** 64n - 1n),
  v.transform(String),
);

const PostedMessage = v.object({
  networkId: v.nullish(U64, UNSET),
  parentMessageIds: v.nullish(v.array(v.pipe(Hex, v.length(64))), []),
  payload: v.optional(
    v.nullable(v.object({ type: v.literal(INDEXATION), index: Hex, data: v.optional(Hex, '') })),
    null,
  ),
  nonce: v.nullish(U64, UNSET),
});

/** Returns the message's id. */
export function submit(context: Context, request: ServiceRequest): string {
  const { tangle, settings } = context;
  const id = tangle.attach(encodeMessage(complete(context, readMessage(request))));

  const isPending = tangle.get(id)?.milestoneIndex === undefined;
  if (settings.autoConfirm && isPending && tangle.isSolid(id)) tangle.milestone([id]);
  return id;
}

function readMessage({ contentType, body, bytes }: ServiceRequest): Message {
  if (!contentType?.toLowerCase().startsWith('application/json')) return decodeMessage(bytes);

  const result = v.safeParse(PostedMessage, body, { abortEarly: true });
  if (result.success) return result.output;
  throw invalidMessage(`unable to decode ${v.getDotPath(result.issues[0]) ?? 'the JSON'}`);
}

/** No work is done or measured here: any nonce but zero counts as a proof of it. */
function complete({ tangle, settings }: Context, message: Message): Message {
  const { networkId, parentMessageIds, payload, nonce } = message;
  if (networkId !== UNSET && networkId !== NETWORK_ID) throw invalidMessage('invalid network ID');
  if (nonce !== UNSET) {
    if (networkId === UNSET) throw invalidMessage('PoW done but networkId missing');
    return message;
  }

  if (!settings.remotePow) throw new HttpError(400, 'proof of work is not enabled on this node');
  return {
    networkId: NETWORK_ID,
    parentMessageIds: parentMessageIds.length > 0 ? parentMessageIds : tangle.tips(),
    payload,
    // As with real mining, a client cannot foresee the id, and a second post is a second message.
    nonce: String(randomInt(1, 2 ** 48)),
  };
}
