from playwright.sync_api import expect

from tests.lines import five_stations


def test_a_terminals_limits_shape_the_plan_and_follow_its_renaming(serve, visit):
    dashboard = visit(serve(five_stations(objective={"deviation_weight": 1})))
    page = dashboard.page
    page.get_by_role("tab", name="Line", exact=True).click()
    dashboard.show("Terminals and depots")

    dashboard.enter("Least turnaround at Elm", "20:00")
    expect(page.locator(".terminal-limits [role=alert]")).to_contain_text("above the longest, 12:00")
    dashboard.enter("Least turnaround at Elm", "3:00")
    dashboard.enter("Berths at Elm", "1")
    expect(page.locator("#terminal-use tr", has_text="Elm").locator("td").first).to_contain_text("of 1")
    expect(dashboard.field("Berths at Elm")).to_be_focused()

    page.locator("#terminals-balanced").check()
    expect(page.locator("#balanced")).to_be_checked()

    page.get_by_role("tab", name="Stations").click()
    page.locator('#stations-holder [row-index="4"] [col-id="name"]').click()
    page.keyboard.type("Oak\n")
    page.get_by_role("tab", name="Terminals and depots").click()
    expect(dashboard.field("Berths at Oak")).to_have_value("1")
    expect(dashboard.field("Longest turnaround at Oak")).to_have_value("12:00")

    dashboard.enter("Least turnaround at Oak", "")
    expect(dashboard.field("Longest turnaround at Oak")).to_have_value("")
