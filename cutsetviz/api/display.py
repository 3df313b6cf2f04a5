"""The HTML that a notebook shows. Only a frame has scripts, and needs the notebook's trust."""

import base64
from collections.abc import Iterable, Mapping
from html import escape

_MOST_UNFOLDED = 24
_MOST_SHOWN = 500
_BAR = "#56b4e9"
_BAR_WIDTH = 90
# Under 890 pixels a page stacks its panes, which pushes its controls out of sight. A laptop's
# notebook is a little narrower than that, so there the page is laid out wider, and shrunk.
_FRAME_STYLE = """<style>
.cutsetviz-view { container-type: inline-size; width: 100%; }
.cutsetviz-view > p { display: none; }
.cutsetviz-view > div {
  --scale: 1; height: calc(700px * var(--scale)); overflow: hidden; border: 1px solid #8885;
}
.cutsetviz-view iframe {
  width: calc(100% / var(--scale)); max-width: none; height: 700px; border: 0;
  transform: scale(var(--scale)); transform-origin: 0 0;
}
@container (770px <= width < 1000px) { .cutsetviz-view > div { --scale: 0.85; } }
@container (620px <= width < 770px) { .cutsetviz-view > div { --scale: 0.69; } }
</style>"""

_Distributions = Mapping[str, Mapping[str, float]]


def text(words: object) -> str:
    """A dollar sign gets an element of its own, or MathJax would read what lies between two."""
    return escape(str(words)).replace("$", "<span>$</span>")


def paragraphs(sentences: Iterable[str]) -> str:
    return "".join(f'<p style="margin:0.4em 0">{text(each)}</p>' for each in sentences)


def cautions(warnings: Iterable[str]) -> str:
    style = "margin:0.4em 0;padding-left:0.6em;border-left:4px solid #d55e00"
    return "".join(f'<p style="{style}"><b>Warning:</b> {text(each)}</p>' for each in warnings)


def image(svg: bytes, description: str, width: int | None = None) -> str:
    """On white, since its ink is dark whatever the notebook's theme."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    style = "max-width:100%;height:auto;background-color:#fff"
    style += f";width:{width}px" if width else ""
    return f'<img alt="{escape(description)}" style="{style}" src="{source}">'


def frame(page: str, title: str) -> str:
    """A whole page, kept apart from the notebook and from the other frames in it."""
    attributes = f'title="{escape(title)}" sandbox="allow-scripts" srcdoc="{escape(page)}"'
    # An untrusted notebook drops the frame, and with it the style that hides this.
    hint = "<p>To see this interactive view, trust the notebook or run this cell.</p>"
    view = f"{hint}<div><iframe {attributes}></iframe></div>"
    return f'{_FRAME_STYLE}<div class="cutsetviz-view">{view}</div>'


def bars(marginals: _Distributions, interval: _Distributions | None) -> str:
    """A card for each variable. Those of a large network fold away, or are left out."""
    cards = [
        _card(name, marginals[name], interval[name] if interval else None)
        for name in list(marginals)[:_MOST_SHOWN]
    ]
    html = f"<div>{''.join(cards[:_MOST_UNFOLDED])}</div>"
    if folded := cards[_MOST_UNFOLDED:]:
        html += f"<details><summary>{len(folded):,} more</summary>{''.join(folded)}</details>"
    if unseen := len(marginals) - len(cards):
        html += paragraphs([f"Another {unseen:,} are only in .marginals."])
    return html


def _card(name: str, shares: Mapping[str, float], margins: Mapping[str, float] | None) -> str:
    cell = "padding:1px 4px;white-space:nowrap"
    rows = []
    for state, p in shares.items():
        margin = f" ± {_percent(margins[state])}" if margins and margins[state] else ""
        rows.append(
            f'<tr style="background:none"><td style="{cell}">{text(state)}</td>'
            f'<td style="{cell}"><div style="width:{_BAR_WIDTH}px;background-color:#88888833">'
            f'<div style="width:{p:.1%};height:12px;background-color:{_BAR}"></div></div></td>'
            f'<td style="{cell};text-align:left">{_percent(p)}{margin}</td></tr>'
        )
    return (
        '<div style="display:inline-block;vertical-align:top;min-width:240px;margin:0 18px 8px 0">'
        f'<b>{text(name)}</b><table style="margin:0;font-size:13px">{"".join(rows)}</table></div>'
    )


def _percent(p: float) -> str:
    """Only the impossible is 0%, and only the certain is 100%.

    >>> [_percent(p) for p in (0, 1e-9, 0.25, 1 - 1e-9, 1)]
    ['0%', '&lt;0.1%', '25.0%', '&gt;99.9%', '100%']
    """
    if p in (0, 1):
        return f"{p:.0%}"
    return "&lt;0.1%" if p < 0.001 else "&gt;99.9%" if p > 0.999 else f"{p:.1%}"
