/** What an indexer shows of the ledger: two tables that each copy it, late and on their own. */
import { Ledger, type Outcome } from './ledger/ledger.ts';

export type TableName = 'objects' | 'transactions';

export interface IndexerOptions {
  /** How late the tables show what was executed elsewhere. 0 unless given. */
  lagMs?: number;
}

/** Without a name, each acts on both tables. */
export interface IndexerControls {
  /** The table stands still from now on, and so does its Clock object. */
  hold(table?: TableName): void;
  /** The table shows all that has happened, and is held no longer. */
  catchUp(table?: TableName): void;
}

class Table {
  readonly #source: Ledger;
  readonly #lagMs: number;
  readonly #copy: Ledger;
  readonly #backlog: Outcome[] = [];
  #heldAtMs: number | undefined;

  constructor(source: Ledger, lagMs: number) {
    this.#source = source;
    this.#lagMs = lagMs;
    this.#copy = new Ledger(
      structuredClone(source.state),
      () => this.#timeMs(),
      () => undefined,
    );
    source.onCommit((outcome) => this.#backlog.push(outcome));
  }

  get isHeld(): boolean {
    return this.#heldAtMs !== undefined;
  }

  read(): Ledger {
    if (!this.isHeld) this.#ingest(this.#timeMs());
    return this.#copy;
  }

  hold(): void {
    this.#heldAtMs = this.read().timeMs();
  }

  catchUp(): void {
    this.#heldAtMs = undefined;
    this.skipLag();
  }

  skipLag(): void {
    if (!this.isHeld) this.#ingest(Infinity);
  }

  #timeMs(): number {
    return this.#heldAtMs ?? this.#source.timeMs() - this.#lagMs;
  }

  #ingest(untilMs: number): void {
    const due = this.#backlog.filter(({ record }) => record.timestampMs <= untilMs);
    for (const outcome of this.#backlog.splice(0, due.length)) this.#copy.commit(outcome);
  }
}

export class Indexer {
  readonly #tables: Record<TableName, Table>;
  /** Transactions that can be read by digest before any query lists them. */
  readonly #executedHere = new Set<string>();
  /** An indexer keeps each transaction's number after it has pruned the rest. */
  readonly #prunedNumbers = new Map<string, number>();
  #lowestNumber = 0;

  constructor(
    private readonly ledger: Ledger,
    { lagMs = 0 }: IndexerOptions,
  ) {
    this.#tables = { objects: new Table(ledger, lagMs), transactions: new Table(ledger, lagMs) };
  }

  readonly controls: IndexerControls = {
    hold: (name) => this.#named(name).forEach((table) => table.hold()),
    catchUp: (name) => this.#named(name).forEach((table) => table.catchUp()),
  };

  table(name: TableName): Ledger {
    return this.#tables[name].read();
  }

  /** A checkpoint is written after all else that it covers. */
  checkpoints(): Ledger {
    const [objects, transactions] = [this.table('objects'), this.table('transactions')];
    return objects.state.checkpoint < transactions.state.checkpoint ? objects : transactions;
  }

  tableWithTransaction(digest: string): Ledger {
    return this.#executedHere.has(digest) ? this.ledger : this.table('transactions');
  }

  /** What passes through an indexer can be read by id at once, unless the table is held. */
  noteExecuted(digest: string): void {
    this.#tables.objects.skipLag();
    if (!this.#tables.transactions.isHeld) this.#executedHere.add(digest);
  }

  /** For what a test sets up, which stands for the past. A held table stays as it is. */
  skipLag(): void {
    for (const table of this.#named()) table.skipLag();
  }

  /** Forgets the past that it has shown so far. */
  prune(): void {
    const { transactions, checkpoint } = this.table('transactions').state;
    for (const record of transactions) this.#prunedNumbers.set(record.digest, record.checkpoint);
    this.#lowestNumber = checkpoint + 1;
    this.#executedHere.clear();
    for (const table of this.#named()) table.read().prune();
  }

  /** What it says of a cursor that it has pruned. Undefined for any other. */
  prunedCursorMessage(digest: string): string | undefined {
    const number = this.#prunedNumbers.get(digest);
    if (number === undefined) return undefined;
    return `transaction ${number} has been pruned (min available: ${this.#lowestNumber})`;
  }

  #named(name?: TableName): Table[] {
    return name ? [this.#tables[name]] : Object.values(this.#tables);
  }
}
