import { chartToCsv, renderSvg } from '@ncflow/report/draw';
import { type ReactElement, useEffect, useRef, useSyncExternalStore } from 'react';
import uPlot from 'uplot';
import { download } from '../download.js';
import { backToFront, looksOf } from './looks.js';
import type { Panel } from './panels.js';
import { alignedData, plotOptions } from './plot-options.js';

const REDRAW_MS = 400;

const darkness = matchMedia('(prefers-color-scheme: dark)');
function watchDarkness(onChange: () => void): () => void {
  darkness.addEventListener('change', onChange);
  return () => darkness.removeEventListener('change', onChange);
}

export function ChartPanel({ panel }: { readonly panel: Panel }): ReactElement {
  const { name, role, pinned = [] } = panel;
  const chart = { ...panel.chart, series: backToFront(panel.chart.series, pinned) };
  const listed = { ...panel.chart, series: [...panel.chart.series, ...pinned] };
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const latest = useRef(chart);
  const redraw = useRef<number>(undefined);
  const isDark = useSyncExternalStore(watchDarkness, () => darkness.matches);
  const looks = looksOf(panel.chart.series, pinned, isDark);
  // The plot is built anew only when this changes. New data alone is cheaper to set.
  const design = JSON.stringify({
    looks: chart.series.map((series) => looks.get(series)),
    isDark,
    axes: [chart.x, chart.y],
  });

  useEffect(() => {
    const isSame =
      chart.series.length === latest.current.series.length &&
      chart.series.every(({ y }, i) => y === latest.current.series[i].y);
    latest.current = chart;
    if (isSame || redraw.current) return;
    // The spectrum follows a slider at once. The others wait, and draw only the last of several updates.
    redraw.current = window.setTimeout(
      () => {
        redraw.current = undefined;
        if (plot.current?.series.length === latest.current.series.length + 1)
          plot.current.setData(alignedData(latest.current));
      },
      role === 'spectrum' ? 0 : REDRAW_MS,
    );
  });
  useEffect(() => {
    const element = frame.current as HTMLDivElement;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const drawn = JSON.parse(design);
    const made = new uPlot(
      { ...plotOptions(() => latest.current, drawn.looks, drawn.isDark), ...size() },
      alignedData(latest.current),
      element,
    );
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(element);
    plot.current = made;
    return () => {
      observer.disconnect();
      plot.current = undefined;
      made.destroy();
    };
  }, [design]);

  // The figure for a paper is drawn by the command line's own code, which is loaded only now.
  const saveSvg = async (): Promise<void> => download(`${name}.svg`, await renderSvg(listed));
  const legend = new Map([...looks.values()].map((look) => [look.legend, look]));
  return (
    <figure data-role={role} aria-label={chart.title}>
      <figcaption>
        <h2 title={`${name}: ${chart.title}`}>{chart.title}</h2>
        <button type="button" onClick={saveSvg}>
          SVG
        </button>
        <button type="button" onClick={() => download(`${name}.csv`, chartToCsv(listed))}>
          CSV
        </button>
      </figcaption>
      <div className="plot">
        <div ref={frame} />
      </div>
      <ul className="legend">
        {[...legend].map(([label, { color, dash }]) => (
          <li key={label}>
            <i style={{ borderColor: color, borderStyle: dash && 'dashed' }} />
            {label}
          </li>
        ))}
      </ul>
    </figure>
  );
}
