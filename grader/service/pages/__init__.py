"""What the features' pages share. A page route asks for `Page`, and returns `page.render("feature/name.html")`."""

from grader.service.pages.markdown import markdown
from grader.service.pages.page import OpenPage, Page

__all__ = ["OpenPage", "Page", "markdown"]
