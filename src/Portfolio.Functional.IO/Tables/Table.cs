using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>
/// The cells of a file, as text. Which row is the header, and which cells are numbers, is settled by what it is used for.
/// </summary>
public sealed class Table
{
    private Table(string name, Grid[] grids)
    {
        Name = name;
        Grids = grids;
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    internal Grid[] Grids { get; }

    /// <summary>The names of the columns, if the file has no header.</summary>
    internal string[]? Header { get; private init; }

    /// <summary>The conditions that a row must meet to be read.</summary>
    internal RowCondition[] Where { get; private init; } = [];

    /// <summary>One column of texts under a header.</summary>
    internal static Table Of(string name, string header, IEnumerable<string> cells)
    {
        var grid = new BufferedGrid("", ',', 0);
        foreach (var (row, cell) in cells.Prepend(header).Index())
            grid.AddRow([cell], row + 1);
        return new(name, [grid]);
    }

    /// <summary>The table in one sheet of a workbook, by that sheet's name in any letter case.</summary>
    public Either<Failure, Table> OnSheet(string title)
    {
        if (
            Array.Find(Grids, grid =>
                grid.Title.Length > 0 && grid.Title.Equals(title, StringComparison.OrdinalIgnoreCase)
            ) is
            { } found
        )
            return new Table($"{Name}#{found.Title}", [found]);
        if (Grids[0].Title.Length == 0)
            return Faults.Invalid($"{Name} is not a workbook, so it has no sheet {Faults.Quote(title)}.");
        var titles = Array.ConvertAll(Grids, grid => grid.Title);
        return Faults.Invalid(
            $"{Name} has no sheet {Faults.Quote(title)} that is visible and filled.{Faults.Suggestion(title, titles)} It has {Faults.Abridged(titles, 12)}."
        );
    }

    /// <summary>The same table with other cells.</summary>
    internal Table Holding(Grid grid) => new(Name, [grid]) { Where = Where };

    internal Table Selecting(string[]? header, RowCondition[] where) =>
        new(Name, Grids) { Header = header, Where = where };

    /// <summary>
    /// Reads CSV, TSV, ARFF, TNTP, DIMACS or an Excel workbook, recognised by content. Text may have any line
    /// ends. Any bytes give a table or a failure.
    /// </summary>
    /// <param name="stream">Read to its end, and left open.</param>
    /// <param name="name">What messages should call it.</param>
    /// <param name="encoding">That of text with no byte-order mark, such as <c>windows-1252</c>. It is UTF-8 if absent.</param>
    public static Either<Failure, Table> Read(Stream stream, string name, string? encoding = null) =>
        TextFile.Read(stream, name, encoding).Bind(Read);

    internal static Either<Failure, Table> Read(TextFile file) =>
        (
            Workbook.IsWorkbook(file.Bytes)
                ? Workbook.Read(file.Bytes, file.Name)
                : file.Decoding(() => DelimitedText.Read(file))
        ).Bind<Table>(grids =>
            Array.FindAll(grids, grid => grid.Rows > 0) is { Length: > 0 } filled
                ? new Table(file.Name, filled)
                : Faults.Invalid($"{file.Name}, line 1, column 1: the file is empty.")
        );
}
