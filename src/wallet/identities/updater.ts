import type { Update, UpdateOf } from '../../did/update.ts';
import type { WriteStatus } from '../outbox/records.ts';

type Fields<Kind extends Update['kind']> = Omit<UpdateOf<Kind>, 'kind'>;

export interface UpdateTarget {
  enqueue(updates: Update[]): Promise<void>;
  apply(updates: Update[]): Promise<WriteStatus>;
}

/** Collects any number of updates for one ledger write. */
export class IdentityUpdater {
  constructor(
    private readonly target: UpdateTarget,
    private readonly updates: Update[] = [],
  ) {}

  createMethod(fields: Fields<'createMethod'>): IdentityUpdater {
    return this.#with({ kind: 'createMethod', ...fields });
  }

  deleteMethod(fields: Fields<'deleteMethod'>): IdentityUpdater {
    return this.#with({ kind: 'deleteMethod', ...fields });
  }

  attachRelationships(fields: Fields<'attachRelationships'>): IdentityUpdater {
    return this.#with({ kind: 'attachRelationships', ...fields });
  }

  detachRelationships(fields: Fields<'detachRelationships'>): IdentityUpdater {
    return this.#with({ kind: 'detachRelationships', ...fields });
  }

  createService(fields: Fields<'createService'>): IdentityUpdater {
    return this.#with({ kind: 'createService', ...fields });
  }

  deleteService(fields: Fields<'deleteService'>): IdentityUpdater {
    return this.#with({ kind: 'deleteService', ...fields });
  }

  setController(fields: Fields<'setController'>): IdentityUpdater {
    return this.#with({ kind: 'setController', ...fields });
  }

  setAlsoKnownAs(fields: Fields<'setAlsoKnownAs'>): IdentityUpdater {
    return this.#with({ kind: 'setAlsoKnownAs', ...fields });
  }

  /** Keeps the updates in the identity's stored draft. */
  enqueue(): Promise<void> {
    return this.target.enqueue(this.updates);
  }

  /** Publishes the updates now, at whatever they cost. The draft is left alone. */
  apply(): Promise<WriteStatus> {
    return this.target.apply(this.updates);
  }

  #with(update: Update): IdentityUpdater {
    return new IdentityUpdater(this.target, [...this.updates, update]);
  }
}
