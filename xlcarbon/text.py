"""Text for messages. Users' text is made safe: no control character in it can steer a terminal."""


def printable(text: str) -> str:
    """With control characters spelled out, as in `\\x1b`."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def one_line(text: str) -> str:
    """With a space for each control character."""
    return "".join(character if character.isprintable() else " " for character in text)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
