"""Working the editor as a person does."""

from playwright.sync_api import expect


def state(page, name):
    return page.locator(".wb-state").filter(has=page.locator("title").get_by_text(name, exact=True))


def centre(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def middle_of(page, name):
    return centre(state(page, name).locator(".wb-rim"))


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def add_state(page, x, y):
    page.get_by_role("application").dblclick(position={"x": x, "y": y})


def connect(page, source, target, *texts):
    """Drags from a state's handle to a state, and fills in the form."""
    page.mouse.move(*middle_of(page, source))
    drag(page, centre(state(page, source).locator(".wb-knob path")), middle_of(page, target))
    for text, key in zip(texts, [*["Tab"] * (len(texts) - 1), "Enter"], strict=True):
        page.keyboard.type(text)
        page.keyboard.press(key)


def swipe(page, *fingers):
    """Each finger is a start and an end."""
    device = page.context.new_cdp_session(page)
    for kind, share in [("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)]:
        points = [{"x": x + (to_x - x) * share, "y": y + (to_y - y) * share} for (x, y), (to_x, to_y) in fingers]
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def tab_to(page, locator):
    """By the Tab key alone."""
    for _ in range(80):
        if locator.evaluate("node => node === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {locator}")


def turn_to(page, view):
    page.get_by_role("tab", name=view).click()


def text_box(page):
    return page.locator(".wb-sheet textarea")


def write(page, text):
    """Types a machine in the text view, and goes back to the diagram once it is understood."""
    turn_to(page, "Text")
    text_box(page).fill(text)
    expect(page.locator(".wb-status")).to_have_attribute("aria-busy", "false")
    turn_to(page, "Diagram")


def text_of(page):
    turn_to(page, "Text")
    text = text_box(page).input_value()
    turn_to(page, "Diagram")
    return text


def try_word(page, word):
    page.get_by_label("Try a word").fill(word)
    page.keyboard.press("Enter")


def strip(page, name):
    return page.get_by_role("group", name=name, exact=True)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)
