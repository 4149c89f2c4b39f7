/** The engines, through the command line. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Budget } from '../../src-main/engine/model/budget.ts';
import { StateSpace } from '../../src-main/engine/explicit/space.ts';
import { initialMarking, reachableNet } from '../../src-main/engine/model/net.ts';
import { seededRandom } from '../../src-shared/basics/random.ts';
import { dunlin, example, scratchFile } from '../support/processes.ts';
import { exampleProtocol } from '../support/protocols.ts';
import { installed, measure, report, smallProcess, timeDunlin, timeRefuting, within } from './measure.ts';

const subject = (name, parameters) => [example(name), ...(parameters ? ['--param', parameters] : [])];
const title = (name, parameters) => `\`${name}\`${parameters ? ` ${parameters}` : ''}`;

async function shuffled(name, parameters) {
  const protocol = (await dunlin('convert', ...subject(name, parameters), '--to', 'json')).json;
  const random = seededRandom(1);
  const keys = new Map(protocol.states.map((state) => [state, random()]));
  protocol.states.sort((a, b) => keys.get(a) - keys.get(b));
  return scratchFile('shuffled.json', JSON.stringify(protocol));
}

function allInputs(name, parameters, ...limits) {
  const cost = timeDunlin('verify', ...subject(name, parameters));
  report(`${title(name, parameters)}, all inputs`, cost, limits.length > 0 ? within(cost, ...limits) : []);
}

export async function observation() {
  smallProcess();
  allInputs('flock-tower', 'c=50', 3);
  for (const [name, parameters] of [
    ['flock-tower', 'c=100'],
    ['two-towers', 'a=5,b=6'],
    ['presence', 'k=5'],
    ['relay', 'k=65'],
  ]) {
    allInputs(name, parameters);
    report('the same, states shuffled', timeDunlin('verify', await shuffled(name, parameters)));
  }
  allInputs('flock-tower', 'c=300', 60, 2048);
  allInputs('two-towers', 'a=7,b=7', 60, 2048);
  allInputs('presence', 'k=6', 60, 2048);
}

export function prover() {
  allInputs('flock-sum', 'c=50', 10, 2048);
  allInputs('remainder', 'm=50', 10, 2048);
  allInputs('threshold', 'v=5', 10, 2048);
  allInputs('flock-succinct', 'k=50', 10, 2048);
}

export function settings() {
  for (const setting of ['--crashes any', '--fairness weak']) {
    const cost = timeDunlin('verify', ...subject('flock-tower', 'c=20'), ...setting.split(' '));
    report(`${title('flock-tower', 'c=20')}, all inputs, \`${setting}\``, cost, within(cost, 10, 2048));
  }
  const cost = timeRefuting('verify', example('majority'), '--fairness', 'weak', '--input', 'x=101,y=99');
  report(`${title('majority')}, x=101,y=99, \`--fairness weak\`, with its loop`, cost, within(cost, 10));
}

async function spin(flock) {
  const model = scratchFile('model.pml', '');
  const cwd = dirname(model);
  writeFileSync(model, (await dunlin('convert', ...flock, '--to', 'promela', '--input', 'x=50')).stdout);
  execFileSync('spin', ['-a', model], { cwd });
  execFileSync('gcc', ['-w', '-O2', '-DSAFETY', '-DNOREDUCE', '-o', 'pan', 'pan.c'], { cwd });
  return measure([join(cwd, 'pan')], cwd);
}

/** The edges of the configuration graph, which the search itself has no need to count. */
function transitionsOf(agents) {
  const input = { x: agents };
  const net = reachableNet(exampleProtocol('flock-sum', { c: 20 }), input);
  const space = new StateSpace(net, agents, new Budget());
  let transitions = 0;
  for (let id = space.add(initialMarking(net, input)); id < space.size; id++) transitions += space.expand(id);
  return transitions;
}

export async function exhaustive() {
  const flock = subject('flock-sum', 'c=20');
  const [fifty, sixty] = [50, 60].map((size) => {
    const cost = timeDunlin('verify', ...flock, '--input', `x=${size}`);
    return { ...cost, ...JSON.parse(cost.stdout) };
  });
  const words = (size, { configurations }) =>
    `${title('flock-sum', 'c=20')}, ${size} agents (${configurations.toLocaleString('en')} configurations)`;
  if (installed('spin', '-V') && installed('gcc', '--version')) {
    const pan = await spin(flock);
    if (!pan.stdout.includes(` ${fifty.configurations} states, stored`)) throw new Error(pan.stdout);
    const ratio = pan.seconds / fifty.seconds;
    report("Spin's `pan` on the next row", pan);
    report(words(50, fifty), fifty, [
      `3 times as fast as \`pan\` (${ratio.toFixed(1)}), in less memory`,
      ratio >= 3 && !(fifty.megabytes > pan.megabytes),
    ]);
  } else report(words(50, fifty), fifty);
  const growth = sixty.seconds / transitionsOf(60) / (fifty.seconds / transitionsOf(50));
  report(words(60, sixty), sixty, [
    `at most twice the time per transition (${growth.toFixed(2)}), 1024 MB`,
    growth <= 2 && !(sixty.megabytes > 1024),
  ]);
  report(`${title('flock-sum', 'c=20')}, every input up to 40 agents`, timeDunlin('verify', ...flock, '--up-to', '40'));
}

export function simulation() {
  const simulate = (agents) =>
    timeDunlin(
      ...['simulate', example('approximate-majority'), '--seed', '1', '--interactions', `${10 * agents}`],
      ...['--input', `x=${0.501 * agents},y=${0.499 * agents}`],
    );
  report(`${title('approximate-majority')}, 10⁷ interactions of 10⁶ agents`, simulate(1e6));
  const cost = simulate(1e9);
  report(`${title('approximate-majority')}, 10¹⁰ interactions of 10⁹ agents`, cost, within(cost, 0.6));
  const ladder = scratchFile(
    'ladder.pop',
    'param top = 1\nstates rung[i] for i in 0..top\ntrue rung[top]\ninput x -> rung[0]\n' +
      'rung[i], rung[i] -> rung[i+1], rung[i+1] for i in 0..top-1',
  );
  const [few, many] = [200, 30_000].map((top) =>
    timeDunlin('simulate', ladder, '--param', `top=${top}`, '--input', 'x=1e6', '--interactions', '1e7', '--seed', '1'),
  );
  const growth = many.seconds / few.seconds;
  report('10⁷ interactions of 10⁶ agents that climb a ladder of 200 states, about ten of them occupied', few);
  report('the same with 30,000 states', many, [
    `at most 4 times as long (${growth.toFixed(1)}), 500 MB`,
    growth <= 4 && !(many.megabytes > 500),
  ]);
}

export async function largeHistory() {
  const flock = subject('flock-tower', 'c=20');
  const { stdout } = await dunlin(
    'history',
    'random',
    ...flock,
    '--input',
    'sick=100000',
    '--steps',
    '10000',
    '--json',
  );
  return { flock, file: scratchFile('history.json', stdout) };
}

export async function pruning() {
  const { flock, file } = await largeHistory();
  const cost = timeDunlin('history', 'prune', flock[0], file, ...flock.slice(1));
  report('pruning a history of 100,000 agents and 10,000 steps', cost, within(cost, 2, 500));
}
