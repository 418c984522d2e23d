package io.github.sparkmixpanel.cli.chart.html;

/** The look of a page, light or dark as the reader's system is. */
final class PageStyle {
  /** How many classes from {@code s0} on give a series its colour. */
  static final int COLORS = 10;

  static final Markup CSS =
      Markup.of(
          """
          :root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2230;
            --faint: #646d7e; --rule: #e1e4ea; --color: #4f7df3; --shade: #6c97fa }
          @media (prefers-color-scheme: dark) {
            :root { --page: #12151c; --card: #1b202a; --ink: #e8ebf1; --faint: #9aa3b4;
              --rule: #303746; --color: #6c97fa; --shade: #3561d0 }
          }
          .s1 { --color: #ee8a1c } .s2 { --color: #1fa97a } .s3 { --color: #e0526b }
          .s4 { --color: #a06be0 } .s5 { --color: #25b2cf } .s6 { --color: #b9a813 }
          .s7 { --color: #e77fc4 } .s8 { --color: #a6754f } .s9 { --color: #8590a3 }
          body { max-width: 942px; margin: 28px auto; padding: 0 16px; background: var(--page);
            color: var(--ink); font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere;
            font-variant-numeric: tabular-nums }
          h1 { margin: 0; font-size: 24px }
          h2 { margin: 0 0 12px; font-size: 15px }
          p { margin: 4px 0 }
          section { margin: 16px 0; padding: 16px 20px; overflow-x: auto; background: var(--card);
            border: 1px solid var(--rule); border-radius: 10px }
          svg { display: block; font-size: 13px; fill: var(--ink) }
          .fluid { width: 100%; min-width: 640px }
          .faint { color: var(--faint); fill: var(--faint) }
          .end { text-anchor: end }
          .middle { text-anchor: middle }
          .rule { fill: none; stroke: var(--rule) }
          .branch { fill: none; stroke: var(--faint) }
          .line { fill: none; stroke: var(--color); stroke-width: 2; stroke-linejoin: round }
          .mark { fill: var(--color) }
          .shade { fill: var(--shade) }
          ul { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 8px 0; padding: 0; list-style: none }
          li::before { content: ''; display: inline-block; width: 10px; height: 10px;
            margin-right: 6px; border-radius: 50%; background: var(--color) }
          dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 20px; margin: 0 }
          dt, th { color: var(--faint) }
          dd { margin: 0; font-family: ui-monospace, monospace }
          table { width: 100%; border-collapse: collapse }
          th, td { padding: 5px 8px; text-align: left; vertical-align: top; overflow-wrap: normal }
          td { border-top: 1px solid var(--rule); white-space: nowrap }
          .long { min-width: 14em; white-space: normal; overflow-wrap: anywhere }
          .figure { text-align: right }
          """);

  private PageStyle() {}
}
