import { BadgeCheck, Coins, Fingerprint, Globe, Settings } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { Link, useLocation } from 'wouter';
import { callQuietly } from '../state/client.ts';
import { surface } from '../state/surface.ts';
import { useWriteFlow } from '../writes/flow.ts';
import { WriteScreen } from '../writes/WriteScreen.tsx';
import { Routes } from './Routes.tsx';

const SECTIONS = [
  { href: '/identities', label: 'Identities', Icon: Fingerprint },
  { href: '/credentials', label: 'Credentials', Icon: BadgeCheck },
  { href: '/sites', label: 'Sites', Icon: Globe },
  { href: '/funds', label: 'Funds', Icon: Coins },
  { href: '/settings', label: 'Settings', Icon: Settings },
];

/** The unlocked wallet, in the popup or in a tab. */
export function Shell(): ReactNode {
  const [location] = useLocation();
  const { write, end } = useWriteFlow();
  const isTopLevel = SECTIONS.some(({ href }) => href === location) && !write;

  useEffect(() => callQuietly('wallet.catchUp', {}), []);
  // Only a page can ask this. It backs up `unlimitedStorage` in keeping the vault from eviction.
  useEffect(() => void navigator.storage.persist(), []);
  useEffect(() => end, [location, end]);

  return (
    <div className="shell">
      {write && <WriteScreen key={JSON.stringify(write.intent)} write={write} />}
      {/* Still mounted, so that going back from a review finds a form as it was left. */}
      <div className="shell-page" hidden={write !== undefined}>
        <Routes />
      </div>
      {(isTopLevel || surface === 'tab') && (
        <nav className="nav" aria-label="Sections">
          {surface === 'tab' && (
            <div className="brand">
              <img src="/icons/logo.svg" alt="" /> Tessera
            </div>
          )}
          {SECTIONS.map(({ href, label, Icon }) => (
            <Link key={href} href={href} aria-current={location.startsWith(href) && 'page'}>
              <Icon aria-hidden />
              {label}
            </Link>
          ))}
        </nav>
      )}
    </div>
  );
}
