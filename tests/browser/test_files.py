"""Other programs' files in the app."""

from playwright.sync_api import expect

from tests.formats.networks.test_other_programs import PYAGRUM_UAI
from tests.formats.samples import XMLBIF


def test_a_file_from_pyagrum_opens_under_an_alarm(app, tmp_path):
    (tmp_path / "lawn.uai").write_text(PYAGRUM_UAI)
    app.go("Network")
    app.upload(tmp_path / "lawn.uai")
    expect(app.problem).to_contain_text("WRONG. lawn.uai was written by pyAgrum")
    assert len(app.names()) == 3


def test_variables_stored_at_one_position_are_drawn_apart(app, tmp_path):
    place = "<NAME>Wet</NAME><PROPERTY>position = (10, 20)</PROPERTY>"
    third = (
        "<VARIABLE><NAME>Sun</NAME><OUTCOME>on</OUTCOME><PROPERTY>position = (10, 200)</PROPERTY>"
        "</VARIABLE><DEFINITION><FOR>Sun</FOR><TABLE>1</TABLE></DEFINITION></NETWORK>"
    )
    text = XMLBIF.replace("<NAME>Wet</NAME>", place).replace("</NETWORK>", third)
    (tmp_path / "lawn.xml").write_text(text)
    app.go("Network")
    app.upload(tmp_path / "lawn.xml")
    rain, wet = (app.node(name).bounding_box() for name in ("Rain", "Wet"))
    assert rain["x"] + rain["width"] < wet["x"]
