/** A command for each analysis that declares one. */
import type { Command } from 'commander';
import type { Given } from '../../src-shared/analyses/analysis.ts';
import type { Flag } from '../../src-shared/analyses/flags.ts';
import { claimLines, isAnswered, printedClaim, statusOf } from '../../src-shared/analyses/printed.ts';
import { ANALYSES, ANALYSIS_NAMES, type AnalysisName, type ClaimOf } from '../../src-shared/analyses/table.ts';
import { printValues } from '../../src-shared/answers/family.ts';
import type { Verification } from '../../src-shared/answers/verification.ts';
import type { Protocol } from '../../src-shared/protocol/protocol.ts';
import { ask, readProblem } from '../jobs/analysis.ts';
import { unseal } from '../jobs/sealed.ts';
import type { Asked, Extra } from './extras.ts';
import { EXPECT_EXTRA, MEND_EXTRA, SCALE_EXTRA, SIMULATE_EXTRA, SPEED_EXTRA, VERIFY_EXTRA } from './extras.ts';
import { PLOT_FLAG, requirePlotFile, writePlots } from './plots.ts';
import { aboutFile, readSource, warnOfReading } from './reading.ts';
import { answer, EXIT, withCommonOptions, withFlags, withProgress, type CommonOptions } from './terminal.ts';

const EXTRAS: { readonly [N in AnalysisName]?: Extra<N> } = {
  verify: VERIFY_EXTRA,
  mend: MEND_EXTRA,
  speed: SPEED_EXTRA,
  simulate: SIMULATE_EXTRA,
  scale: SCALE_EXTRA,
  expect: EXPECT_EXTRA,
};

async function run<N extends AnalysisName>(analysis: N, file: string, options: CommonOptions & Given): Promise<void> {
  const extra: Extra<N> | undefined = EXTRAS[analysis];
  extra?.before?.(options);
  requirePlotFile(options.plot);
  const source = await readSource(file, options);
  const request = ANALYSES[analysis].command!.request(options);
  let posed: Asked<N>['posed'];
  const claim: ClaimOf<N> = await aboutFile(file, () =>
    withProgress(options, (job) =>
      ask({ ...source, analysis, request }, job, (known) => warnOfReading(file, (posed = known))),
    ),
  );
  // A family's counterexample is a run of the instance that fails, so all that follows is about that one.
  const failing = analysis === 'verify' ? (claim.answer as Verification | undefined) : undefined;
  if (posed && failing?.parameters) {
    const parameters = printValues({ ...failing.family?.others, ...failing.parameters });
    const instance = { ...source, overrides: { ...source.overrides, parameters } };
    posed = { ...posed, problem: (await readProblem(instance, { megabytes: options.memory })).problem };
  }
  const finished = await extra?.after?.({ claim, posed, source, options });
  if (typeof options.plot === 'string')
    await writePlots(options.plot, isAnswered(claim) ? ANALYSES[analysis].plots!(claim) : []);
  const shown = finished?.claim ?? claim;
  let unsealed: Protocol | undefined;
  const protocol = (): Protocol => (unsealed ??= unseal(posed!.problem).protocol);
  answer(
    options,
    printedClaim(analysis, shown),
    () => finished?.lines ?? claimLines(analysis, shown, protocol, options),
    EXIT[statusOf(analysis, shown)],
  );
}

export function addAnalyses(program: Command): void {
  for (const name of ANALYSIS_NAMES) {
    const declared = ANALYSES[name].command;
    if (!declared) continue;
    const { argument, description } = declared;
    const flags: readonly Flag[] = [
      ...declared.flags,
      ...(EXTRAS[name]?.flags ?? []),
      ...(ANALYSES[name].plots ? [PLOT_FLAG] : []),
    ];
    const command = program.command(`${name} <file>${argument ? ` ${argument}` : ''}`).description(description);
    withCommonOptions(withFlags(command, flags)).action(() => {
      const [file, value] = command.args;
      // An analysis that stands in has defaults of its own.
      const typed = Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) !== 'default');
      const [analysis, options] = EXTRAS[name]?.instead?.(Object.fromEntries(typed)) ?? [name, command.opts()];
      return run(analysis, file, { ...options, ...(argument && { [argument.slice(1, -1)]: value }) });
    });
  }
}
