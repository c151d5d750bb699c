import ErrorOutlineRounded from '@mui/icons-material/ErrorOutlineRounded';
import { Box, Button, CircularProgress, Stack, Typography } from '@mui/material';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';

const CENTRED = { flex: 1, alignItems: 'center', justifyContent: 'center', p: 4, gap: 1 };

interface EmptyStateProps {
  readonly icon: ReactNode;
  readonly title: string;
  readonly children?: ReactNode;
  readonly actions?: ReactNode;
}

export function EmptyState({ icon, title, children, actions }: EmptyStateProps) {
  return (
    <Stack sx={{ ...CENTRED, textAlign: 'center' }}>
      <Box
        sx={{
          display: 'flex',
          p: 1.5,
          mb: 1,
          borderRadius: '50%',
          bgcolor: 'action.selected',
          color: 'primary.main',
        }}
      >
        {icon}
      </Box>
      <Typography variant="h2">{title}</Typography>
      <Typography
        component="div"
        sx={{ maxWidth: 560, color: 'text.secondary', overflowWrap: 'anywhere' }}
      >
        {children}
      </Typography>
      <Stack direction="row" sx={{ gap: 1, mt: 1.5 }}>
        {actions}
      </Stack>
    </Stack>
  );
}

export function LoadingState({ label = 'Loading…' }: { label?: string }) {
  return (
    <Stack role="status" sx={{ ...CENTRED, gap: 2 }}>
      <CircularProgress size={28} aria-label={label} />
      <Typography sx={{ color: 'text.secondary' }}>{label}</Typography>
    </Stack>
  );
}

interface ErrorStateProps {
  readonly error: Error;
  readonly title?: string;
  readonly onRetry?: () => void;
  /** Ways out, beside trying again. */
  readonly actions?: ReactNode;
}

export function ErrorState({
  error,
  title = 'This cannot be shown',
  onRetry,
  actions,
}: ErrorStateProps) {
  const retry = onRetry && (
    <Button variant="outlined" onClick={onRetry}>
      Try again
    </Button>
  );
  return (
    <EmptyState
      icon={<ErrorOutlineRounded color="error" />}
      title={title}
      actions={
        <>
          {actions}
          {retry}
        </>
      }
    >
      <span role="alert">{error.message}</span>
    </EmptyState>
  );
}

interface LoadedProps<Data> {
  readonly query: UseQueryResult<Data>;
  readonly label?: string;
  readonly errorTitle?: string;
  /** Ways out of an error, beside trying again. */
  readonly errorActions?: ReactNode;
  readonly children: (data: Data) => ReactNode;
}

/** Shows a query's answer, or that it is loading, or why it failed. */
export function Loaded<Data>({
  query,
  label,
  errorTitle,
  errorActions,
  children,
}: LoadedProps<Data>) {
  if (query.isPending) return <LoadingState label={label} />;
  if (!query.isError) return children(query.data);
  return (
    <ErrorState
      error={query.error}
      title={errorTitle}
      actions={errorActions}
      onRetry={() => void query.refetch()}
    />
  );
}
