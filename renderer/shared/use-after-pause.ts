import { useEffect, useState } from 'react';

const PAUSE_MS = 300;

/** A value once it has stopped changing, for work that is too slow to follow each keystroke. */
export function useAfterPause<Value>(value: Value) {
  const text = JSON.stringify(value);
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return { value: JSON.parse(settled) as Value, isCurrent: settled === text };
}
