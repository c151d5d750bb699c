import { api } from '../api/client';
import { useApi, useCommand } from '../api/queries';
import { ProjectContext, usePlace } from '../shared/navigation';
import { GenerateDialog } from './generate/generate-dialog';
import { ImportDialog } from './import/import-dialog';
import { ModelDialog } from './model-dialog';
import { askToGenerate, saveTemplate, toolRequest } from './open-tool';
import { PairsDialog } from './pairs-dialog';

const INSTANCE_TOOLS = { import: ImportDialog, pairs: PairsDialog, model: ModelDialog };

const close = () => toolRequest.set(null);

/** Shows the dialog that was asked for. Generating and the template need no project. */
export function ToolsHost() {
  const wanted = toolRequest.useValue();
  const place = usePlace();
  const { data: projects = [] } = useApi(api.projects.list, undefined);
  useCommand('generate', askToGenerate);
  useCommand('save-template', saveTemplate);

  if (!wanted) return null;
  const projectWith = (projectId?: string) => projects.find(({ id }) => id === projectId);
  if (wanted.tool === 'generate') {
    const project = projectWith(place?.projectId);
    return <GenerateDialog project={project?.missing ? undefined : project} onClose={close} />;
  }
  const { tool, ...instance } = wanted;
  const project = projectWith(instance.projectId);
  const Tool = INSTANCE_TOOLS[tool];
  if (!project) return null;
  return (
    <ProjectContext value={project}>
      <Tool instance={instance} onClose={close} />
    </ProjectContext>
  );
}
