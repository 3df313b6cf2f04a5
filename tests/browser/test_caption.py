from tests.export.support import svg_texts


def test_a_caption_is_offered_and_reaches_the_file(app):
    app.press("Export the network")
    app.page.get_by_text("Caption that names").click()
    with app.settle().page.expect_download() as download:
        app.button("Download SVG").click()
    text = " ".join(svg_texts(download.value.path().read_bytes()))
    assert "Figure 1 (7 variables). Evidence: E = e1. Cutset: B, D." in text
