/** The writes that end an identity, and the one that brings it back. */
import * as v from 'valibot';
import { TesseraError } from '../../../base/errors.ts';
import { changesBetween } from '../../../did/changes.ts';
import { supported } from '../../../did/registry.ts';
import { documentToReactivate } from '../../identities/reactivation.ts';
import { changedParts } from '../../outbox/summary.ts';
import { defineIdentityWrite } from '../identity-write.ts';
import { idSchema } from '../plan.ts';

export const deactivate = defineIdentityWrite({
  schema: v.object({ kind: v.literal('deactivate'), identityId: idSchema }),
  role: 'stateController',
  plan: async ({ kind }, { identity: { name }, did, lifecycle }) => ({
    effect: {
      kind: 'deactivation',
      irreversible: lifecycle.canReactivate ? undefined : 'deactivates',
    },
    summary: { kind, name, changes: [] },
    prepare: (actor) => lifecycle.deactivate(did, actor),
  }),
});

export const reactivate = defineIdentityWrite({
  schema: v.object({ kind: v.literal('reactivate'), identityId: idSchema }),
  role: 'stateController',

  async plan({ kind }, subject, { vault }) {
    const { identity, did, method, lifecycle, resolved, freshKeys } = subject;
    supported(lifecycle.canReactivate, 'reactivation');
    if (!resolved.metadata.deactivated) {
      throw new TesseraError('conflict', 'This identity is already active.', { did });
    }

    const { document, warning } = await documentToReactivate(vault, method, subject);
    const changes = changesBetween({ id: did }, document);
    return {
      effect: { kind: 'document', changes, document },
      summary: { kind, name: identity.name, changes: changedParts(changes) },
      replaces: resolved.document,
      prepare: freshKeys.notingSigned(document, async (actor) => {
        const prepared = await lifecycle.publish(resolved, document, actor);
        return { ...prepared, warning: warning ?? prepared.warning };
      }),
    };
  },
});

export const deletion = defineIdentityWrite({
  schema: v.object({ kind: v.literal('delete'), identityId: idSchema }),
  role: 'governor',
  plan: async ({ kind }, { identity: { name }, did, lifecycle }) => ({
    effect: { kind: 'deletion', irreversible: 'deletes' },
    summary: { kind, name, changes: [] },
    clearsDraft: true,
    prepare: (actor) => supported(lifecycle.delete?.(did, actor), 'deletion'),
  }),
});
