import pytest
from playwright.sync_api import expect


@pytest.fixture
def fingers(app):
    """`fingers("Start", a, b)` has fingers at these points. "End" and "Cancel" lift them all."""
    session = app.page.context.new_cdp_session(app.page)
    session.send("Emulation.setTouchEmulationEnabled", {"enabled": True, "maxTouchPoints": 5})

    def touch(kind, *points):
        touches = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(points)]
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
        app.page.evaluate("new Promise(requestAnimationFrame)")  # moves arrive with the frames

    return touch


def places(app):
    return [app.centre(app.node(name)) for name in "AB"]


def moved(point, dx, dy):
    return point[0] + dx, point[1] + dy


def edits(app):
    return app.settle().page.evaluate("window.cutsetvizMailbox.count")


def test_two_fingers_zoom_and_pan_and_never_edit(app, fingers):
    (a, b), before = places(app), edits(app)
    across = b[0] - a[0], b[1] - a[1]
    fingers("Start", a)
    fingers("Start", a, b)
    goals = [moved(a, 40, 30), moved(a, 40 + 1.5 * across[0], 30 + 1.5 * across[1])]
    fingers("Move", *goals)
    fingers("End")
    assert places(app) == [pytest.approx(goal, abs=3) for goal in goals]

    # Neither a tap of two fingers on states, nor a drag that a second finger joins.
    app.press("Fit to the window")
    states = [app.centre(app.state(name, f"{name.lower()}1")) for name in "AB"]
    fingers("Start", *states)
    fingers("End")
    for second in (b, (600, 715)):
        fingers("Start", a)
        fingers("Move", moved(a, -120, 0))
        assert places(app)[0] == pytest.approx(moved(a, -120, 0), abs=3)
        fingers("Start", moved(a, -120, 0), second)
        fingers("End")
        assert places(app) == [pytest.approx(place, abs=3) for place in (a, b)]
    assert edits(app) == before


def test_one_finger_observes_and_moves_unless_it_is_interrupted(app, fingers):
    a, before = places(app)[0], edits(app)
    for ending, shift, count in (("Cancel", 0, 0), ("End", -120, 1)):
        fingers("Start", a)
        fingers("Move", moved(a, -120, 0))
        fingers(ending)
        assert edits(app) == before + count
        assert places(app)[0] == pytest.approx(moved(a, shift, 0), abs=3)
    fingers("Start", app.centre(app.state("G", "g1")))
    fingers("End")
    expect(app.page.locator(".node.evidence")).to_have_count(2)
