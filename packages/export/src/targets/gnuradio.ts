import { template } from '../templates.js';
import { designDocument, tablesArchive } from './numpy.js';
import { type Files, type Subject, vectorFiles } from './target.js';

/** JSON in plain ASCII, with the one escape for other characters that Python and YAML share. */
const literalOf = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -~]/gu,
    (letter) => `\\U${(letter.codePointAt(0) as number).toString(16).padStart(8, '0')}`,
  );

/** In one pass, so that no key is looked for in what a user wrote. */
function filled(text: string, values: Readonly<Record<string, string>>): string {
  const keys = Object.keys(values).map((key) => key.replace(/[$.{}]/g, '\\$&'));
  return text.replace(new RegExp(keys.join('|'), 'g'), (key) => values[key]);
}

/** An embedded block is one file, so that it works wherever it is pasted. */
function blockSource({ design, description }: Subject): string {
  const [imports, block] = template('gnuradio/block.py').split(/\nfrom ncflow_transmitter .*\n/);
  const fields = Object.entries(designDocument(design, description)).flatMap(([name, value]) =>
    value === undefined ? [] : `    "${name}": ${literalOf(value)},\n`,
  );
  const lines = tablesArchive(design)
    .toString('base64')
    .replace(/.{1,116}/g, '$&\n');
  return (
    filled(template('python/ncflow_transmitter.py'), { 'import numpy as np\n': imports }) +
    filled(block, {
      'DESIGN = {}': `DESIGN = {\n${fields.join('')}}`,
      'TABLES = ""': `# The matrices, as an .npz file.\nTABLES = """\n${lines}"""`,
    })
  );
}

export function toGnuRadio(subject: Subject): Files {
  const { design, vector, description } = subject;
  const source = blockSource(subject);
  return {
    'transmitter.grc': filled(template('gnuradio/transmitter.grc'), {
      '"$COMMENT"': literalOf(description),
      '"$SAMPLE_RATE"': `'${design.link.sampleRateHz}'`,
      '"$POINTS"': `'${design.link.carriers.length}'`,
      '"$SOURCE"': `|\n${source.trimEnd().replace(/^(?=.)/gm, '      ')}`,
    }),
    'ncflow_block.py': source,
    'check.py': template('gnuradio/check.py'),
    ...vectorFiles(vector, 'cf32'),
  };
}
