from pathlib import Path

from tests.time_cases import CASES

CONTROLS = Path(__file__).parents[2] / "assets" / "js" / "controls"
READ_ALL = "([kind, texts]) => texts.map((text) => turnback.notation[kind].read(text) ?? null)"


def test_the_fields_read_times_and_durations_as_python_does(context):
    with context.new_page() as page:
        for script in ("settings-notation.js", "time-text.js"):
            page.add_script_tag(path=CONTROLS / script)
        by_kind = {"clock": CASES["times"] | CASES["bare_times"], "duration": CASES["durations"]}
        for kind, cases in by_kind.items():
            assert dict(zip(cases, page.evaluate(READ_ALL, [kind, list(cases)]), strict=True)) == cases
