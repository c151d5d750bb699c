/** A colour of the palette, such as `primary-main`, as CSS that follows the theme. */
export const colour = (name: string) => `var(--mui-palette-${name})`;
