import MoreHorizRounded from '@mui/icons-material/MoreHorizRounded';
import { IconButton, Menu, MenuItem, Tooltip } from '@mui/material';
import { useState } from 'react';

export interface MenuAction {
  readonly label: string;
  readonly run: () => void;
}

/** The rarer actions on something, behind three dots. */
export function MenuButton({ label, actions }: { label: string; actions: MenuAction[] }) {
  const [anchor, setAnchor] = useState<HTMLElement | null>(null);
  const choose = (action: MenuAction) => {
    setAnchor(null);
    action.run();
  };
  return (
    <>
      <Tooltip title={label}>
        <IconButton aria-haspopup="menu" onClick={(event) => setAnchor(event.currentTarget)}>
          <MoreHorizRounded />
        </IconButton>
      </Tooltip>
      <Menu anchorEl={anchor} open={anchor !== null} onClose={() => setAnchor(null)}>
        {actions.map((action) => (
          <MenuItem key={action.label} onClick={() => choose(action)}>
            {action.label}
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}
