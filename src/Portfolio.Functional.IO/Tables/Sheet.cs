namespace Portfolio.Functional.IO;

/// <summary>A table with its header found. Rows count from the first below it. Faults go to the reading, each with its place.</summary>
internal sealed class Sheet
{
    private const int HeaderSearch = 30;
    private readonly Grid _grid;
    private readonly int _header;
    private readonly Reading _reading;
    private readonly string[] _keys;
    private readonly Dictionary<string, int> _found = [];
    private readonly HashSet<int> _textual = [];
    private readonly Dictionary<int, char> _marks = [];

    /// <param name="table">The cells.</param>
    /// <param name="reading">Where faults go.</param>
    /// <param name="columns">Columns that the header is likely to name.</param>
    /// <param name="isId">Recognises the other headers of a wide table.</param>
    public Sheet(Table table, Reading reading, string[] columns, Func<string, bool>? isId = null)
    {
        var known = columns.SelectMany(Headers.Of).ToHashSet();
        bool Recognised(string cell) =>
            known.Contains(Headers.Key(cell)) || reading.IsMappedTo(cell) || isId?.Invoke(cell) == true;
        var headers = Array.ConvertAll(table.Grids, grid => FindHeader(grid, Recognised));
        var best = Array.IndexOf(headers, headers.MaxBy(header => header.Score));
        (_grid, _header, _reading) = (table.Grids[best], headers[best].Row, reading);
        Name = table.Grids.Length > 1 ? $"{table.Name} (sheet {_grid.Title})" : table.Name;
        if (headers.Count(header => header.Score == headers[best].Score) > 1)
            reading.Add($"{table.Name} has several sheets that could be the table. Keep one, or hide the others.");
        Header = [.. Enumerable.Range(0, _grid.Width(_header)).Select(column => _grid[_header, column].ToString())];
        _keys = Array.ConvertAll(Header, header => Headers.Key(header));
        reading.SeenHeaders.AddRange(Header);
        if (Rows == 0)
            Fault(-1, 0, "there are no rows below the header.");
        if (
            Rows > 2
            && Header.Length > 1
            && Headers.Fold(this[Rows - 1, 0]) is "total" or "totals" or "grandtotal" or "sum" or "average"
        )
            Fault(Rows - 1, 0, "this last row looks like a summary of the others. Remove it, or if it is data, move it up.");
        for (var row = 0; row < Rows && !reading.Full; row++)
        {
            if (_grid.Width(_header + 1 + row) > Header.Length)
                Fault(
                    row,
                    _grid.Width(_header + 1 + row) - 1,
                    $"the row has more cells than the header's {Header.Length}. If a cell holds the delimiter, put it in quotes."
                );
        }
    }

    public string Name { get; }

    public string[] Header { get; }

    public int Rows => _grid.Rows - _header - 1;

    public ReadOnlySpan<char> this[int row, int column] => _grid[_header + 1 + row, column];

    /// <summary>The column of this meaning: the one mapped to it, or of its own name, or of a synonym.</summary>
    public int? Find(string column)
    {
        if (_found.TryGetValue(column, out var known))
            return known;
        int[] Matching(Func<int, bool> test) => [.. Enumerable.Range(0, Header.Length).Where(test)];
        var matches = _reading.Mapping(column) is { } mapped
            ? Matching(i => Headers.Fold(Header[i]) == Headers.Fold(mapped))
            : [];
        if (matches.Length > 0)
            _reading.Used(column);
        var names = Headers.Of(column);
        for (var n = 0; n < names.Length && matches.Length == 0; n++)
            matches = Matching(i =>
                !_reading.IsMappedTo(Header[i])
                && (n == 0 || Headers.IsRanked(column) ? _keys[i] == names[n] : names.Contains(_keys[i]))
            );
        if (matches.Length == 0)
            return null;
        if (matches.Length > 1)
        {
            var advice =
                Headers.Fold(Header[matches[0]]) == Headers.Fold(Header[matches[1]])
                    ? "Rename or remove one."
                    : $"Choose with --column {names[0]}=HEADER.";
            Fault(
                -1,
                matches[1],
                $"this and column {matches[0] + 1}, {Faults.Quote(Header[matches[0]])}, could both be '{names[0]}'. {advice}"
            );
        }
        return _found[column] = matches[0];
    }

    public int? Require(string column)
    {
        if (Find(column) is { } found)
            return found;
        var (name, mapped) = (Headers.Spoken(column), _reading.Mapping(column));
        Fault(
            -1,
            0,
            mapped is null
                ? $"there is no column '{name}'.{Missing(name)}"
                : $"there is no column {Faults.Quote(mapped)}.{Faults.Nearest(mapped, Header)}"
        );
        return null;
    }

    /// <summary>Advice on a column that is not there.</summary>
    public string Missing(string name)
    {
        var spare = Header.Where((_, i) => !_found.ContainsValue(i)).ToArray();
        var nearest = Headers
            .Of(name)
            .Where(known => known.Length > 2)
            .Select(known => Faults.Nearest(known, spare))
            .FirstOrDefault(advice => advice.Length > 0);
        return $"{nearest} The headers are {string.Join(", ", Header.Take(12).Select(header => Faults.Quote(header)))}{(Header.Length > 12 ? ", ..." : "")}; --column {name}=HEADER maps one.";
    }

    /// <summary>A column of text, in which no cell may be empty.</summary>
    public string[] Texts(int column)
    {
        var texts = new string[Rows];
        _textual.Add(column);
        for (var row = 0; row < Rows; row++)
            if ((texts[row] = this[row, column].ToString()).Length == 0)
                Fault(row, column, "the cell is empty.");
        return texts;
    }

    /// <summary>Whether a column has words and not a single number, as labels and notes do.</summary>
    public bool IsText(int column) => !HasNumber(column) && Enumerable.Range(0, Rows).Any(row => !this[row, column].IsEmpty);

    public bool HasNumber(int column) => Enumerable.Range(0, Rows).Any(row => NumberText.Read(this[row, column]).IsNumber);

    public double[] Numbers(int column)
    {
        var numbers = new double[Rows];
        for (var row = 0; row < Rows; row++)
            numbers[row] = Number(row, column);
        return numbers;
    }

    /// <summary>A cell's number. After a fault it is 0, so that the other cells can still be checked.</summary>
    public double Number(int row, int column)
    {
        var text = this[row, column];
        var number = NumberText.Read(text, Header[column].Contains('%'));
        var mark =
            !number.IsAmbiguous ? number.Mark
            : _grid.IsTyped(_header + 1 + row, column) ? '.'
            : MarkOf(column, text.Contains('.'));
        if (number.IsNumber && !(number.IsAmbiguous && mark == 0) && (mark == ',' ? number.ByComma : number.ByPoint) is var value)
        {
            if (Math.Abs(value) <= Limits.Magnitude)
                return value;
            Fault(row, column, $"{Faults.Quote(text)} is larger than 1e15, which is the limit.");
        }
        else
        {
            Fault(
                row,
                column,
                text.IsEmpty ? "the cell is empty."
                    : !number.IsNumber ? $"{Faults.Quote(text)} is not a number."
                    : $"{Faults.Quote(text)} could have decimals or thousands. Say which with --decimal point or --decimal comma."
            );
        }
        return 0;
    }

    /// <summary>Notes a fault in a cell; row -1 is the header.</summary>
    public void Fault(int row, int column, string message)
    {
        if (_reading.Full)
            return;
        var (line, label) = (
            _grid.Line(_header + 1 + row),
            row >= 0 && column < Header.Length && Header[column].Length is > 0 and < 60 ? $" ({Header[column]})" : ""
        );
        _reading.Add($"{Name}, line {line}, column {column + 1}{label}: {message}", line);
    }

    /// <summary>Places a fault that the library found in the data of this sheet's rows.</summary>
    public void Locate(Fault fault)
    {
        if (fault.Index is not { } row || row >= Rows)
            _reading.Add(fault.Message);
        else
            Fault(
                row,
                _found.GetValueOrDefault(fault.Field ?? "", _found.GetValueOrDefault("edge", _found.GetValueOrDefault("team"))),
                fault.Message
            );
    }

    // The row that names the most known columns; failing that, the first as wide as the table, which skips a title.
    private static (int Row, int Score) FindHeader(Grid grid, Func<string, bool> recognised)
    {
        var rows = new List<string[]>();
        for (
            int row = 0, cells = 0;
            row < Math.Min(HeaderSearch, grid.Rows) && (cells < 20_000 || row < 3);
            cells += grid.Width(row++)
        )
            rows.Add([
                .. Enumerable
                    .Range(0, grid.Width(row))
                    .Select(column => grid[row, column].ToString())
                    .Where(cell => cell.Length > 0),
            ]);
        var widest = rows.Max(cells => cells.Length);
        var scores = rows.ConvertAll(cells =>
            cells.Length == 1 && rows.Count(other => other.Length > 1) > rows.Count / 2 ? 0 : cells.Count(recognised)
        );
        return scores.Max() > 0
            ? (scores.IndexOf(scores.Max()), scores.Max())
            : (rows.FindIndex(cells => cells.Length >= Math.Max(Math.Min(2, widest), widest - 1)), 0);
    }

    // What the user said; else what the column's other cells show, or the file's; else what its delimiter implies.
    private char MarkOf(int column, bool hasPoint)
    {
        char Shown(int from, int to, int key)
        {
            if (_marks.TryGetValue(key, out var mark))
                return mark;
            for (var row = 0; row < Rows && mark == 0; row++)
                for (var c = from; c < to && mark == 0; c++)
                    mark = _textual.Contains(c) || !this[row, c].ContainsAny('.', ',') ? mark : NumberText.Read(this[row, c]).Mark;
            return _marks[key] = mark;
        }
        return _reading.DecimalMark
            ?? (
                Shown(column, column + 1, column) is not '\0' and var own ? own
                : Shown(0, Header.Length, -1) is not '\0' and var other ? other
                : _grid.Delimiter == ';'
                    ? hasPoint ? '\0'
                        : ','
                : hasPoint || _grid.Delimiter == ',' ? '.'
                : '\0'
            );
    }
}
