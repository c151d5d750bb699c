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
import type { RuleDraft } from './rule-draft';
import { templatesFor, type Template } from './templates';

interface TemplateDialogProps {
  readonly campaign: Campaign;
  readonly onChoose: (draft: RuleDraft) => void;
  readonly onClose: () => void;
}

export function TemplateDialog({ campaign, onChoose, onClose }: TemplateDialogProps) {
  const templates = templatesFor(campaign);
  const sections = [...new Set(templates.map(({ section }) => section))];
  return (
    <Dialog open fullWidth maxWidth="md" onClose={onClose}>
      <DialogTitle>What kind of rule?</DialogTitle>
      <DialogContent
        sx={{ display: 'grid', gridTemplateColumns: 'repeat(3, 1fr)', gap: 2, pb: 0.5 }}
      >
        {sections.map((section) => (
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
  template: { draft, example, lacks },
  onChoose,
}: { template: Template } & Pick<TemplateDialogProps, 'onChoose'>) {
  return (
    <ButtonBase
      disabled={lacks !== undefined}
      onClick={() => onChoose(draft)}
      sx={{
        flexDirection: 'column',
        alignItems: 'start',
        justifyContent: 'start',
        gap: 0.25,
        minHeight: 82,
        px: 1.5,
        py: 1.25,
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
