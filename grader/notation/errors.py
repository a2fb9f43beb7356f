"""The one way in which reading fails."""

from grader.messages import Message


class NotationError(ValueError):
    """A text or file that cannot be read. Its message names the place, the cause and the likely fix."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message
        self.code = message.code
        self.line = message.line
        self.column = message.column

    def __str__(self) -> str:
        place = self.message.place()
        return f"{place}: {self.message.text()}" if place else self.message.text()
