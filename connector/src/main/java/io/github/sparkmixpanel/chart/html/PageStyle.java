package io.github.sparkmixpanel.chart.html;

/** The look of a report, light or dark as the reader's system is. */
final class PageStyle {
  /** How many classes from {@code s0} on give a series its colour. */
  static final int COLORS = 10;

  /** Each rule stays inside the report, written {@code &}, so that it leaves a notebook alone. */
  static final Markup CSS =
      Markup.of(
          """
          & { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2230; --faint: #646d7e;
            --rule: #e1e4ea; --color: #4f7df3; --tint: 108 151 250; --warn: #fff3d6 }
          @media (prefers-color-scheme: dark) { & { --page: #12151c; --card: #1b202a; --ink: #e8ebf1; --faint: #9aa3b4;
            --rule: #303746; --color: #6c97fa; --tint: 53 97 208; --warn: #4a3a12 } }
          & .s1 { --color: #ee8a1c } & .s2 { --color: #1fa97a } & .s3 { --color: #e0526b }
          & .s4 { --color: #a06be0 } & .s5 { --color: #25b2cf } & .s6 { --color: #b9a813 }
          & .s7 { --color: #e77fc4 } & .s8 { --color: #a6754f } & .s9 { --color: #8590a3 }
          body& { margin: 0; padding: 28px max(12px, 50% - 471px) }
          div& { box-sizing: border-box; width: 100%; max-width: 974px; padding: 16px; border-radius: 10px }
          & { background: var(--page); color: var(--ink); font: 14px/1.45 system-ui, sans-serif;
            overflow-wrap: anywhere; font-variant-numeric: tabular-nums }
          & h1 { margin: 0; font-size: 22px; line-height: 1.25 }
          & h2, & summary { margin: 0 0 12px; font-size: 15px; font-weight: bold }
          & details:not([open]) summary { margin: 0 }
          & p { margin: 4px 0 }
          & section { container-type: inline-size; margin: 16px 0; padding: 16px; background: var(--card);
            border: 1px solid var(--rule); border-radius: 10px }
          & .warning { margin-top: 12px; padding: 8px 12px; background: var(--warn); border-radius: 6px }
          & .faint { color: var(--faint) }
          & .figure { text-align: right; white-space: nowrap }
          & .unfinished { background: repeating-linear-gradient(135deg, var(--stripe, var(--rule)) 0 2px, transparent 0 6px) }

          & .plot { padding: 10px 4px 30px var(--ticks); font-size: 13px }
          & .plot svg { display: block; width: 100%; height: 260px; overflow: visible; fill: var(--faint) }
          & .end { text-anchor: end }
          & .middle { text-anchor: middle }
          & .rule { stroke: var(--rule) }
          & .line { stroke: var(--color); stroke-width: 2; stroke-linecap: round }
          & .dotted { stroke-dasharray: 1 6; opacity: .6 }
          & .mark { fill: var(--color) }
          & .hollow { fill: var(--card); stroke: var(--color); stroke-width: 1.5 }
          & ul { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 8px 0; padding: 0; list-style: none }
          & li::before { content: ''; display: inline-block; width: 10px; height: 10px;
            margin-right: 6px; border-radius: 50%; background: var(--color) }

          & .bars { display: grid; grid-template-columns: var(--label) 1fr var(--value) var(--remark); gap: 8px; align-items: center }
          & .label { padding-left: calc(var(--depth) * 2ch) }
          & .branch::before { content: '└ '; margin-left: -2ch; color: var(--faint) }
          & .bar { --stripe: var(--color); display: block; min-width: 1px; height: 20px; border-radius: 3px }
          & .bar:not(.unfinished) { background: var(--color) }
          @container (max-width: 640px) {
            & .inner { display: none }
            & .bars { grid-template-columns: 1fr var(--value) var(--remark); row-gap: 2px }
            & .label { grid-column: 1 / -1; margin-top: 6px } }

          & dl { display: grid; grid-template-columns: fit-content(40%) 1fr; gap: 4px 20px; margin: 0 }
          & dt, & dd { float: none; width: auto; margin: 0; padding: 0 }
          & dt, & th { color: var(--faint); font-weight: normal }
          & .hint { display: none }
          & .scrolls { overflow-x: auto; background:
            linear-gradient(to left, var(--card) 50%, transparent) right / 48px 100% no-repeat local,
            linear-gradient(to left, rgb(128 128 128 / .45), transparent) right / 14px 100% no-repeat }
          & .scrolls table { width: 100%; margin: 0; border-collapse: collapse; table-layout: auto; color: inherit; font: inherit }
          & .scrolls table tbody tr:nth-child(n) { background: none }
          & .scrolls th, & .scrolls td { padding: 5px 8px; text-align: left; vertical-align: top; overflow-wrap: normal }
          & .scrolls td { border-top: 1px solid var(--rule); white-space: nowrap }
          & .scrolls .long { min-width: 14em; white-space: normal; overflow-wrap: anywhere }
          & .scrolls .figure { text-align: right }
          & .scrolls .grid { table-layout: fixed }
          & .grid th, & .grid td { padding: 4px 0; border: 1px solid var(--card); text-align: center }
          & .grid th:first-child { position: sticky; left: 0; background: var(--card); text-align: left }
          & .shade { background: rgb(var(--tint) / var(--shade)) }
          & .average, & .average th { font-weight: bold }
          """
              .replace("&", ".mp-report"));

  private PageStyle() {}
}
