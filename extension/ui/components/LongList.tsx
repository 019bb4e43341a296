import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useEffect, useState } from 'react';

interface VirtualListProps {
  className: 'rows' | 'cards' | 'panels' | 'timeline';
  label: string;
  count: number;
  /** A guess at an item's height in pixels. Each is measured once it is shown. */
  estimate: number;
  /** Tells which item is the first to be drawn, for a list whose data is fetched in stretches. */
  onFirst?: (index: number) => void;
  children: (index: number) => ReactNode;
}

/** Drawn beyond each edge, so that the Tab key always has a next item to go to. */
const OVERSCAN = 6;

/** Draws only the items that are in or near view. It scrolls with the screen that it is on. */
export function VirtualList(props: VirtualListProps): ReactNode {
  const { className, label, count, estimate, onFirst, children } = props;
  const [list, setList] = useState<HTMLElement | null>(null);
  const scrollMargin = list?.offsetTop ?? 0;

  // eslint-disable-next-line react-hooks/incompatible-library -- only matters to the React Compiler
  const virtualizer = useVirtualizer({
    count,
    scrollMargin,
    overscan: OVERSCAN,
    estimateSize: () => estimate,
    getScrollElement: () => list?.closest('.screen-body') ?? null,
  });

  const items = virtualizer.getVirtualItems();
  const first = items[0]?.index;
  useEffect(() => {
    if (first !== undefined) onFirst?.(first);
  }, [first, onFirst]);

  const paddingTop = (items[0]?.start ?? scrollMargin) - scrollMargin;
  const drawnTo = (items.at(-1)?.end ?? scrollMargin) - scrollMargin;
  const paddingBottom = virtualizer.getTotalSize() - drawnTo;

  return (
    <ul
      ref={setList}
      className={className}
      aria-label={label}
      style={{ paddingTop, paddingBottom }}
    >
      {items.map(({ index }) => (
        <li
          key={index}
          ref={virtualizer.measureElement}
          data-index={index}
          aria-posinset={index + 1}
          aria-setsize={count}
        >
          {children(index)}
        </li>
      ))}
    </ul>
  );
}

interface LongListProps<Item> extends Partial<Pick<VirtualListProps, 'className' | 'estimate'>> {
  label: string;
  items: Item[];
  children: (item: Item, index: number) => ReactNode;
}

const ROW_HEIGHT = 60;

/** A `VirtualList` whose items are all at hand. By default it draws them as `RowContent`s. */
export function LongList<Item>({ items, children, ...list }: LongListProps<Item>): ReactNode {
  return (
    <VirtualList className="rows" estimate={ROW_HEIGHT} {...list} count={items.length}>
      {(index) => items[index] && children(items[index], index)}
    </VirtualList>
  );
}
