/**
 * A unitary FFT turns white Gaussian noise into white Gaussian noise, so noise on the samples can as well be added to the
 * points, which are fewer.
 */
import { energyOf } from '@ncflow/dsp';
import type { Node } from '../trace.js';
import { privateUpstream, without, withoutIdle } from './graph.js';
import { shareDraws } from './share-draws.js';

/** The noise that reaches an FFT window still white, and that nothing else sees: its blocks, and its variance there. */
function whiteNoiseAt(window: Node, nodes: readonly Node[]): { sources: Node[]; variance: number } {
  const found = { sources: [] as Node[], variance: 0 };
  let gain = 1;
  for (const node of privateUpstream(window, nodes)) {
    if (node.role?.is === 'noise') {
      found.sources.push(node);
      found.variance += gain * node.role.variance;
    } else if (node.role?.is === 'filter' && node.role.taps.length === 2) gain *= energyOf(node.role.taps);
    else if (node.role?.is !== 'transparent') break;
  }
  return found;
}

/** The same results in distribution, from other draws. */
export function moveNoise(given: readonly Node[]): Node[] {
  const nodes = withoutIdle(given);
  // A taper makes the noise of neighbouring subcarriers alike.
  const windows = nodes.filter(({ role }) => role?.is === 'window' && role.rise.length === 0);
  const found = new Map(windows.map((window) => [window.id, whiteNoiseAt(window, nodes)]));
  const sources = [...found.values()].flatMap((each) => each.sources);
  const moved = without(sources, nodes).flatMap((node): Node[] => {
    const { sources: [nearest] = [], variance = 0 } = found.get(node.id) ?? {};
    if (!nearest) return [node];
    const window = { ...node, id: nearest.id, name: node.id };
    const role = { is: 'noise', variance } as const;
    // The two swap ids, so that all after them is still fed by the one that it names.
    return [
      window,
      { ...nearest, id: node.id, name: nearest.id, inputs: { in: window.id }, stream: node.stream, role },
    ];
  });
  return shareDraws(moved);
}
