"""What the tests in a real browser share."""

from contextlib import contextmanager


@contextmanager
def watched_page(browser, server):
    """It must meet no script error, break no policy, and ask nothing of any other server."""
    with browser.new_context(base_url=server, viewport={"width": 1280, "height": 800}) as context:
        page = context.new_page()
        faults = []
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        page.on("request", lambda request: request.url.startswith(server) or faults.append(request.url))
        yield page
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).or_(
        page.get_by_role("link", name=name, exact=True)
    ).first.click()


class Newcomer:
    """Choosing a file or an option is a click too. A dead end is a refusal, or anything marked as wrong."""

    def __init__(self, page):
        self.page = page
        self.clicks = 0
        self.refusals = []
        page.on("response", lambda answer: answer.status >= 400 and self.refusals.append(answer.url))

    def _clicked(self):
        self.clicks += 1
        self.page.wait_for_load_state()
        assert self.refusals + self.page.locator(".notice.fail, .error").all_inner_texts() == []

    def press(self, name):
        press(self.page, name)
        self._clicked()

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).select_option(option)
        self._clicked()

    def upload(self, path):
        self.page.get_by_label("Workbook or CSV file").set_input_files(path)
        self._clicked()

    def type(self, **typed):
        for name, text in typed.items():
            self.page.fill(f"#f-{name}", text)
