import type { Command } from 'commander';
import { DEFINITIONS, EXPOSURE_CAVEAT } from '../../shared/results/definitions.ts';
import { EXPOSURE_LIMITS, type Limit, limitDensity, limitText } from '../../shared/results/exposure.ts';
import type { Exposure } from '../../shared/results/results.ts';
import type { Scene } from '../../shared/scene/scene.ts';
import { formatFrequency, unitSymbol } from '../../shared/text/quantities.ts';
import { oneLine, rounded } from '../../shared/text/wording.ts';
import { metresPerUnit } from '../../shared/units.ts';
import type { Solution } from '../pool/engine-api.ts';
import { commandOnScene, dutyOption, examples, from, limitOption, type CommonOptions } from './options.ts';
import { aligned, figure } from './output.ts';
import { runCommand } from './run.ts';

interface ExposureOptions extends CommonOptions {
  limit: Limit;
  duty?: number;
}

function reachFacts({ reach, unbounded }: Exposure, scene: Scene): string[][] {
  if (!reach) return [['Reach', unbounded ? 'unbounded' : 'none']];
  const { distance, position } = reach;
  const unit = unitSymbol(scene.units);
  const metres = scene.units === 'm' ? '' : ` (${figure(distance * metresPerUnit(scene))} m)`;
  // The tip is blunt, so across it a ten-thousandth of the distance is noise.
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(distance || 1)));
  const coordinates = position.map((part) => String(Number(part.toFixed(decimals)) + 0));
  return [
    ['Reach', `${figure(distance)} ${unit}${metres}`],
    ['At x, y, z', `${coordinates.join(', ')} ${unit}`],
  ];
}

function summary({ scene, result }: Solution, limit: Limit, exposure: Exposure): string {
  const averaging = typeof limit === 'number' ? '' : `, over any ${EXPOSURE_LIMITS[limit].minutes} minutes`;
  const facts = [
    ...(scene.name ? [['Scene', oneLine(scene.name)]] : []),
    ['Frequency', formatFrequency(scene.frequency)],
    ...(scene.feeds.length > 0 ? [['Accepted power', `${figure(result.acceptedPower)} W`]] : []),
    ...(result.hornPower === undefined ? [] : [['Power of the horns', `${figure(result.hornPower)} W`]]),
    ['Duty cycle', `${rounded(100 * exposure.duty)} %${averaging}`],
    ['Limit', limitText(limit, scene.frequency)],
    ...reachFacts(exposure, scene),
  ];
  const key = Object.entries({ Reach: DEFINITIONS.reach, Density: DEFINITIONS.density });
  return [aligned(facts, [0, 1]), exposure.note ?? [], `${aligned(key, [0, 1])}\n${EXPOSURE_CAVEAT}`]
    .flat()
    .join('\n\n');
}

export const exposureCommand = (): Command =>
  commandOnScene('exposure', 'how far a limit on the power density reaches')
    .addOption(limitOption('the limit').makeOptionMandatory())
    .addOption(dutyOption())
    .addHelpText(
      'after',
      `\nThe scene’s power sets the level, as in "power: 47 dBm".\n${EXPOSURE_CAVEAT}\n` +
        examples('exposure antenna.yaml --limit fcc-public --duty 50%', 'exposure cassegrain --limit 0.1'),
    )
    .action((argument: string, options: ExposureOptions) =>
      runCommand(argument, options, async ({ engine, scene, solve, work }) => {
        from('--limit', () => limitDensity(options.limit, scene.frequency));
        const solution = await solve();
        const exposure = await engine.exposure(solution, options, work);
        return {
          json: { ...exposure, units: scene.units, caveat: EXPOSURE_CAVEAT },
          text: () => summary(solution, options.limit, exposure),
        };
      }),
    );
