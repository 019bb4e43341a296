import type { ReactNode } from 'react';
import type { TimestampReport } from '../../../src/wallet/timestamps/timestamps.ts';
import { Verdict } from '../components/feedback.tsx';
import { Fact, Facts } from '../components/rows.tsx';
import { Identifier, Quoted, RawData } from '../components/text.tsx';
import { formatTime } from '../components/time.ts';

/** What the ledger says about a receipt. */
export function TimestampView({ report }: { report: TimestampReport }): ReactNode {
  return (
    <>
      <Verdict verdict={report.verdict}>
        {report.verdict === 'valid' ? (
          `What the receipt holds existed on ${formatTime(report.time)}. This says when, and not that it is true.`
        ) : (
          <Quoted>{report.reason}</Quoted>
        )}
      </Verdict>
      <Facts>
        <Fact label="Network">
          <Quoted>{report.network}</Quoted>
        </Fact>
        <Fact label="Block">
          <Identifier value={report.blockId} noun="block" />
        </Fact>
      </Facts>
      <RawData label="What the receipt holds" value={report.content} />
    </>
  );
}
