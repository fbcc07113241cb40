import { type Document, openDocument } from './document.js';

/** The examples that run in a browser. Those that read or write files need Node. */
const TITLES = {
  'paper.json': 'Smoothed against plain OFDM, with every measurement',
  'psd.json': 'A spectrum, from the fewest blocks',
  'schemes.json': 'Swap the scheme in a whole link',
  'ber.json': 'Bit errors in a fading channel',
  'pilots.json': 'A receiver that learns the channel from pilots',
  'coded.json': 'A coded link, with the LDPC code of NR',
  'hardware.json': 'What a DAC and an amplifier leave of the gain',
  'nr.json': 'An NR transmitter test, with its mask and verdict',
  'neighbour.json': 'Beside a stronger neighbour',
  'numerologies.json': 'Two subcarrier spacings in one carrier',
};

const texts = import.meta.glob<string>('../../../../examples/*.json', {
  query: '?raw',
  import: 'default',
  eager: true,
});

export const gallery: readonly { readonly title: string; readonly document: Document }[] = Object.entries(TITLES).map(
  ([name, title]) => ({ title, document: openDocument(name, texts[`../../../../examples/${name}`]) }),
);

export const paperExample: Document = gallery[0].document;
