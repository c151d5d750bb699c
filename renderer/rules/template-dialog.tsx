import {
  Box,
  Button,
  ButtonBase,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
  Typography,
} from '@mui/material';
import type { Campaign } from './campaign-queries';
import { SECTIONS, templatesFor, type Template } from './templates';

interface TemplateDialogProps {
  readonly campaign: Campaign;
  readonly onChoose: (template: Template) => void;
  readonly onClose: () => void;
}

export function TemplateDialog({ campaign, onChoose, onClose }: TemplateDialogProps) {
  const templates = templatesFor(campaign);

  return (
    <Dialog open fullWidth maxWidth="lg" onClose={onClose}>
      <DialogTitle>What kind of rule?</DialogTitle>
      <DialogContent
        sx={{ display: 'grid', gridTemplateColumns: 'repeat(4, 1fr)', gap: 2, pb: 0.5 }}
      >
        {SECTIONS.map((section) => (
          <Stack key={section} role="group" aria-label={section} sx={{ gap: 1 }}>
            <Typography variant="h3" sx={{ color: 'text.secondary' }}>
              {section}
            </Typography>
            {templates
              .filter((template) => template.section === section)
              .map((template) => (
                <TemplateCard key={template.example} template={template} onChoose={onChoose} />
              ))}
          </Stack>
        ))}
      </DialogContent>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
      </DialogActions>
    </Dialog>
  );
}

function TemplateCard({
  template,
  onChoose,
}: { template: Template } & Pick<TemplateDialogProps, 'onChoose'>) {
  const { draft, example, lacks } = template;
  return (
    <ButtonBase
      disabled={lacks !== undefined}
      onClick={() => onChoose(template)}
      sx={{
        flexDirection: 'column',
        alignItems: 'start',
        justifyContent: 'start',
        gap: 0.25,
        minHeight: 74,
        px: 1.5,
        py: 0.75,
        textAlign: 'left',
        border: 1,
        borderColor: 'divider',
        borderRadius: 1,
        '&:hover': { borderColor: 'primary.main', bgcolor: 'action.hover' },
        '&:disabled': { borderStyle: 'dashed', color: 'text.secondary' },
      }}
    >
      <Box component="span" sx={{ typography: 'h3' }}>
        {draft.name || 'Any other limit'}
      </Box>
      <Box component="span" sx={{ typography: 'body2', color: 'text.secondary' }}>
        {lacks ? `${lacks}, which this campaign lacks.` : example}
      </Box>
    </ButtonBase>
  );
}
