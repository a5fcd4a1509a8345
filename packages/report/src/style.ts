import { Markup } from "./html.js";

export const STYLE = new Markup(`
body { margin: 0 auto; padding: 32px 24px; max-width: 1000px; color: #1c2330; background: #fff;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0 0 12px; font-size: 15px; font-weight: 500; color: #566070 }
h2 { margin: 28px 0 14px; padding-top: 14px; border-top: 1px solid #dde1e7; font-size: 19px }
h3 { margin: 0 0 4px; font-size: 15px }
p { margin: 6px 0 }
.answer { font-size: 32px; line-height: 1.25 }
.verdict { margin: 12px 0; padding: 9px 14px; border-left: 4px solid; background: #f5f6f8 }
.green { color: #17692f } .yellow { color: #8a5a00 } .red { color: #b3261e }
.quiet, figcaption, dt, thead { color: #566070 }
figcaption, .legend { margin-top: 4px; font-size: 13px }
.legend span { margin-right: 14px; display: inline-block }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px }
.charts { display: grid; gap: 26px 36px; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr)) }
figure { margin: 0; break-inside: avoid }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 4px 20px 4px 0; overflow-wrap: normal; text-align: left; font-weight: 400; border-bottom: 1px solid #eceef2 }
td { white-space: nowrap } td.prose { white-space: normal }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 20px } dd { margin: 0 }
pre { padding: 12px 14px; background: #f5f6f8; font-size: 13px; white-space: pre-wrap }
`);
