namespace Portfolio.Functional.IO;

/// <summary>A table with its header found. Rows count from the first below it. Faults go to the reading, each with its place.</summary>
internal sealed partial class Sheet
{
    /// <summary>The number of the header among the rows.</summary>
    public const int HeaderRow = -1;

    private const int MostHeadersShown = 12;
    private const int LongestHeaderShown = 59;

    private readonly Grid _grid;

    // The header's row in the grid; -1 if the user named the columns, so that the data starts at row 0.
    private readonly int _header;
    private readonly Reading _reading;
    private readonly string[] _keys;
    private readonly bool[] _used;
    private readonly Dictionary<string, int> _columnByMeaning = [];

    // The grid's rows, once some have been left out.
    private int[]? _rows;

    /// <param name="table">The cells.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="columns">Columns that the header is likely to name.</param>
    /// <param name="isId">Recognises the other headers of a wide table.</param>
    /// <param name="mayBeEmpty">Whether a header alone will do.</param>
    public Sheet(
        Table table,
        Reading reading,
        string[] columns,
        Func<string, bool>? isId = null,
        bool mayBeEmpty = false
    )
    {
        var known = columns.SelectMany(Headers.Of).ToHashSet();
        bool Recognised(string cell) =>
            known.Contains(Headers.Key(cell)) || reading.IsMappedTo(cell) || isId?.Invoke(cell) == true;

        var search = HeaderSearch.Of(table, Recognised, reading);
        _grid = search.Grid;
        _header = search.Row;
        _reading = reading;
        IsHeaderKnown = search.KnownColumns > 0 || search.Row < 0;
        Name = table.Grids.Length > 1 ? $"{table.Name} (sheet {_grid.Title})" : table.Name;
        Header = search.Header ?? _grid.Row(_header);
        _keys = Array.ConvertAll(Header, header => Headers.Key(header));
        _used = new bool[Header.Length];
        reading.SeenHeaders.AddRange(Header);
        reading.Sheets.Add(this);
        foreach (var notice in _grid.Notices)
            reading.Notice($"{Name}: {notice}");
        Columns = [.. Enumerable.Range(0, Header.Length)];
        if (Rows > 0 || !mayBeEmpty)
            CheckShape();
        if (Rows == 0)
            return;
        foreach (var condition in table.Where)
            Select(condition);
        LeaveOutIgnored();
    }

    public string Name { get; }

    public string[] Header { get; }

    /// <summary>Whether the user named the columns, or the header names some that are known.</summary>
    public bool IsHeaderKnown { get; }

    public int Rows => _rows?.Length ?? RowsInFile;

    public Grid Grid => _grid;

    /// <summary>What the rows were read as, such as "3 teams".</summary>
    public string? Contents { get; set; }

    /// <summary>What was read: the rows, the columns whose role was inferred, and those that played no part.</summary>
    public string Summary
    {
        get
        {
            string[] inferred =
            [
                .. _columnByMeaning
                    .Where(pair =>
                        _used[pair.Value]
                        && _keys[pair.Value] != Headers.UserName(pair.Key)
                        && _keys[pair.Value] != pair.Key
                    )
                    .DistinctBy(pair => pair.Value)
                    .Select(pair => $"{Header[pair.Value]} as {Headers.UserName(pair.Key)}"),
            ];
            string[] ignored =
            [
                .. Enumerable
                    .Range(0, Header.Length)
                    .Where(column => !_used[column] && AllRows.Any(row => !this[row, column].IsEmpty))
                    .Select(column => Header[column].Length > 0 ? Header[column] : $"column {column + 1}"),
            ];
            return $"{Name}: {Contents ?? Faults.Count(Rows, "row")}"
                + (Rows < RowsInFile ? $", from {Faults.Count(RowsInFile, "row")}" : "")
                + (_header > 0 ? $", below {Faults.Count(_header, "line")} of titles" : "")
                + (inferred.Length > 0 ? $"; {string.Join(", ", inferred)}" : "")
                + (ignored.Length > 0 ? $"; ignored: {Faults.Abridged(ignored, MostHeadersShown)}" : "");
        }
    }

    // The rows below the header, with those that were left out.
    private int RowsInFile => _grid.Rows - _header - 1;

    public IEnumerable<int> AllRows => Enumerable.Range(0, Rows);

    /// <summary>The columns, without those that the user left out.</summary>
    public IReadOnlyList<int> Columns { get; private set; }

    public ReadOnlySpan<char> this[int row, int column] => _grid[GridRow(row), column];

    /// <summary>Notes that a column plays a part, in this role if its header does not say so.</summary>
    public int Use(int column, string? role = null)
    {
        if (!_used[column] && _grid.HiddenColumns.Contains(column))
            AskOfHidden(column);
        _used[column] = true;
        if (role is not null)
            _columnByMeaning[role] = column;
        return column;
    }

    public bool IsUsed(int column) => _used[column];

    /// <inheritdoc cref="Grid.IsTyped"/>
    public bool IsTyped(int row, int column) => _grid.IsTyped(GridRow(row), column);

    /// <summary>A row's line in the file.</summary>
    public int Line(int row) => _grid.Line(GridRow(row));

    /// <summary>Leaves out the other rows, and numbers those that stay afresh.</summary>
    public void Keep(Func<int, bool> test) => _rows = [.. AllRows.Where(test).Select(GridRow)];

    /// <summary>Something of each row that has been left out, made from its cells.</summary>
    public IEnumerable<string> LeftOut(Func<string[], string> read) =>
        _rows is null
            ? []
            : Enumerable
                .Range(_header + 1, RowsInFile)
                .Except(_rows)
                .Select(row => read([.. Header.Select((_, column) => _grid[row, column].ToString())]));

    /// <summary>The name in each row that has been left out; empty if the sheet has no names.</summary>
    public IEnumerable<string> LeftOutNames() => LeftOut(cells => Find("name") is { } column ? cells[column] : "");

    /// <summary>The column that a user names, by its header or by its meaning.</summary>
    public int? Called(string typed)
    {
        var column = FirstColumn(header => header == typed)
            ?? FirstColumn(header => Spelling.Fold(header) == Spelling.Fold(typed));
        var meaning = Headers.Key(typed);

        // The meaning "team" is an entrant in a bracket. The team that a player belongs to is "club".
        return column is null && Headers.Mappable.Contains(meaning)
            ? Find(meaning == "team" ? "club" : meaning)
            : column;
    }

    /// <summary>The same for an option that needs it. Failing that, it is a fault with a suggestion.</summary>
    public int? Named(string typed, string option)
    {
        var column = Called(typed);
        if (column is null)
            _reading.Add(
                $"{option}: {Name} has no column {Faults.Quote(typed)}.{Faults.Suggestion(typed, Header)} Its columns are {Faults.Abridged(Header.Where(header => header.Length > 0), MostHeadersShown)}."
            );
        return column is null ? null : Use(column.Value);
    }

    /// <summary>The column with the first of these headers that there is, in the form of <see cref="Headers.Key"/>.</summary>
    public int? FindByKey(params string[] keys) =>
        keys.Select(key => Array.IndexOf(_keys, key))
            .Where(column => column >= 0)
            .Select(column => (int?)column)
            .FirstOrDefault();

    /// <summary>The column of this meaning: the one mapped to it, or of its own name, or of a synonym.</summary>
    public int? Find(string column)
    {
        if (_columnByMeaning.TryGetValue(column, out var known))
            return known;
        int[] Matching(Func<int, bool> test) => [.. Columns.Where(test)];
        var matches = _reading.Mapping(column) is { } mapped
            ? Matching(i => Spelling.Fold(Header[i]) == Spelling.Fold(mapped))
            : [];
        if (matches.Length > 0)
            _reading.Used(column);
        var names = Headers.Of(column);
        var candidates = Matching(i => names.Contains(_keys[i]) && !_reading.IsMappedTo(Header[i]));

        // The own name comes first. After it, ranked synonyms are tried one at a time, and any others all together.
        for (var n = 0; n < names.Length && matches.Length == 0; n++)
            matches =
            [
                .. candidates.Where(i =>
                    n == 0 || Headers.IsRanked(column) ? _keys[i] == names[n] : names.Contains(_keys[i])
                ),
            ];
        if (matches.Length == 0)
            return null;
        if (matches.Length > 1)
        {
            var advice =
                Spelling.Fold(Header[matches[0]]) == Spelling.Fold(Header[matches[1]])
                    ? "Rename or remove one."
                    : $"Choose with --column {names[0]}=HEADER.";
            HeaderFault(
                matches[1],
                $"this and column {matches[0] + 1}, {Faults.Quote(Header[matches[0]])}, could both be '{names[0]}'. {advice}"
            );
        }
        return _columnByMeaning[column] = matches[0];
    }

    /// <summary>Whether a column's header, or the user, gives it this meaning. Otherwise any role that it has was a guess.</summary>
    public bool IsCalled(int column, string meaning) =>
        _reading.Mapping(meaning) is { } mapped
            ? Spelling.Fold(mapped) == Spelling.Fold(Header[column])
            : Headers.Of(meaning).Contains(_keys[column]);

    public int? Require(string column)
    {
        if (Find(column) is { } found)
            return found;
        var name = Headers.UserName(column);
        var mapped = _reading.Mapping(column);
        HeaderFault(
            0,
            mapped is null
                ? $"there is no column '{name}'.{Missing(name)}"
                : $"there is no column {Faults.Quote(mapped)}.{Faults.Suggestion(mapped, Header)}"
        );
        return null;
    }

    /// <summary>Advice on a column that is not there.</summary>
    public string Missing(string name)
    {
        var spare = Header.Where((_, i) => !_columnByMeaning.ContainsValue(i)).ToArray();
        var nearest = Headers
            .Of(name)
            .Where(known => known.Length > 2)
            .Select(known => Faults.Suggestion(known, spare))
            .FirstOrDefault(advice => advice.Length > 0);
        return $"{nearest} The headers are {string.Join(", ", Header.Take(MostHeadersShown).Select(header => Faults.Quote(header)))}{(Header.Length > MostHeadersShown ? ", ..." : "")}; --column {name}=HEADER maps one."
            + (
                Header.Any(header => NumberText.Read(header).IsNumber)
                    ? " If the file has no header, --header A,B,C names its columns."
                    : ""
            );
    }

    /// <summary>A column of text, in which no cell may be empty.</summary>
    public string[] Texts(int column)
    {
        var texts = new string[Rows];
        UseAsText(column);
        for (var row = 0; row < Rows; row++)
        {
            texts[row] = this[row, column].ToString();
            if (WhyUnreadable(texts[row]) is { } reason)
                Fault(row, column, reason);
        }
        return texts;
    }

    /// <summary>A column of text that may be absent or have empty cells.</summary>
    public string[] OptionalTexts(int? column)
    {
        if (column is { } present)
            UseAsText(present);
        return [.. AllRows.Select(row => column is null ? "" : this[row, column.Value].ToString())];
    }

    public void HeaderFault(int column, string message) => Fault(HeaderRow, column, message);

    /// <summary>Notes a fault in a cell, or in the header if the row is <see cref="HeaderRow"/>.</summary>
    public void Fault(int row, int column, string message)
    {
        if (_reading.HasTooManyFaults)
            return;
        var line = _grid.Line(Math.Max(0, row < 0 ? _header : GridRow(row)));
        var showsHeader = row >= 0 && column < Header.Length && Header[column].Length is > 0 and <= LongestHeaderShown;
        var label = showsHeader ? $" ({Header[column]})" : "";
        _reading.Add($"{Name}, line {line}, column {column + 1}{label}: {message}", line);
    }

    /// <summary>Places a fault that the library found in the data of this sheet's rows.</summary>
    public void Locate(Fault fault)
    {
        if (fault.Index is not { } row || row >= Rows)
        {
            _reading.Add(fault.Message);
            return;
        }

        // A fault that names no column of this sheet goes in the one that names the row, or else in the first.
        var naming = _columnByMeaning.GetValueOrDefault("edge", _columnByMeaning.GetValueOrDefault("team"));
        Fault(row, _columnByMeaning.GetValueOrDefault(fault.Field ?? "", naming), fault.Message);
    }

    private int GridRow(int row) => _rows?[row] ?? _header + 1 + row;

    private int? FirstColumn(Predicate<string> test)
    {
        var column = Array.FindIndex(Header, test);
        return column < 0 ? null : column;
    }

    private static string? WhyUnreadable(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty)
            return "the cell is empty.";
        if (cell is CellText.Unsaved)
            return "the cell's formula was saved without its value. Open the workbook in a spreadsheet and save it again.";
        return CellText.IsError(cell) ? $"the cell holds the spreadsheet error {cell}." : null;
    }

    private void CheckShape()
    {
        if (Rows == 0)
            HeaderFault(0, "there are no rows below the header.");
        var endsInSummary =
            Rows > 2
            && Header.Length > 1
            && Spelling.Fold(this[Rows - 1, 0]) is "total" or "totals" or "grandtotal" or "sum" or "average";
        if (endsInSummary)
            Fault(
                Rows - 1,
                0,
                "this last row looks like a summary of the others. Remove it, or if it is data, move it up."
            );
        if (_header < 0 && _grid.Row(0).Select(cell => Spelling.Fold(cell)).SequenceEqual(_keys))
            Fault(0, 0, "the file has this header already. Leave out --header.");
        for (var row = 0; row < Rows && !_reading.HasTooManyFaults; row++)
        {
            var width = _grid.Width(GridRow(row));
            if (width > Header.Length)
                Fault(
                    row,
                    width - 1,
                    $"the row has more cells than the header's {Header.Length}. If a cell holds the delimiter, put it in quotes."
                );
        }
    }

    private void Select(RowCondition condition)
    {
        var option = $"--where {condition.Text}";
        if (condition.Parse() is not (string typed, string[] wanted))
        {
            _reading.Add($"{option}: write it as COLUMN=VALUE, such as season=2024.");
        }
        else if (Rows > 0 && Named(typed, option) is { } column)
        {
            var cells = OptionalTexts(column);
            var matches = _reading.Matching(
                wanted,
                cells,
                $"{option}: no row of {Name}{(_rows is null ? "" : " that is left")} has"
            );
            Keep(row => matches(cells[row]) != condition.IsNegated);
        }
    }
}
