# Files and data frames as rows. Reckon's reader has to find a file's header; this one knows the
# names that it is looking for.


def read_rows(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    first_line: int = 1,
    last_line: int | None = None,
    header: bool = True,
    header_rows: int | None = None,
    row_names: bool | None = None,
    keep_notes: bool = False,
    keep_totals: bool = False,
    renamed: Mapping[str, str] = {},
) -> list[dict[str, Any]]:
    """The rows of a CSV file, or with openpyxl of a workbook, by the names that Reckon gives.

    Titles, units, repeats of the header, totals and closing notes are left out. header_rows counts
    the names with any rows of units. renamed goes from the file's names to those used here.
    """
    with open(path, "rb") as file:
        data = file.read()
    if data.startswith(b"PK\3\4"):
        grids: Iterable[_Grid] = _sheets(data, sheet)
    else:
        text = _decoded(gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data, encoding)
        grids = (_records(text, each) for each in delimiter or _delimiters(text))
    lacking = list(columns)
    for grid in grids:
        rows = [(line, cells) for line, cells in grid if line <= (last_line or line) and any(cells)]
        for start, tiers, given in _headers(rows, first_line, header, row_names):
            names = _named(_renamed(given, renamed), columns)
            if absent := [name for name in columns if name not in names]:
                lacking = min(lacking, absent, key=len)
                continue
            described = (header_rows and header_rows - tiers) if header else 0
            body = _body(rows[start + tiers :], rows[start][1] * header, described, len(names))
            body = body if keep_notes or last_line else _without_notes(body, len(names))
            body = body if keep_totals else _without_totals(body)
            return _table_rows(names, [cells for _, cells in body])
    raise ReckonError(f"{path} has no header with the columns {lacking}.")


_Grid = list[tuple[int, list[str]]]


def _decoded(data: bytes, encoding: str | None) -> str:
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        return data.decode("utf-16")
    try:
        return data.decode(encoding if encoding and b"\0" in data[:100] else "utf-8-sig")
    except UnicodeDecodeError:
        if encoding in (None, "utf-8"):
            raise ReckonError(
                'The file is not UTF-8. Give its encoding, such as "cp1252".'
            ) from None
        return data.decode(str(encoding))


def _delimiters(text: str) -> list[str]:
    """First the one that splits the most lines alike."""

    def evenness(delimiter: str) -> int:
        widths = [len(cells) for _, cells in _records(text[:20_000], delimiter) if len(cells) > 1]
        return max(map(widths.count, set(widths)), default=0)

    likely = sorted("\t;|,", key=evenness, reverse=True)
    return (["\t"] if len(columns) == 1 else []) + likely + [" "]


def _records(text: str, delimiter: str) -> _Grid:
    """The cells of each row, with its line. A space stands for any run of spaces and tabs."""
    mark = " \t" if delimiter == " " else re.escape(delimiter)
    lead, gap = ("[ \t]*", "[ \t]+(?![ \t\r\n])") if delimiter == " " else (" *", mark)
    ditto = (
        rf'"[{mark}][^"]*\n(?:[^"]*[{mark}\n])?"[{mark}]'  # two lone quotes do not join their lines
    )
    quoted = rf'(?!{ditto})=?"([^"]*(?:""[^"]*)*)"'
    field = rf"{lead}(?:{quoted}|([^{mark}\r\n]*))(?:( *?{gap})|[ \t]*(?:\r\n?|\n|\Z))"
    grid: _Grid = [(1, [])]
    line = 1
    for match in re.finditer(field, text):
        cell = match[2].strip(_SPACES) if match[1] is None else match[1].replace('""', '"')
        if not cell.isascii() and re.search("[\u0300-\u036f\u1160-\u11ff\u3099\u309a]", cell):
            cell = unicodedata.normalize("NFC", cell)
        grid[-1][1].append(cell[1:] if cell[:1] == "'" and _FORMULA.search(cell) else cell)
        line += (match[1] or "").count("\n")
        if not match[3]:
            line += 1
            grid.append((line, []))
    return grid


class _Stored(str):
    """A workbook's number, which no decimal mark changes."""


def _sheets(data: bytes, name: str | None) -> Iterable[_Grid]:
    def text(cell: Any) -> str:
        value = _plain(cell.value)
        if isinstance(cell.value, datetime.time) and "h" not in cell.number_format.lower():
            value = datetime.datetime.combine(datetime.date.min, cell.value) - datetime.datetime.min
        if isinstance(value, datetime.timedelta):
            value = value.total_seconds()
        if type(value) not in (int, float):
            return "" if value is None else str(_text_of(value)).strip(_SPACES)
        if re.fullmatch("00+", cell.number_format) and len(str(value)) < len(cell.number_format):
            if str(value).isdigit():
                return str(value).zfill(len(cell.number_format))
        return _Stored(_text_of(value))

    book = importlib.import_module("openpyxl").load_workbook(io.BytesIO(data), data_only=True)
    for sheet in sorted(book.worksheets, key=lambda each: each.title != name):
        grid = [[text(cell) for cell in cells] for cells in sheet.iter_rows(min_row=1, min_col=1)]
        for left, top, right, bottom in (merged.bounds for merged in sheet.merged_cells.ranges):
            first = grid[top - 1]
            if right == left or sum(map(bool, first)) > 1:  # a title stays one cell
                for cells in filter(any, grid[top - 1 : bottom]):
                    cells[left - 1 : right] = [first[left - 1]] * (right - left + 1)
        yield list(enumerate(grid, 1))


def _headers(
    rows: _Grid, first_line: int, header: bool, row_names: bool | None
) -> Iterable[tuple[int, int, list[str]]]:
    """Each header that there may be: its first row, its number of rows, and its names."""
    for start in sorted(
        range(min(len(rows), first_line + 200)), key=lambda at: rows[at][0] < first_line
    ):
        if not header:
            yield start, 0, _distinct([""] * max(len(cells) for _, cells in rows[start:]))
            return
        for tiers in range(1, 5):
            names = _joined_tiers([cells for _, cells in rows[start : start + tiers]])
            below = [cells for _, cells in rows[start + tiers : start + 200]]
            longer = [cells for cells in below if len(cells) == len(names) + 1]
            if len(longer) >= max(2, 0.9 * len(below)) and any(cells[-1] for cells in longer):
                if row_names is not None:
                    names = ["", *names] if row_names else [*names, ""]
                elif set(columns) <= set(names):
                    raise ReckonError(
                        "The header is one name short. Say if the first column has row_names."
                    )
            yield start, tiers, _distinct(names)


def _joined_tiers(tiers: list[list[str]]) -> list[str]:
    """One name for each column. A group's name reaches over the empty cells after it."""
    names: list[str] = []
    groups = before = [""] * len(tiers)
    for cells in itertools.zip_longest(*tiers, fillvalue=""):
        own = [re.sub(r"^Unnamed: \d+_level_\d$", "", cell.strip(_SPACES)) for cell in cells]
        begins = [cell not in ("", last) for cell, last in zip(cells, before)]
        groups = [
            own[at] if own[at] or any(begins[:at]) or not any(cells[at + 1 :]) else groups[at]
            for at in range(len(tiers))
        ]
        before = list(cells)
        names.append(" ".join(filter(None, dict.fromkeys(groups))))
    return names


def _distinct(names: list[str]) -> list[str]:
    """An empty name becomes column3, and a second a becomes a_2."""
    taken, seen = set(names), set()
    distinct = []
    for at, name in enumerate(names, 1):
        stem = spelt = name or f"column{at}"
        copies = itertools.count(2)
        while spelt in seen or (spelt != name and spelt in taken):
            spelt = f"{stem}_{next(copies)}"
        seen.add(spelt)
        distinct.append(spelt)
    return distinct


def _named(names: list[str], wanted: Iterable[str]) -> list[str]:
    """Gives a wanted name to the column that has it with other spaces or line breaks."""
    absent = {"_".join(name.split()): name for name in wanted if name not in names}
    return [name if name in wanted else absent.pop("_".join(name.split()), name) for name in names]


def _renamed(names: list[str], renamed: Mapping[str, str]) -> list[str]:
    """A column whose name goes to another one is left without."""
    names = _named(names, renamed)
    taken = {renamed[name] for name in names if name in renamed}
    return [renamed.get(name, "" if name in taken else name) for name in names]


def _left_out(line: int, what: str) -> None:
    warnings.warn(f"Line {line} was left out as {what}.", stacklevel=4)


def _body(rows: _Grid, header: list[str], described: int | None, width: int) -> _Grid:
    """Without units and comments, and without repeats of the header."""

    def is_figure(cell: str) -> bool:
        return re.match(r"[^\w(\[]{0,4}[0-9]|\([\W0-9]*[0-9]\W*$", cell) is not None

    def is_aside(cells: list[str]) -> bool:
        if len(cells) < width and re.match(r"#+\s", cells[0]):
            return True
        return any(cells[1:]) and cells == (header + [""] * len(cells))[: len(cells)]

    rows = [(line, cells) for line, cells in rows if not is_aside(cells)]
    later = [cells + [""] * width for _, cells in rows[min(5, len(rows) // 2) :][:200]]
    known = [[each[at] for each in later if not _is_missing_word(each[at])] for at in range(width)]
    figures = {at for at in range(width) if sum(map(is_figure, known[at])) > 0.6 * len(known[at])}
    skipped = 0
    for line, cells in rows[: 5 if described is None else max(described, 0)]:
        over = [
            cell for at, cell in enumerate(cells) if at in figures and not _is_missing_word(cell)
        ]
        if sum(map(is_figure, over)) > (len(figures) / 2 if described else 0):
            break
        if described is None:
            if not over or any(cell in known[at] for at, cell in enumerate(cells[:width])):
                break
            _left_out(line, "units")
        skipped += 1
    for line, cells in rows:
        if any(cells[width:]):
            raise ReckonError(f"Line {line} has {len(cells)} fields where the header has {width}.")
    return rows[skipped:]


def _without_notes(rows: _Grid, width: int) -> _Grid:
    end = len(rows)
    for at in range(len(rows) - 1, max(0, len(rows) - 30), -1):
        (line_above, above), (line, cells) = rows[at - 1 : at + 1]
        text, *others = filter(None, cells)
        follows_gap = line > line_above + 1 + "".join(above).count("\n")
        is_marked = _NOTE.search(text) and (len(others) + 1 < width or follows_gap)
        if not is_marked and (others or width < 2 or _to_double(text) is not None):
            break
        is_sentence = len(cells) == 1 and len(text.split()) > max(3, 2 * len(above[0].split()))
        stands_out = cells[0] == text and above[0][:1].isdigit() and not text[0].isdigit()
        if is_marked or is_sentence or (" " in text and (follows_gap or stands_out)):
            end = at
    for line, _ in rows[end:]:
        _left_out(line, "a note")
    return rows[:end]


def _without_totals(rows: _Grid) -> _Grid:
    """A total says so, or has no name, and most of its numbers sum up the rows above it."""

    def adds_up(cells: list[str], above: _Grid, least: int) -> bool:
        agreements = []
        for at, cell in enumerate(cells):
            column = [each[at] for _, each in above if at < len(each)]
            if total := _to_number(cell):
                known = [part for part in map(_to_number, column) if part is not None]
                sums = (sum(known), sum(known) / len(known)) if len(known) >= least else ()
                agreements.append(any(math.isclose(total, each, rel_tol=1e-3) for each in sums))
            elif cell[:1].isalpha() and cell not in labels and cell not in column[-1:]:
                return False
        return 2 * sum(agreements) > len(agreements)

    texts = {cell for _, cells in rows for cell in cells[:3] if len(cell) <= 60}
    labels = {text for text in texts if _ANY_SUMMARY.search(text)}
    kept: _Grid = []
    totals: list[int] = []
    since = misses = 0
    for line, cells in rows:
        is_labelled = not labels.isdisjoint(cells[:3])
        if is_labelled or (line == rows[-1][0] and not cells[0]):
            least = 3 if not is_labelled else 1 if totals else 2
            if adds_up(cells, kept[since:], least) or (totals and adds_up(cells, kept, least)):
                totals.append(line)
                since = len(kept)
                continue
            misses += is_labelled
        if misses > len(totals) + 2:  # the word is a category, as the grade Average is
            return rows
        kept.append((line, cells))
    for line in totals:
        _left_out(line, "a total")
    return kept


def _table_rows(names: list[str], rows: list[Any]) -> list[dict[str, Any]]:
    """A blank cell is None, and each column is read by what all its cells show."""

    def value(cell: Any) -> Any:
        if isinstance(cell, _Stored):
            return int(cell) if cell.isdigit() else float(cell)
        return None if isinstance(cell, str) and not cell else _plain(cell)

    table = {
        name: [value(cells[at]) if at < len(cells) else None for cells in rows]
        for at, name in enumerate(names)
    }
    table.update({name: settle(table[name], table) for name, settle in _SETTLERS.items()})
    return [{name: cells[at] for name, cells in table.items()} for at in range(len(rows))]


def _frame_rows(frame: Any) -> list[dict[str, Any]]:
    """Undoes what pandas does to names that are repeated, empty or of several rows."""
    if any(name in columns and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    given = [name if isinstance(name, tuple) else (name,) for name in frame.columns]
    names = _joined_tiers([list(map(str, tier)) for tier in zip(*given)])
    for at, name in enumerate(names):
        stem = re.sub(r"^Unnamed: \d+$|\.\d+$", "", name)
        if name not in columns and (stem == "" or stem in names[:at]):
            names[at] = stem
    names = _named(_distinct(names), columns)
    if lacking := [name for name in columns if name not in names]:
        raise ReckonError(f"The data frame lacks the columns {lacking}.")
    return _table_rows(names, list(frame.astype(object).itertuples(index=False, name=None)))


def _each_row(
    answer: Callable[[Any], Any], rows: Iterable[Any], labels: Iterable[Any]
) -> list[Any]:
    answers = []
    for label, row in zip(labels, rows):
        try:
            answers.append(answer(row))
        except ReckonError as error:
            raise ReckonError(f"Row {label}: {error}") from None
    return answers


_Settler = Callable[[list[Any], dict[str, list[Any]]], list[Any]]


def _code_column(codes: list[str]) -> _Settler:
    """Puts back the zeros that pandas or a spreadsheet took from a code such as 02134."""
    by_number = {float(code): code for code in codes}
    return lambda cells, _: [
        by_number.get(cell, cell) if type(cell) in (int, float) else cell for cell in cells
    ]


def _no_numbers(name: str) -> _Settler:
    """For a code whose zeros matter, and cannot be put back."""

    def settle(cells: list[Any], _: Any) -> list[Any]:
        if any(type(cell) in (int, float) for cell in cells):
            raise ReckonError(
                f'"{name}" has numbers, which lose the leading zeros that the rules look for.'
                " Read it as text: in pandas, with dtype=str."
            )
        return cells

    return settle


def _text_column(cells: list[Any], _: Any) -> list[Any]:
    """NA is missing like the other such words, unless it stands among countries or regions."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    missing = set(filter(_is_missing_word, texts))
    words = texts - missing
    are_countries = words and all(re.fullmatch("[A-Z]{2}", word) for word in words)
    if are_countries or (
        any(map(_REGION.search, words)) and not any(map(_NORTH_AMERICA.search, words))
    ):
        missing.discard("NA")
    return [None if isinstance(cell, str) and cell in missing else cell for cell in cells]


def _number_column(cells: list[Any], table: dict[str, list[Any]]) -> list[Any]:
    """Has decimal commas if more of its cells fit them, or else more of the table's."""

    def commas(cells: Iterable[Any]) -> int:
        texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
        return sum(bool(_numeral_of(text, ",")) - bool(_numeral_of(text, ".")) for text in texts)

    def with_comma(cell: Any) -> Any:
        number = _parse_decimal(cell, ",") if isinstance(cell, str) else None
        return cell if number is None else number

    if (commas(cells) or sum(commas(other[:1000]) for other in table.values())) > 0:
        return list(map(with_comma, cells))
    return cells


def _date_column(cells: list[Any], _: Any) -> list[Any]:
    """Has the day or the month first, if only one of them fits. A number may stand for a date."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    days, months = (
        sum(_parse_date(text, each) is not None for text in texts) for each in ("dmy", "mdy")
    )
    order = "" if days == months else "dmy" if days > months else "mdy"

    def settled(cell: Any) -> Any:
        date = _parse_date(cell, order) if isinstance(cell, str) else None
        return _date_text(_date_of_number(_to_number(cell)) if date is None else date) or cell

    return list(map(settled, cells))
