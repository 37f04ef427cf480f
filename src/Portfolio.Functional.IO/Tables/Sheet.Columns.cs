namespace Portfolio.Functional.IO;

// Which columns a sheet has, and what they are called.
internal sealed partial class Sheet
{
    private const int MostHeaderRows = 4;

    /// <summary>Some headers for a message.</summary>
    public string Quoted(IEnumerable<int> columns) =>
        Faults.Abridged(columns.Select(column => Faults.Quote(Header[column])), 4);

    /// <summary>The arguments that give a column a meaning. There are none if the user has given it one, or it has no header.</summary>
    public string[] Calling(int column, string meaning) =>
        _reading.Mapping(meaning) is null && Header[column].Length > 0
            ? ["--column", $"{Headers.UserName(meaning)}={Header[column]}"]
            : [];

    /// <summary>The arguments that leave out some columns.</summary>
    public string[] Ignoring(IEnumerable<int> columns) =>
        string.Join(',', columns.Select(column => Header[column].Replace(',', '*'))) is { Length: > 0 } list
            ? ["--ignore", list]
            : [];

    /// <summary>The reading that leaves out the rows with these cells. There is none where --where cannot reach them.</summary>
    public Interpretation[] Without(int column, IEnumerable<string> cells) =>
        _reading.Sheets[0] == this && Array.IndexOf(Header, Header[column]) == column
            ? [new("those rows are to be left out", "--where", $"{Header[column]}!={string.Join('|', cells)}")]
            : [];

    /// <summary>Where headers repeat, and rows of words below them tell the columns apart, makes one header of them all.</summary>
    public void JoinStackedHeader()
    {
        int[] columns = [.. Columns.Skip(1)];
        bool AreDistinct(IEnumerable<string> names) => names.Distinct().Count() == columns.Length;
        if (AreDistinct(columns.Select(column => Header[column])))
            return;
        var depth = AllRows
            .TakeWhile(row => !columns.Any(column => NumberText.Read(this[row, column]).IsNumber))
            .Take(MostHeaderRows)
            .Count();
        if (_header < 0 || depth is 0 or MostHeaderRows || depth == Rows)
            return;

        // A merged cell is saved in the first of its columns.
        string[] Level(int row)
        {
            var last = "";
            return Array.ConvertAll(columns, column =>
                last = _grid[row, column].IsEmpty ? last : _grid[row, column].ToString()
            );
        }
        string[][] levels =
        [
            .. Enumerable.Range(_header, depth + 1).Select(Level).Where(level => level.Distinct().Count() > 1),
        ];
        string[] joined = [.. columns.Select((_, i) => string.Join(' ', levels.Select(level => level[i])).Trim())];
        if (!AreDistinct(joined))
            return;
        foreach (var (i, column) in columns.Index())
            (Header[column], _keys[column]) = (joined[i], Headers.Key(joined[i]));

        // The rows above the last say what their own cells are, and the last says what the rows' names are.
        if (!_grid[_header + depth, 0].IsEmpty)
            (Header[0], _keys[0]) = (_grid[_header + depth, 0].ToString(), Headers.Key(_grid[_header + depth, 0]));
        _reading.SeenHeaders.AddRange(Header);
        Keep(row => GridRow(row) > _header + depth);
        LeaveOutIgnored();
    }

    private void LeaveOutIgnored()
    {
        if (_reading.Ignored.Length == 0)
            return;
        int[] ignored = [.. Columns.Where(column => Header[column].Length > 0 && _reading.Ignores(Header[column]))];
        foreach (var column in ignored)
            _keys[column] = "";
        Columns = [.. Columns.Except(ignored)];
    }
}
