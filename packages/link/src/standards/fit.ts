/** Whether a standard has a channel like the link's, and if not, what would fit. */
import { quote, refuse } from '@ncflow/validation';
import type { LinkFields } from '../fields.js';
import type { Link } from '../link.js';
import { linkPresets } from '../presets.js';
import type { Family } from './family.js';
import type { Standard } from './format.js';
import { standards } from './names.js';

const hasChannel = ({ channels }: Family, { spacingHz, channelSpacingHz = 0 }: LinkFields): boolean =>
  channels[spacingHz / 1e3]?.includes(channelSpacingHz / 1e6) ?? false;

function adviceOn(name: string, link: Link): string {
  const others = Object.keys(standards).filter((other) => hasChannel(standards[other], link));
  const system = name.startsWith('802') ? '802' : name.split('-')[0];
  const presets = Object.keys(linkPresets).filter(
    (preset) => preset.startsWith(system) && hasChannel(standards[name], linkPresets[preset]),
  );
  const example = presets.find((preset) => preset.includes('-20')) ?? presets[0];
  const instead = others.length > 0 ? `These standards fit: ${others.join(', ')}.` : 'Or give limits in a JSON file.';
  return `Use a link such as ${example}. ${instead}`;
}

export function checkFit(standard: string | Standard, link: Link, ...at: string[]): void {
  const { spacingHz, channelSpacingHz } = link;
  if (typeof standard !== 'string') {
    const { name, channelWidthHz } = standard;
    if (channelSpacingHz === undefined || channelSpacingHz === channelWidthHz) return;
    const fault = `${quote(name)} is for a channel of ${channelWidthHz} Hz, and the link's is ${channelSpacingHz} Hz.`;
    refuse(`${fault} Use a link with a channelSpacingHz of ${channelWidthHz}, or change channelWidthHz.`, ...at);
  }
  if (hasChannel(standards[standard], link)) return;
  const has = Object.entries(standards[standard].channels).map(
    ([kilohertz, widths]) => `${widths.join(', ')} MHz at ${kilohertz} kHz`,
  );
  const ours = channelSpacingHz
    ? `is ${channelSpacingHz / 1e6} MHz at ${spacingHz / 1e3} kHz`
    : 'has no channelSpacingHz';
  refuse(`${standard} has channels of ${has.join('; ')}, and this link ${ours}. ${adviceOn(standard, link)}`, ...at);
}
