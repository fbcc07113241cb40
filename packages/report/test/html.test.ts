import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { chartToCsv } from '../src/draw/csv.js';
import { reportToHtml } from '../src/draw/html.js';

const chart = { title: 'µ', x: { label: 'Δf' }, y: { label: 'y' }, series: [{ label: 'a', x: [0, 1], y: [1, 2] }] };

describe('reportToHtml', () => {
  it('keeps every text as text', () => {
    const text = '"><script>alert(1)</script> &lt;';
    const table = { columns: [text], rows: [[text]] };
    const sections = [{ name: text, heading: text, text, code: text, table }];
    const { document } = parseHTML(reportToHtml({ title: text, intro: text, sections }));
    expect(document.querySelector('script')).toBeNull();
    for (const tag of ['h1', 'h2', 'p', 'th', 'td', 'code'])
      expect(document.querySelector(tag)?.textContent).toBe(text);
  });

  it('splits paragraphs and folds only long code', () => {
    const sections = ['short', 'line\n'.repeat(40)].map((code) => ({ name: 'code', code }));
    const { document } = parseHTML(reportToHtml({ title: '', intro: 'one\nline\n\ntwo', sections }));
    expect(document.querySelectorAll('p')).toHaveLength(2);
    expect(document.querySelectorAll('pre')).toHaveLength(2);
    expect(document.querySelectorAll('details pre')).toHaveLength(1);
  });

  it('embeds the chart and its data', () => {
    const { document } = parseHTML(reportToHtml({ title: '', sections: [{ name: 'psd', chart }] }));
    const base64 = String(document.querySelector('a[download="psd.csv"]')?.getAttribute('href')).split(',')[1];
    expect(Buffer.from(base64, 'base64').toString()).toBe(chartToCsv(chart));
    expect(document.querySelector('figure svg')).not.toBeNull();
  });
});
