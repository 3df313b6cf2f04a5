import io

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.browser.devices.room import ADDRESS, room
from tests.browser.driver import App
from tests.browser.test_server import random_file


def share(app):
    app.press("Share")
    return app.page.get_by_test_id("stCode").inner_text().strip()


def scanned(page):
    expect(page.get_by_alt_text("QR code")).to_be_in_viewport(ratio=1)
    screen = Image.open(io.BytesIO(page.screenshot(animations="disabled")))
    return [code.text for code in zxingcpp.read_barcodes(screen)]


def test_on_plain_http_the_link_is_copied_and_scanned(browser, server):
    with room(server) as proxy:
        settings = {"proxy": {"server": f"socks5://127.0.0.1:{proxy.port}"}, "color_scheme": "dark"}
        with browser.new_context(**settings) as context:
            context.set_default_timeout(60_000)
            page = context.new_page()
            app = App(page).open(ADDRESS)
            assert page.evaluate("isSecureContext") is False
            link = share(app)
            assert link.startswith(ADDRESS) and scanned(page) == [link]
            expect(page.get_by_role("dialog")).not_to_contain_text("To serve a class")
            app.press("Copy to clipboard")
            page.set_content("<textarea></textarea>")
            page.locator("textarea").press("ControlOrMeta+v")
            expect(page.locator("textarea")).to_have_value(link)


def test_a_long_link_is_scanned_and_a_longer_one_says_why_not(app):
    app.pick("Network", "Car")
    link = share(app)
    assert len(link) > 1500 and scanned(app.page) == [link]
    expect(app.page.get_by_role("dialog")).to_contain_text("To serve a class")
    code = app.page.get_by_alt_text("QR code")
    code.click()
    assert code.bounding_box()["height"] == 720 and scanned(app.page) == [link]
    app.page.keyboard.press("Escape")
    app.settle().upload(random_file(200, parents=2, reach=4))
    assert len(share(app)) > 2953
    expect(app.page.get_by_role("dialog")).to_contain_text("too long for a QR code")
