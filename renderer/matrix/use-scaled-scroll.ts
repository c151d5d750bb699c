import { useEffect, useEffectEvent, useLayoutEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { clamp, HEADER_HEIGHT, scrollRange } from './geometry';

/** The browser rounds a scroll position to the display's pixels. */
const ROUNDING = 1;

/**
 * Scrolls more rows than an element can be tall. `offset` is the true distance from the first row.
 * The scroll bar follows it to scale, while the wheel and the keyboard move it pixel for pixel.
 */
export function useScaledScroll(scroller: HTMLElement | null, rowCount: number) {
  const [size, setSize] = useState({ width: 0, height: 0 });
  const [wantedOffset, setOffset] = useState(0);
  const [scrollLeft, setScrollLeft] = useState(0);
  const bodyHeight = Math.max(0, size.height - HEADER_HEIGHT);
  const { maxOffset, maxScroll } = scrollRange(rowCount, bodyHeight);
  const offset = Math.min(wantedOffset, maxOffset);
  const scale = maxScroll > 0 ? maxOffset / maxScroll : 1;

  const scrollTo = (target: number) => {
    const next = clamp(target, 0, maxOffset);
    setOffset(next);
    scroller?.scrollTo({ top: next / scale });
  };

  const onScroll = useEffectEvent(({ scrollTop, scrollLeft }: HTMLElement) => {
    setScrollLeft(scrollLeft);
    const atBar = scrollTop > maxScroll - ROUNDING ? maxOffset : scrollTop * scale;
    // The echo of `scrollTo` must not round the offset to the bar's coarser steps.
    const isEcho = (current: number) =>
      scale > 1 && Math.abs(current / scale - scrollTop) <= ROUNDING;
    setOffset((current) => (isEcho(current) ? current : atBar));
  });

  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (scale === 1 || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    scroller?.scrollBy({ left: event.deltaX });
    // Several turns of the wheel may come before the next frame.
    flushSync(() => scrollTo(offset + event.deltaY));
  });

  useLayoutEffect(() => {
    if (!scroller) return undefined;
    const observer = new ResizeObserver(() =>
      setSize({ width: scroller.clientWidth, height: scroller.clientHeight }),
    );
    observer.observe(scroller);
    return () => observer.disconnect();
  }, [scroller]);

  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    scroller?.addEventListener('scroll', () => onScroll(scroller), { signal });
    scroller?.addEventListener('wheel', (event) => onWheel(event), { signal, passive: false });
    return () => listening.abort();
  }, [scroller]);

  return { ...size, bodyHeight, offset, scrollLeft, maxScroll, scrollTo };
}
