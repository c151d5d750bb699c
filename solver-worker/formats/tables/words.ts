/** The words of a header or name in lower case, without accents: "unitCost_2 (€)" has unit, cost, 2. */
export function wordsOf(text: string): string[] {
  return (
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/\p{L}+|\p{N}+/gu) ?? []
  );
}

/** Equal for texts that differ only in case, accents, spacing and punctuation. */
export const keyOf = (text: string) => wordsOf(text).join('');
