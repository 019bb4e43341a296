import { JsonTransformer, RecordDuplicateError, RecordNotFoundError } from '@credo-ts/core';

/** Credo's `StorageService`. Records are kept as JSON, so that only a save changes them. */
export class MemoryStore {
  supportsCursorPagination = false;
  #tables = new Map();

  async save(_context, record) {
    if (this.#table(record).has(record.id)) {
      throw new RecordDuplicateError(`${record.id} exists`, { recordType: record.type });
    }
    this.#put(record);
  }

  async update(_context, record) {
    this.#put(record);
  }

  async delete(_context, record) {
    this.#table(record).delete(record.id);
  }

  async deleteById(_context, recordClass, id) {
    this.#table(recordClass).delete(id);
  }

  async getById(_context, recordClass, id) {
    const row = this.#table(recordClass).get(id);
    if (!row) throw new RecordNotFoundError(`${id} is unknown`, { recordType: recordClass.type });
    return recordOf(row, recordClass);
  }

  getAll(context, recordClass) {
    return this.findByQuery(context, recordClass, {});
  }

  async findByQuery(_context, recordClass, query) {
    return [...this.#table(recordClass).values()]
      .filter(({ tags }) => matches(tags, query))
      .map((row) => recordOf(row, recordClass));
  }

  #put(record) {
    const row = { json: JsonTransformer.serialize(record), tags: record.getTags() };
    this.#table(record).set(record.id, row);
  }

  #table({ type }) {
    if (!this.#tables.has(type)) this.#tables.set(type, new Map());
    return this.#tables.get(type);
  }
}

function recordOf({ json }, recordClass) {
  return JsonTransformer.deserialize(json, recordClass);
}

function matches(tags, query) {
  return Object.entries(query).every(([name, wanted]) => {
    if (wanted === undefined) return true;
    if (name === '$and') return wanted.every((part) => matches(tags, part));
    if (name === '$or') return wanted.some((part) => matches(tags, part));
    if (name === '$not') return !matches(tags, wanted);
    if (Array.isArray(wanted)) return wanted.every((value) => tags[name]?.includes(value));
    return (tags[name] ?? null) === wanted;
  });
}
