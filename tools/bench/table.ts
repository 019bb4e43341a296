export interface Table {
  title: string;
  columns: string[];
  rows: (string | number)[][];
}

/** As Markdown, so that it can go into the docs as it is. */
export function printTable({ title, columns, rows }: Table): void {
  const lines = [columns, ...rows].map((row) => row.map((cell) => cell.toLocaleString('en-US')));
  const widths = columns.map((_, at) => Math.max(...lines.map((line) => line[at]?.length ?? 0)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );

  console.log(`\n${title}\n`);
  for (const line of lines) {
    console.log(`| ${line.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(' | ')} |`);
  }
}

export function verdict(target: string, met: boolean): string {
  return `${target}: ${met ? 'met' : 'MISSED'}`;
}
