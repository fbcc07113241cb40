/** A recording's datatype, rate and tuning: from the user first, then from its header, then from its name. */
import { quote, refuse } from '@ncflow/validation';
import type { Dataset } from './dataset.js';
import { DATATYPE_EXAMPLES, type Datatype, datatypeOfExtension, findDatatype, parseDatatype } from './datatype.js';
import { readName } from './file-names.js';
import type { Stated } from './format.js';
import { DATA, META } from './formats/sigmf.js';

export interface Settings {
  readonly datatype: Datatype;
  readonly sampleRateHz?: number;
  readonly centerHz?: number;
  readonly channels: number;
  readonly sideFile?: string;
  readonly notes: readonly string[];
}

/** Rates agree if one could be the other rounded, as 9.14 MHz is 64/7 MHz. */
export const isSameRate = (a: number, b: number): boolean => Math.abs(a / b - 1) < 5e-4;

/** Some recorders write 0 for a rate that they do not know. */
const knownRate = (hz?: number): number | undefined => (hz && hz >= 1e-9 && hz <= 1e12 ? hz : undefined);
const knownCenter = (hz?: number): number | undefined => (Math.abs(hz ?? Number.NaN) <= 1e12 ? hz : undefined);

function statedBy({ header = {}, metadata }: Dataset): Stated {
  if (!metadata) return header;
  const {
    'core:datatype': datatype,
    'core:sample_rate': sampleRateHz,
    'core:num_channels': channels,
  } = metadata.global;
  return { datatype, sampleRateHz, channels };
}

function chooseDatatype({ path, metadata }: Dataset, name: string | undefined): Datatype {
  const fault = !metadata && path.endsWith(DATA) ? `has no ${META} file to` : 'does not';
  return (
    (name === undefined ? datatypeOfExtension(path.replace(/\.(gz|xz)$/i, '')) : parseDatatype(name)) ??
    refuse(`"${path}" ${fault} say what its datatype is. Give it, such as ${DATATYPE_EXAMPLES}.`, 'datatype')
  );
}

export function chooseSettings(dataset: Dataset, given: Pick<Stated, 'datatype' | 'sampleRateHz'>): Settings {
  const { path, header, metadata } = dataset;
  const [stated, named] = [statedBy(dataset), metadata ? undefined : readName(path, dataset.host)];
  const [statedRate, namedRate] = [knownRate(stated.sampleRateHz), knownRate(named?.sampleRateHz)];
  const datatype = chooseDatatype(dataset, given.datatype ?? stated.datatype ?? named?.datatype);
  const sampleRateHz = given.sampleRateHz ?? statedRate ?? namedRate;
  const centerHz = knownCenter(stated.centerHz) ?? knownCenter(named?.centerHz);
  if (header?.datatype && findDatatype(header.datatype)?.sampleBytes !== datatype.sampleBytes) {
    const fault = `"${path}" is not raw: its header gives ${header.datatype}, which cannot be read as ${datatype.name}`;
    refuse(`${fault}. Give no datatype.`, 'datatype');
  }

  const notes: string[] = [];
  const speaker = (value: unknown): string | undefined =>
    value === undefined ? named?.origin : metadata ? 'the metadata' : 'the header';
  const [saidType, saidRate] = [stated.datatype ?? named?.datatype, statedRate ?? namedRate];
  if (saidType && findDatatype(saidType)?.name !== datatype.name) {
    notes.push(`${speaker(stated.datatype)} says ${quote(saidType)}, and the samples are read as ${datatype.name}.`);
  }
  if (saidRate && sampleRateHz && !isSameRate(saidRate, sampleRateHz)) {
    notes.push(`${speaker(statedRate)} says ${saidRate} Hz, and the samples are read at ${sampleRateHz} Hz.`);
  }
  const taken = [
    !given.datatype && !stated.datatype && named?.datatype && `the datatype ${datatype.name}`,
    !given.sampleRateHz && !statedRate && namedRate && `the rate ${namedRate} Hz`,
    centerHz !== undefined && centerHz !== stated.centerHz && `the centre frequency ${centerHz} Hz`,
  ].filter(Boolean);
  if (taken.length > 0) notes.push(`taken from ${named?.origin}: ${taken.join(', ')}.`);
  if (!header && !metadata && /\.(wav|npy|mat)$/i.test(path)) {
    notes.push(`"${path}" lacks the header that its name promises, so it is read as raw samples.`);
  }
  return { datatype, sampleRateHz, centerHz, channels: stated.channels ?? 1, sideFile: named?.sideFile, notes };
}
