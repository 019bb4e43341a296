import { onlineManager, QueryObserver } from '@tanstack/react-query';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { EVERYTHING } from '../../messages/ui-queries.ts';
import { forgetAnswers, queryClient, refetchAffected } from './query-cache.ts';

afterEach(() => queryClient.clear());

/** A query on show. By default its answer is how often it has been asked. */
function show(method, answer = (times) => times) {
  let times = 0;
  const queryFn = async () => answer(++times);
  const observer = new QueryObserver(queryClient, { queryKey: [method], queryFn });
  const hide = observer.subscribe(() => undefined);
  onTestFinished(hide);
  return { hide, data: () => observer.getCurrentResult().data };
}

const answered = () => vi.waitFor(() => expect(queryClient.isFetching()).toBe(0));
const cached = () => queryClient.getQueriesData({}).map(([[method]]) => method);

test('a change has only the queries that read it asked again', async () => {
  const shown = ['notices.list', 'sites.list', 'writes.quote'].map((method) => show(method));
  await answered();
  await refetchAffected(['notices']);
  expect(shown.map(({ data }) => data())).toEqual([2, 1, 1]);
  await refetchAffected([EVERYTHING]);
  expect(shown.map(({ data }) => data())).toEqual([3, 2, 1]);
});

test('a first answer that a change overtakes is not kept', async () => {
  let arrive;
  const slow = new Promise((resolve) => (arrive = resolve));
  const notices = show('notices.list', (times) => (times === 1 ? slow : 'after'));
  const refetching = refetchAffected(['notices']);
  setTimeout(() => arrive('before'));
  await Promise.all([refetching, slow]);
  await answered();
  expect(notices.data()).toBe('after');
});

test('an answer goes when its screen does', async () => {
  const sites = show('sites.list');
  await answered();
  sites.hide();
  await vi.waitFor(() => expect(cached()).toEqual([]));
});

test('a lock drops every answer from the vault, on show or not', async () => {
  for (const method of ['credentials.detail', 'approvals.review', 'approvals.origin']) show(method);
  await answered();
  forgetAnswers();
  expect(cached()).toEqual(['approvals.origin']);
});

test('the worker is asked while the browser is offline', async () => {
  onlineManager.setOnline(false);
  onTestFinished(() => onlineManager.setOnline(true));
  const sites = show('sites.list');
  await vi.waitFor(() => expect(sites.data()).toBe(1));
});
