"""Opening pages as someone, and checking what every page must satisfy."""

import re
from importlib.resources import files

from grader.accounts import sessions
from grader.accounts.tables import User

AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")
PHONE = {"viewport": {"width": 375, "height": 740}, "has_touch": True}
DESKTOP = {"viewport": {"width": 1280, "height": 800}}


def session_of(site, person):
    """The secret of a new session of `person`, who is what `site.person()` returns."""
    with site.database.writing() as db:
        return sessions.begin(db, db.get(User, person.id))


def cookie_client(site, person):
    """An HTTP client that proves itself as a page's scripts do."""
    secret, client = session_of(site, person), site.client()
    client.headers.update({"Cookie": f"grader-session={secret}", "X-CSRF-Token": sessions.csrf_token(secret)})
    return client


class Visits:
    def __init__(self, browser, usual_site):
        self._browser, self._usual_site = browser, usual_site
        self._contexts, self._errors = [], []

    def open(self, path, person=None, *, lang="en", dark=False, phone=False, refusals=(), site=None, **options):
        """A Playwright page at `path`, signed in as `person` or as nobody. Later addresses may be relative too.

        Chromium logs each 4xx answer as an error: `refusals` lists the statuses that the test provokes on purpose.
        """
        site = site or self._usual_site()
        looks = {"locale": lang, "color_scheme": "dark" if dark else "light", **(PHONE if phone else DESKTOP)}
        context = self._browser.new_context(base_url=site.url, **looks | options)
        self._contexts.append(context)
        if person is not None:
            cookie = {"name": "grader-session", "value": session_of(site, person), "url": site.url, "httpOnly": True}
            context.add_cookies([cookie])
        context.on("console", lambda message: self._note(message, refusals))
        context.on("weberror", lambda error: self._errors.append(error.error.stack or error.error.message))
        page = context.new_page()
        page.errors = self._errors
        page.goto(path)
        return page

    def close(self):
        """The errors that were logged."""
        for context in self._contexts:
            context.close()
        return self._errors

    def _note(self, message, refusals):
        status = re.match(r"Failed to load resource: .* status of (\d+)", message.text)
        if message.type == "error" and not (status and int(status[1]) in refusals):
            self._errors.append(f"{message.text} ({message.location['url']})")


def press(within, name):
    within.get_by_role("button", name=name, exact=True).click()


def check_page(page):
    """Fails if axe finds a serious or critical fault in either theme, or if the page scrolls sideways."""
    if page.evaluate("typeof axe") == "undefined":
        page.evaluate(AXE)
    faults = page.evaluate("""async () => {
        const root = document.documentElement, own = root.dataset.theme, faults = [];
        for (const [theme, only] of [["light", {}], ["dark", {runOnly: ["color-contrast", "link-in-text-block"]}]]) {
            root.dataset.theme = theme;
            for (const each of document.getAnimations()) if (each instanceof CSSTransition) each.finish();
            const {violations} = await axe.run(document, {resultTypes: ["violations"], preload: false, ...only});
            for (const {id, impact, nodes} of violations.filter(({impact}) => ["serious", "critical"].includes(impact)))
                faults.push(...nodes.map((node) => `${theme}: ${id} (${impact}): ${node.html} ${node.failureSummary}`));
        }
        if (own) root.dataset.theme = own; else delete root.dataset.theme;
        if (root.scrollWidth > root.clientWidth) faults.push(`${root.scrollWidth}px wide in ${root.clientWidth}px`);
        return faults;
    }""")
    assert not faults, "\n".join([page.url, *faults])
