const inEnglish = (count: number) => count.toLocaleString('en');

/** "1 offer", "1,432 offers". `show` writes the number in the reader's regional format. */
export const counted = (count: number, noun: string, show = inEnglish) =>
  `${show(count)} ${noun}${count === 1 ? '' : 's'}`;
