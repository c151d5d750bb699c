// What the grid's pricer shares among the threads of its team. A part is a fixed range of clients.
import { Team } from '../../branch-and-price/team';
import { PASSES } from '../tuning';
import { bindKernel } from './pass-kernel';
import { blocksFor } from './pass-layout';
import { copyClients, type EmptyProblem } from './problem';

export const GRID_TASKS = {
  copyGrid: (problem: EmptyProblem) => (part: number) => {
    const startOf = (each: number) =>
      Math.floor((problem.clients * each) / problem.layout.blockCount);
    copyClients(problem, startOf(part), startOf(part + 1));
  },
  passOverGrid: ({ memory, layout }: Pick<EmptyProblem, 'memory' | 'layout'>) =>
    bindKernel(memory, layout),
};

export type GridTeam = Team<typeof GRID_TASKS>;

export function teamFor({ clients, layout }: EmptyProblem, threads: number): GridTeam {
  const isWorthIt = clients * layout.width >= PASSES.leastCellsForHelpers;
  return new Team(GRID_TASKS, isWorthIt ? Math.min(threads, layout.blockCount) : 1);
}

/** Passes over the first `clients` clients, and writes the total of the parts into `sums`. */
export type SharedPass = (clients: number, sums: Float64Array) => void;

export function sharePass({ memory, layout }: EmptyProblem, team: GridTeam): SharedPass {
  const run = team.prepare('passOverGrid', { memory, layout });
  return (clients, sums) => {
    const parts = blocksFor(clients, layout.width);
    run(parts, clients);
    const doubles = new Float64Array(memory.buffer);
    sums.fill(0);
    for (let part = 0; part < parts; part++) {
      const start = layout.blocks + part * layout.blockSize;
      for (let index = 0; index < sums.length; index++) sums[index] += doubles[start + index];
    }
  };
}
