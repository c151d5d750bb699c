import { Box, Typography } from '@mui/material';
import type { Answer, api } from '../api/client';
import { countOf, formatCount } from '../shared/format';

export const WHO_MUST_NOT = 'Who must not be contacted?';

/** How many clients of a campaign have opted out, and by which list or column. */
export function OptOutSummary({ clients, sources }: Answer<typeof api.optOuts.summary>) {
  if (clients === 0) {
    return (
      <Typography>
        <b>Nobody.</b> No list or column keeps any client of this campaign from being contacted.
      </Typography>
    );
  }
  const adding = sources.filter((source) => source.clients > 0);
  const idle = sources.length - adding.length;
  return (
    <>
      {' '}
      <Typography>
        {' '}
        <b>{countOf(clients, 'client')}</b> {clients === 1 ? 'has' : 'have'} opted out.
      </Typography>
      <Box
        component="ul"
        aria-label="Opt-outs by source"
        sx={{
          m: 0,
          mt: 0.5,
          pl: 2.5,
          typography: 'body2',
          color: 'text.secondary',
          overflowWrap: 'anywhere',
        }}
      >
        {adding.map((source, at) => (
          <li key={at}>
            {source.name}: {formatCount(source.clients)}
          </li>
        ))}
        {idle > 0 && <li>{countOf(idle, 'more list')}: nobody else</li>}
      </Box>
    </>
  );
}
