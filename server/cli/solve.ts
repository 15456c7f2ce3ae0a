import type { Command } from 'commander';
import { REFERENCE_IMPEDANCE, standingWaveRatio } from '../../shared/results/network.ts';
import { formatFrequency } from '../../shared/text/quantities.ts';
import type { Radiation, SolveResult } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { levelOf } from '../../shared/results/tables.ts';
import { counted, oneLine } from '../../shared/text/wording.ts';
import { radiationInReach } from '../pool/radiation-in-reach.ts';
import { commandOnScene, examples, type CommonOptions } from './options.ts';
import { aligned, figure, fixed, polar, rectangular } from './output.ts';
import { notePattern } from './progress.ts';
import { runCommand } from './run.ts';

function radiationFacts({ radiatedPower, peak }: Radiation): string[][] {
  const [level, unit] = peak.gainDbi === undefined ? ['Peak RCS', 'dBsm'] : ['Peak gain', 'dBi'];
  return [
    ['Radiated power', `${figure(radiatedPower)} W`],
    [level, `${fixed(levelOf(peak), 2)} ${unit} at θ = ${fixed(peak.theta, 1)}°, φ = ${fixed(peak.phi, 1)}°`],
  ];
}

function summary(scene: Scene, result: SolveResult, radiation: Radiation | null): string {
  const facts = [
    ...(scene.name ? [['Scene', oneLine(scene.name)]] : []),
    ['Frequency', formatFrequency(scene.frequency)],
    ['Solver', `${scene.solver.method}, ${scene.solver.accuracy}, ${counted(result.unknowns)} unknowns`],
    ...(scene.feeds.length > 0 ? [['Accepted power', `${figure(result.acceptedPower)} W`]] : []),
    ...(result.hornPower === undefined ? [] : [['Power of the horns', `${figure(result.hornPower)} W`]]),
    ...(radiation ? radiationFacts(radiation) : [['Pattern', 'out of reach']]),
  ];
  const feeds = result.feeds.map(({ impedance, voltage, current }, i) => [
    `feeds[${i}]`,
    scene.feeds[i].voltage === 0 ? 'shorted' : rectangular(impedance),
    fixed(standingWaveRatio(impedance), 2),
    ...[voltage, current].map(polar),
  ]);
  const header = ['', 'Impedance (Ω)', `VSWR (${REFERENCE_IMPEDANCE} Ω)`, 'Peak voltage (V)', 'Peak current (A)'];
  return [aligned(facts, [0, 1]), ...(feeds.length > 0 ? [aligned([header, ...feeds], [0])] : [])].join('\n\n');
}

export const solveCommand = (): Command =>
  commandOnScene('solve', 'impedance, power and peak gain')
    .addHelpText('after', examples('solve paper', 'solve cassegrain', 'solve antenna.yaml --accuracy fine --json'))
    .action((argument: string, options: CommonOptions) =>
      runCommand(argument, options, async ({ engine, scene, solve, progress, work, addWarnings }) => {
        const solution = await solve();
        notePattern(progress, engine.estimateRadiation(scene));
        const { radiation, warnings } = await radiationInReach(engine, solution, work);
        addWarnings(warnings);
        return {
          json: { ...solution.result, ...(radiation ?? { radiatedPower: null, peak: null }) },
          text: () => summary(scene, solution.result, radiation),
        };
      }),
    );
