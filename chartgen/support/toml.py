"""Explaining what is wrong with a TOML file that a person typed."""

import re


def syntax_message(problem: str, text: str) -> str:
    message = f"not valid TOML: {problem}"
    if where := re.search(r"line (\d+)", problem):
        line = text.split("\n")[int(where[1]) - 1].strip()
        message += f": {line[:80]}"
        if re.search(r"[“”‘’«»]|\d\s*(in|mm|cm|ft)\b(?![\"'])", line):
            message += '. Text and lengths go in straight quotes, like "8in"'
        elif "\xa0" in line:
            message += ". The line has a non-breaking space; type a plain one"
    return message
