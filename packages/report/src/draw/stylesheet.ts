export const STYLESHEET: string = `
body { margin: 0; color: #1a1a1a; background: #fff; font: 16px/1.55 system-ui, sans-serif; }
main { max-width: 58rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; }
h1 { font-size: 1.7rem; line-height: 1.25; }
h2 { margin-top: 2.2rem; padding-bottom: .25rem; border-bottom: 1px solid #ddd; font-size: 1.25rem; }
h1, h2, p, a { overflow-wrap: anywhere; }
figure { margin: 1.25rem 0; }
figcaption { display: flex; flex-wrap: wrap; gap: 0 1rem; margin-top: .35rem; font-size: .8rem; }
a, summary { color: #0060a0; cursor: pointer; }
.scroll { overflow-x: auto; }
.scroll > svg { display: block; width: 100%; max-width: 45rem; height: auto; }
table { border-collapse: collapse; border-block: 2px solid #333; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .7rem; text-align: left; }
th { border-bottom: 1px solid #333; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f5f6f7; }
.number { text-align: right; }
td.lines { white-space: pre; }
td.number { white-space: nowrap; }
pre { padding: .75rem 1rem; background: #f5f6f7; font-size: .85rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.verdict { display: flex; gap: 1rem; padding: .7rem 1rem; border-left: 5px solid #8a6100; background: #fff6e0; }
.verdict strong { flex: none; text-transform: uppercase; }
.verdict span { white-space: pre-line; }
.verdict.pass { border-color: #00704f; background: #e8f6f0; }
.verdict.fail { border-color: #b3261e; background: #fdeceb; }
.notes p { margin: .2rem 0; color: #555; font-size: .85rem; white-space: pre-line; }
footer { margin-top: 1.5rem; }
footer > details { padding: .45rem 0; border-top: 1px solid #ddd; }
@media print {
  body { font-size: 10.5pt; }
  main { max-width: none; padding: 0; }
  h2 { break-after: avoid; }
  tr, .scroll > svg { break-inside: avoid; }
  figcaption { display: none; }
  .scroll { overflow: visible; }
  .scroll > svg { max-height: 22cm; }
  ::details-content { content-visibility: visible; }
}
`;
