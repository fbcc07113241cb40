import { Command, print, toJson } from '@ncflow/command';
import { createLink, type Link } from '@ncflow/core';
import { linkPresets, presetName, standards } from '@ncflow/link';
import { tableToText } from '@ncflow/report/internal';
import type { CommonFlags } from '../options.js';

const COLUMNS = ['Preset', 'FFT', 'CP', 'Subcarriers', 'Spacing (kHz)', 'Rate (MHz)', 'Channel (MHz)'];
const NOTES = [
  'These are numerologies, not protocol stacks: they have no frames, reference signals or coding.',
  'Use one with --set link=NAME, and make room for the adjacent channels with --set link.oversample=4.',
];

/** Every preset's pattern is one length, and then a run of another. */
const describeCp = ([first, ...rest]: readonly number[]): string =>
  rest.length > 0 ? `${first}, then ${rest.length} of ${rest[0]}` : `${first}`;

const rowOf = ([name, link]: [string, Link]): string[] => [
  name,
  `${link.fftSize}`,
  describeCp(link.cpPattern),
  link.subcarriers.map(([first, last]) => `${first} to ${last}`).join(', '),
  `${link.spacingHz / 1e3}`,
  `${link.sampleRateHz / 1e6}`,
  link.channelSpacingHz ? `${link.channelSpacingHz / 1e6}` : '',
];

const titles = Object.fromEntries(Object.entries(standards).map(([name, { title }]) => [name, title]));
const STANDARDS = [
  '',
  tableToText({ columns: ['Standard', 'Limits of'], rows: Object.entries(titles) }),
  '',
  'Use one with --set link.standard=NAME --set link.powerDbm=46, and test against it with conformance-sink.',
];

function presets(name: string | undefined, flags: CommonFlags): void {
  const names = name === undefined ? Object.keys(linkPresets) : [presetName(name)];
  const links = names.map((each): [string, Link] => [each, createLink(each)]);
  const isAll = name === undefined;
  if (flags.json) print(toJson({ presets: Object.fromEntries(links), ...(isAll && { standards: titles }) }));
  else
    print(
      [tableToText({ columns: COLUMNS, rows: links.map(rowOf) }), '', ...NOTES, ...(isAll ? STANDARDS : [])].join('\n'),
    );
}

export const presetsCommand: Command = new Command('presets')
  .description("List the links' presets and the standards, or show one preset.")
  .argument('[name]', 'such as lte-20')
  .option('--json', 'print only JSON on standard output')
  .action(presets);
