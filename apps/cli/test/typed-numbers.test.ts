import { expect, test } from 'vitest';
import { fromRoot, ncflowJson } from '#testing';

test('a sweep shows a value typed as 1k as a number', () => {
  const { points } = ncflowJson(
    'sweep',
    fromRoot('examples/ber.json'),
    '--max-symbols',
    '8',
    '--workers',
    '1',
    '--vary',
    'link.spacingHz=15k,30k:30k:60k',
  );
  expect(points.map(({ params }) => params['link.spacingHz'])).toEqual([15e3, 30e3, 60e3]);
});
