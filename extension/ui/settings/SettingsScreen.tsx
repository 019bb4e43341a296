import {
  Clock,
  Fingerprint,
  Gauge,
  HardDriveDownload,
  KeyRound,
  Lock,
  Maximize2,
  Network,
  RectangleEllipsis,
  ScrollText,
  SearchCheck,
  ShieldCheck,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { Option, Options } from '../components/choices.tsx';
import { Loaded, Problem } from '../components/feedback.tsx';
import { Select } from '../components/fields.tsx';
import { LEDGERS } from '../components/ledgers.ts';
import { Row, Rows } from '../components/rows.tsx';
import { Screen, Section } from '../components/Screen.tsx';
import { hasPasskeys } from '../security/passkey.ts';
import { call, callQuietly } from '../state/client.ts';
import { openInTab, surface, useLongWork } from '../state/surface.ts';
import { useAction } from '../state/use-action.ts';
import { useQuery } from '../state/use-query.ts';

const LOCK_TIMES = [
  { value: '1', label: '1 minute' },
  { value: '5', label: '5 minutes' },
  { value: '15', label: '15 minutes' },
  { value: '60', label: '1 hour' },
  { value: '480', label: '8 hours' },
];

export function SettingsScreen(): ReactNode {
  const settings = useQuery('settings.get', {});
  const { run, error } = useAction();
  const openLongWork = useLongWork();
  const ledgers = useQuery('networks.ledgers', {}).data ?? [];
  const withDiffs = ledgers.map(({ kind }) => LEDGERS[kind]).find((it) => it.hasDiffs);
  const canStamp = ledgers.some((it) => it.hasTimestamps);
  const receipts = useQuery('timestamps.count', {}).data ?? 0;
  const hasTimestamps = canStamp || receipts > 0;

  return (
    <Screen title="Settings">
      <Section title="Security">
        <Rows>
          <Row icon={Lock} title="Lock now" to={() => callQuietly('wallet.lock', {})} />
          <Row icon={RectangleEllipsis} title="Change password" to="/settings/password" />
          {hasPasskeys && (
            <Row icon={Fingerprint} title="Passkey" to={() => openLongWork('/settings/passkey')} />
          )}
          <Row icon={KeyRound} title="Recovery phrase" to="/settings/phrase" />
          <Row
            icon={HardDriveDownload}
            title="Backup"
            to={() => openLongWork('/settings/backup')}
          />
          <Row
            icon={SearchCheck}
            title="Find my identities"
            to={() => openLongWork('/settings/recovery')}
          />
        </Rows>
      </Section>
      <Loaded query={settings}>
        {({ autoLockMinutes }) => (
          <Select
            label="Lock when unused for"
            value={String(autoLockMinutes)}
            onChange={(minutes) =>
              run(() => call('settings.change', { autoLockMinutes: Number(minutes) }))
            }
            options={LOCK_TIMES}
          />
        )}
      </Loaded>
      <Problem error={error} />
      <Section title="Wallet">
        <Rows>
          <Row icon={Network} title="Networks" to="/settings/networks" />
          <Row icon={ShieldCheck} title="Trust" to="/settings/trust" />
          {hasTimestamps && <Row icon={Clock} title="Timestamps" to="/settings/timestamps" />}
          <Row icon={ScrollText} title="Activity" to="/sites/activity" />
          <Row icon={Gauge} title="Diagnostics" to="/settings/diagnostics" />
          {surface === 'popup' && (
            <Row icon={Maximize2} title="Open in a tab" to={() => openInTab()} />
          )}
        </Rows>
      </Section>
      <LinkHandling />
      {withDiffs && settings.data && (
        <Options legend={withDiffs.generation ?? withDiffs.name}>
          <Option
            title="Always publish whole documents"
            checked={settings.data.wholeDocuments}
            onChange={(wholeDocuments) => run(() => call('settings.change', { wholeDocuments }))}
          >
            Integration messages only. Diffs are smaller, but some tools do not read them.
          </Option>
        </Options>
      )}
      <p className="hint">Tessera {TESSERA_VERSION}</p>
    </Screen>
  );
}

function LinkHandling(): ReactNode {
  const query = useQuery('settings.handlesLinks', {});
  const { run, error } = useAction();

  async function change(isOn: boolean): Promise<void> {
    await call('settings.setHandlesLinks', { isOn });
    query.reload();
  }

  return (
    <>
      <Options legend="Other wallets">
        <Option
          title="Answer wallet links and requests in pages"
          checked={query.data ?? true}
          onChange={(isOn) => run(() => change(isOn))}
        >
          Turn this off to let your browser or another wallet have them.
        </Option>
      </Options>
      <Problem error={error} />
    </>
  );
}
