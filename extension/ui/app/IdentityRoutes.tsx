import { type ReactNode, useEffect } from 'react';
import { Route, Switch } from 'wouter';
import { Loaded } from '../components/feedback.tsx';
import { Screen } from '../components/Screen.tsx';
import { ControlEditor } from '../control/ControlEditor.tsx';
import { ControlScreen } from '../control/ControlScreen.tsx';
import { HandOver } from '../control/HandOver.tsx';
import { RoleScreen } from '../control/RoleScreen.tsx';
import { AddKey } from '../identities/AddKey.tsx';
import { AddService } from '../identities/AddService.tsx';
import { DraftScreen } from '../identities/DraftScreen.tsx';
import { HistoryScreen } from '../identities/HistoryScreen.tsx';
import { HostingScreen } from '../identities/HostingScreen.tsx';
import { IdentityScreen } from '../identities/IdentityScreen.tsx';
import { KeyScreen } from '../identities/KeyScreen.tsx';
import { ManageScreen } from '../identities/ManageScreen.tsx';
import { NamesScreen } from '../identities/NamesScreen.tsx';
import { IssuedScreen } from '../issuing/IssuedScreen.tsx';
import { IssueScreen } from '../issuing/IssueScreen.tsx';
import { RegisterScreen } from '../issuing/RegisterScreen.tsx';
import { WebsitesScreen } from '../issuing/WebsitesScreen.tsx';
import { callQuietly } from '../state/client.ts';
import { useQuery } from '../state/use-query.ts';

/** Paints from the cache at once, and asks the ledger behind it. Paths here are relative. */
export function IdentityRoutes({ id }: { id: string }): ReactNode {
  const query = useQuery('identities.detail', { id });
  useEffect(() => callQuietly('identities.refresh', { id }), [id]);

  const identity = query.data;
  if (!identity) {
    return (
      <Screen title="Identity" back="~/identities">
        <Loaded query={query} />
      </Screen>
    );
  }

  return (
    <Switch>
      <Route path="/add-key">{() => <AddKey identity={identity} />}</Route>
      <Route path="/keys/:index">
        {({ index }) => <KeyScreen key={index} identity={identity} index={Number(index)} />}
      </Route>
      <Route path="/add-service">{() => <AddService identity={identity} />}</Route>
      <Route path="/names">{() => <NamesScreen identity={identity} />}</Route>
      <Route path="/changes">{() => <DraftScreen identity={identity} />}</Route>
      <Route path="/control">{() => <ControlScreen identity={identity} />}</Route>
      <Route path="/control/edit">{() => <ControlEditor identity={identity} />}</Route>
      <Route path="/control/hand-over">{() => <HandOver identity={identity} />}</Route>
      <Route path="/control/stateController">
        {() => <RoleScreen identity={identity} role="stateController" />}
      </Route>
      <Route path="/control/governor">
        {() => <RoleScreen identity={identity} role="governor" />}
      </Route>
      <Route path="/hosting">{() => <HostingScreen identity={identity} />}</Route>
      <Route path="/issue">{() => <IssueScreen identity={identity} />}</Route>
      <Route path="/issued">{() => <RegisterScreen identity={identity} />}</Route>
      <Route path="/issued/:id">
        {(issued) => <IssuedScreen identity={identity} id={issued.id} />}
      </Route>
      <Route path="/websites">{() => <WebsitesScreen identity={identity} />}</Route>
      <Route path="/history">{() => <HistoryScreen identity={identity} />}</Route>
      <Route path="/manage">{() => <ManageScreen identity={identity} />}</Route>
      <Route>{() => <IdentityScreen identity={identity} />}</Route>
    </Switch>
  );
}
