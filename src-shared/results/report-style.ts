/** How a report looks, on a screen and on paper. It uses only the reader's own fonts. */
export const REPORT_STYLE = `
:root { color-scheme: light; --ink: #1c232b; --muted: #59636f; --line: #dde1e6; --panel: #f5f6f8; --mark: #59636f; --tint: #f5f6f8; }
* { box-sizing: border-box; }
body { max-width: 860px; margin: 0 auto; padding: 32px 28px 48px; background: #fff; color: var(--ink);
  font: 15px/1.55 system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; }
h2 { margin: 36px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--line); font-size: 19px; break-after: avoid; }
h3 { margin: 22px 0 6px; font-size: 15px; break-after: avoid; }
p { margin: 8px 0; }
.muted, figcaption, footer, summary { color: var(--muted); font-size: 13px; }
footer { margin-top: 40px; padding-top: 8px; border-top: 1px solid var(--line); }
summary { cursor: pointer; }
code, pre, .run td { font: 13px/1.5 ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace; font-variant-ligatures: none; }
pre { margin: 8px 0; padding: 12px 14px; border-radius: 6px; background: var(--panel); white-space: pre-wrap; }
.notes { white-space: pre-wrap; }
.correct { --mark: #116b3e; --tint: #e6f5ec; }
.incorrect { --mark: #b3261e; --tint: #fdecea; }
.unknown, .warning { --mark: #805500; --tint: #fdf4dd; }
.verdict { margin: 18px 0 8px; padding: 12px 16px; border-left: 4px solid var(--mark); border-radius: 0 6px 6px 0; background: var(--tint); }
.verdict > p { margin: 2px 0; }
.verdict > p:first-child { font-size: 17px; }
.verdict b, td > b { color: var(--mark); }
p.warning { padding: 6px 16px; border-radius: 6px; background: var(--tint); color: var(--mark); font-size: 14px; }
.wide { overflow-x: auto; }
table { width: 100%; margin: 8px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { color: var(--muted); font-size: 13px; white-space: nowrap; }
.run td:first-child { width: 1px; color: var(--muted); text-align: right; white-space: nowrap; }
.grid { width: auto; }
.grid th, .grid td { border: 2px solid #fff; text-align: center; }
.grid td { background: var(--tint); }
figure { margin: 16px 0; break-inside: avoid; }
svg { display: block; max-width: 100%; height: auto; margin: 0 auto 6px; }
figcaption { text-align: center; }
li { margin: 6px 0; }
dl { font-size: 14px; }
dt { float: left; margin-right: 6px; font-weight: 600; }
dd { margin: 0 0 6px; }
@media print { body { max-width: none; padding: 0; font-size: 11pt; print-color-adjust: exact; } }
`;
