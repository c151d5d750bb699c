import { Alert, type SxProps } from '@mui/material';
import { api } from '../api/client';
import { useApi } from '../api/queries';

/** What went wrong with the stored data, until the user has read it. */
export function NoticeBanner({ sx }: { sx?: SxProps }) {
  const { data: notices = [] } = useApi(api.app.notices, undefined);
  if (notices.length === 0) return null;
  return (
    <Alert
      severity="warning"
      onClose={() => void api.app.dismissNotices()}
      slotProps={{ message: { tabIndex: 0, sx: { maxHeight: 120 } } }}
      sx={sx}
    >
      {notices.map((notice) => (
        <div key={notice}>{notice}</div>
      ))}
    </Alert>
  );
}
