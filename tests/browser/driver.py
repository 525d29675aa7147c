"""The dashboard as a user meets it."""

from playwright.sync_api import expect


class Dashboard:
    def __init__(self, page):
        self.page = page

    def settled(self):
        """Wait until every view on show is drawn for the present settings."""
        expect(self.page.locator('[data-view="headlines"]:not(.empty)')).to_be_attached()
        expect(self.page.locator(":is(.view.stale, .view.empty, .deferred):visible")).to_have_count(0)
        return self

    def proven(self):
        """Wait until the search has ended with a proof, so that the plans on show will not change."""
        expect(self.page.locator("#status")).to_have_text("Proven the best plan")
        return self.settled()

    def all_held(self):
        """Wait until the tab has asked for another weight's plans and been told that there are no more."""

        # By its length, since the tab may abort a request, whose body then cannot be read.
        def is_last(reply):
            return reply.url.endswith("/_held") and reply.headers["content-length"] == str(
                len('{"weights":[]}')
            )

        return self.page.expect_response(is_last)

    def silence_answers(self):
        """Leave requests for plans unanswered until a reload. A `page.route` would turn off the cache."""
        self.page.evaluate(
            """() => {
                const { fetch } = window;
                window.fetch = (url, how) => url === "/_answer" ? new Promise(() => {}) : fetch(url, how);
            }"""
        )

    def view(self, name):
        return self.page.locator(f'[data-view="{name}"]')

    def figure(self, name):
        return self.page.locator(f"#{name}-figure")

    def note(self, name):
        return self.page.locator(f"#{name}-note")

    def slider(self, name):
        return self.page.get_by_role("slider", name=name)

    def spot_on(self, name, value):
        """Where a value lies on a slider's track."""
        thumb = self.slider(name)
        least, most = (float(thumb.get_attribute(f"aria-value{end}")) for end in ("min", "max"))
        holder = thumb.locator("xpath=ancestor::*[contains(@class, 'mantine-Slider-trackContainer')]")
        track = holder.bounding_box()
        return track["x"] + track["width"] * (value - least) / (most - least), track["y"] + 4

    def drag(self, name, value):
        """Drag a slider's thumb to a value with the mouse."""
        thumb, spot = self.slider(name), self.spot_on(name, value)
        thumb.hover()
        self.page.mouse.down()
        self.page.mouse.move(*spot)
        expect(thumb).to_have_attribute("aria-valuenow", f"{value:g}")
        self.page.mouse.up()

    def field(self, name):
        return self.page.get_by_role("textbox", name=name, exact=True)

    def enter(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def upload(self, control, name, content):
        """Give a file to the upload with this id. A table then opens its preview."""
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator(f"#{control} input").set_input_files(file)

    def use_table(self):
        self.page.locator("#table-preview .use").click()
        expect(self.page.locator("#table-preview")).to_have_count(0)

    def save(self, name):
        self.press("Variants")
        self.enter("Save the plan on screen as", name)
        expect(self.page.get_by_role("button", name=f"Open {name}")).to_be_visible()
        self.page.keyboard.press("Escape")

    def expect_fields(self, selector, values):
        fields = self.page.locator(f"{selector} input:visible")
        expect(fields).to_have_count(len(values))
        for at, value in enumerate(values):
            expect(fields.nth(at)).to_have_value(value)

    def choose(self, select, option):
        self.page.locator(f"#{select}").click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def show(self, panel):
        tab = self.page.get_by_role("tab", name=panel, exact=True)
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")
        return self.settled()

    def expect_graph(self, name, *, services, chains):
        self.page.wait_for_function(
            """([name, services, chains]) => {
                const drawn = document.querySelector(`#${name} .js-plotly-plot`)?.layout?.meta?.chains;
                const listed = drawn && JSON.parse(drawn.lists).services;
                return listed?.length === services && Object.keys(drawn.colours).length === chains;
            }""",
            arg=[name, services, chains],
        )

    def spot_on_service(self, service, seconds_later=0):
        """Where a service's line is on the train graph, a third of the way along."""
        return self.page.evaluate(
            """([service, later]) => {
                const { points } = turnback.editGraph.linesOf([service])[0];
                const [at, overlay] = [Math.floor(points.length / 3), turnback.editGraph.overlay()];
                const [time, level] = [0, 1].map((axis) => (2 * points[at][axis] + points[at + 1][axis]) / 3);
                const [x, y] = overlay.toPixels([time + later, level]);
                const { left, top } = overlay.root.getBoundingClientRect();
                return [left + x, top + y];
            }""",
            [service, seconds_later],
        )

    def hold_service(self, service, seconds, steps=2):
        """Drag a service later or earlier on the train graph, and keep the button down."""
        start, end = self.spot_on_service(service), self.spot_on_service(service, seconds)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=steps)

    def row(self, label):
        """The cells of a row of the Compare screen's table."""
        heading = self.page.get_by_role("rowheader", name=label, exact=True)
        return self.page.locator("#differences tr", has=heading).locator("td")
