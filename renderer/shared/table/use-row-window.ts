import { useLayoutEffect, useRef, useState } from 'react';
import { useRemembered } from '../store';
import { HEAD_HEIGHT, ROW_HEIGHT } from './styles';

/** Drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 8;

/** Which rows of a long table are in view. Only those are drawn. `memoryKey` keeps the place. */
export function useRowWindow(rowCount: number, memoryKey: string) {
  const scroller = useRef<HTMLDivElement>(null);
  const [topRow, setTopRow] = useRemembered(memoryKey, 0);
  const [firstTopRow] = useState(topRow);
  const [pageSize, setPageSize] = useState(20);

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const measure = () => {
      setTopRow(Math.floor(element.scrollTop / ROW_HEIGHT));
      setPageSize(Math.ceil(element.clientHeight / ROW_HEIGHT));
    };
    element.scrollTo({ top: firstTopRow * ROW_HEIGHT });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure);
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [firstTopRow, setTopRow]);

  const reveal = (row: number) => {
    const element = scroller.current;
    if (!element) return;
    const lowest = (row + 1) * ROW_HEIGHT + HEAD_HEIGHT - element.clientHeight;
    element.scrollTo({ top: Math.min(row * ROW_HEIGHT, Math.max(element.scrollTop, lowest)) });
  };

  const end = Math.min(rowCount, topRow + pageSize + SPARE_ROWS);
  const start = Math.max(0, end - pageSize - 2 * SPARE_ROWS);
  return { scroller, start, end, pageSize, reveal };
}
