"""The browser's code, and self-contained HTML made from it. It knows no Streamlit.

It is plain JavaScript and CSS, with no build step. Start at `core/page.js` and `bundle.py`.

- `core/`: elements, the page's life, the line to the server, and the glossary, whose words are in
  `glossary.toml` and `citations.toml`
- `graph/`, `tree/`, `charts/`: the network, the cluster tree and the charts
- `player/`: the parts of the Step page
- `editor/`: the parts of the Network page
- `why/`: the three pictures of the Why page
- `pages/`: one module for each page, which puts the others together
- `offline/`: what stands in for the server, in the files that `standalone.py` writes
- `site/`: the frame of the course as a static site
"""
