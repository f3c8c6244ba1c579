"""Explaining what is wrong with a TOML file that a person typed.

The line is mended one kind of slip after another, and is offered once TOML accepts it.
"""

import re
import tomllib
from collections.abc import Callable

_LONGEST_QUOTED = 120
_ENTRY = re.compile(r"""(?P<key>[^=]+?)\s*=\s*(?P<value>.*?)(?P<comment>\s+#[^"]*)?""")
_SWITCHES = {"true": "true", "yes": "true", "false": "false", "no": "false"}


def syntax_message(problem: str, text: str) -> str:
    lines = text.rstrip("\n").split("\n")
    where = re.search(r"at line (\d+)", problem)
    number = min(int(where[1]), len(lines)) if where else len(lines)
    line = lines[number - 1].strip(" \t")
    advice = _of_repeat(line, lines[: number - 1]) if _is_valid(line) else _of_slips(line)
    advice = advice or problem.partition(" (at ")[0]
    return f"not valid TOML at line {number}: {line[:_LONGEST_QUOTED]}\n  {advice}"


def with_slashes(line: str) -> str:
    """Windows takes them too. A server's name keeps its two."""
    return re.sub(r"""(["']?)(\\+)""", _slashes, line)


def _slashes(found: re.Match[str]) -> str:
    opens_with_a_server = found[1] and len(found[2]) > 1
    return found[1] + ("//" if opens_with_a_server else "/")


def _is_valid(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _of_repeat(line: str, earlier: list[str]) -> str:
    """A line that is sound by itself is refused for what stands above it."""
    name = line.partition("=")[0].strip()
    if heading := re.match(r"\[+\s*([\w-]+)", line):
        return f"For several, head each with two brackets: [[{heading[1]}]]"
    same = [n for n, own in enumerate(earlier, 1) if own.partition("=")[0].strip() == name]
    if not (name and same):
        return "A bracket or a quote above this line may not be closed"
    headings = [own.strip() for own in earlier if own.lstrip().startswith("[[")]
    or_else = f", or start another {headings[-1]} between them" if headings else ""
    return f"{name} is on line {same[-1]} too; keep one{or_else}"


def _of_slips(line: str) -> str:
    if line.startswith("```"):
        return "Take out the lines of backticks, which came with the text when it was copied"
    entry = _ENTRY.fullmatch(line)
    if entry and not entry["value"].partition("#")[0]:
        return "Give it a value, or take the line out"
    if entry and re.fullmatch(r"[1-9]\d{0,2},\d{3}", written := entry["value"]):
        decimal, whole = written.replace(",", "."), written.replace(",", "")
        return f"A number has no comma; write {decimal} or {whole}, whichever you mean"
    rules = []
    for mend, rule in _SLIPS:
        if (mended := mend(line)) != line:
            line = mended
            rules.append(rule)
            if _is_valid(line):
                return f"{'. '.join(dict.fromkeys(rules))}. Write: {line[:_LONGEST_QUOTED]}"
    return "A bracket is not closed" if line.count("[") > line.count("]") else ""


def _replacing(pattern: str, replacement: str) -> Callable[[str], str]:
    return lambda line: re.sub(pattern, replacement, line)


def _of_value(mend: Callable[[str], str]) -> Callable[[str], str]:
    def mended(line: str) -> str:
        entry = _ENTRY.fullmatch(line)
        if not entry or (value := mend(entry["value"])) == entry["value"]:
            return line
        return f"{entry['key']} = {value}"

    return mended


def _as_entry(line: str) -> str:
    """From `rm: 1.2` or `rm 1.2`, with or without a flag's dashes."""
    found = re.fullmatch(r"-*([a-z][\w-]*)(?:\s*:\s*|\s+)([^=\s].*)", line)
    if not found or re.match(r"\w[\w ]*=", line):
        return line
    return f"{found[1].replace('-', '_')} = {found[2]}"


def _with_underscores(line: str) -> str:
    return re.sub(r"^\w+( \w+)+(?=\s*=)", lambda key: key[0].replace(" ", "_"), line)


def _as_number(value: str) -> str:
    found = re.fullmatch(r"([-+−]?)(\d*)[.,](\d*)", value)
    if not found:
        return value
    return f"{found[1].replace('−', '-')}{int(found[2] or 0)}.{found[3] or 0}"


def _quoted(value: str) -> str:
    if _is_valid(f"a = {value}"):
        return value
    if value.startswith("[") and not value.endswith("]"):
        return value
    if value.startswith("{"):
        return re.sub(r"""(=\s*)([^\s"',{}]+)""", r'\1"\2"', value)
    items = re.split(r""",\s+|(?<=[^\d\s]),|(?<=["'])\s+(?=["'])""", value.strip("[]"))
    if value.startswith("[") or len(items) > 1:
        return f"[{', '.join(_quoted(item.strip()) for item in items)}]"
    is_in_inches = re.fullmatch(r'(?:"[\d\s./]+"|[\d\s./]+)"', value)
    text = value.strip("\"'")
    return f'"{text}in"' if is_in_inches else f'"{text}"'


_IN_QUOTES = "Text and values with a unit go in straight quotes"
_SLIPS: list[tuple[Callable[[str], str], str]] = [
    (_replacing("\xa0", " "), "The line has a non-breaking space, and needs a plain one"),
    (_replacing("[“”„‘’«»]", '"'), _IN_QUOTES),
    (_replacing(r"(^|\s+)(;|//(?=\s))", r"\1#"), "A comment starts with #"),
    (_as_entry, "A line is a key, then = and a value"),
    (_with_underscores, "A key has underscores for spaces"),
    (_replacing(r"^\[+\s*(\w+)\s*\]*$", r"[[\1]]"), "Brackets go in pairs"),
    (with_slashes, "A backslash starts an escape, so a path takes forward slashes"),
    (_of_value(lambda value: value.rstrip(",;")), "Nothing follows a value"),
    (_of_value(_as_number), "A number has a decimal point, with a digit on each side"),
    (_of_value(lambda value: _SWITCHES.get(value.lower(), value)), "A switch is true or false"),
    (_of_value(_quoted), _IN_QUOTES),
]
