import type { ReactNode } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { CredentialList } from '../credentials/CredentialList.tsx';
import { CredentialScreen } from '../credentials/CredentialScreen.tsx';
import { ImportScreen } from '../credentials/ImportScreen.tsx';
import { OpenLinkScreen } from '../credentials/OpenLinkScreen.tsx';
import { PresentScreen } from '../credentials/PresentScreen.tsx';
import { VerifyScreen } from '../credentials/VerifyScreen.tsx';
import { AccountScreen } from '../funds/AccountScreens.tsx';
import { FundsScreen } from '../funds/FundsScreen.tsx';
import { IdentityList } from '../identities/IdentityList.tsx';
import { LookUp } from '../identities/LookUp.tsx';
import { NewIdentity } from '../identities/NewIdentity.tsx';
import { BackupScreen } from '../security/BackupScreen.tsx';
import { PasskeyScreen } from '../security/PasskeyScreen.tsx';
import { PasswordScreen } from '../security/PasswordScreen.tsx';
import { RecoveryScreen } from '../security/RecoveryScreen.tsx';
import { DiagnosticsScreen } from '../settings/DiagnosticsScreen.tsx';
import { NetworksScreen } from '../settings/NetworksScreen.tsx';
import { PhraseScreen } from '../settings/PhraseScreen.tsx';
import { SettingsScreen } from '../settings/SettingsScreen.tsx';
import { TrustScreen } from '../settings/TrustScreen.tsx';
import { ActivityScreen } from '../sites/ActivityScreen.tsx';
import { SiteList } from '../sites/SiteList.tsx';
import { TimestampList, TimestampScreen } from '../timestamps/TimestampScreens.tsx';
import { IdentityRoutes } from './IdentityRoutes.tsx';

export function Routes(): ReactNode {
  return (
    <Switch>
      <Route path="/identities" component={IdentityList} />
      <Route path="/identities/new" component={NewIdentity} />
      <Route path="/identities/look-up" component={LookUp} />
      <Route path="/identities/:id" nest>
        {({ id }) => <IdentityRoutes key={id} id={id} />}
      </Route>

      <Route path="/credentials" component={CredentialList} />
      <Route path="/credentials/import" component={ImportScreen} />
      <Route path="/credentials/open-link" component={OpenLinkScreen} />
      <Route path="/credentials/verify" component={VerifyScreen} />
      <Route path="/credentials/:id">{({ id }) => <CredentialScreen key={id} id={id} />}</Route>
      <Route path="/credentials/:id/present">{({ id }) => <PresentScreen id={id} />}</Route>

      <Route path="/sites" component={SiteList} />
      <Route path="/sites/activity" component={ActivityScreen} />

      <Route path="/funds" component={FundsScreen} />
      <Route path="/funds/:index/:action">
        {({ index, action }) => <AccountScreen index={Number(index)} sending={action === 'send'} />}
      </Route>

      <Route path="/settings" component={SettingsScreen} />
      <Route path="/settings/networks">{() => <NetworksScreen back="/settings" />}</Route>
      <Route path="/settings/backup" component={BackupScreen} />
      <Route path="/settings/recovery" component={RecoveryScreen} />
      <Route path="/settings/password" component={PasswordScreen} />
      <Route path="/settings/passkey" component={PasskeyScreen} />
      <Route path="/settings/diagnostics" component={DiagnosticsScreen} />
      <Route path="/settings/trust" component={TrustScreen} />
      <Route path="/settings/phrase" component={PhraseScreen} />
      <Route path="/settings/timestamps" component={TimestampList} />
      <Route path="/settings/timestamps/:id">{({ id }) => <TimestampScreen id={id} />}</Route>

      <Redirect to="/identities" replace />
    </Switch>
  );
}
