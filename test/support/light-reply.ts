/** What the wallet reads of a `Response`. Making a real one costs more than a local node's work. */
export function lightReply(text, status = 200) {
  const chunks = [Buffer.from(text)];
  const read = async () => ({ done: chunks.length === 0, value: chunks.pop() });
  const body = { getReader: () => ({ read }) };
  return { status, ok: status < 300, headers: new Map(), body };
}
