using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Portfolio.Functional.IO;

/// <summary>
/// Reads .xlsx by the cells that hold something. The library that reads the older formats fills in every cell up to the last
/// formatted one, and cannot tell an error or an unsaved formula from a blank.
/// </summary>
internal sealed class OpenXmlWorkbook(ZipArchive zip)
{
    private const int MostColumns = 16_384;

    private static readonly XmlReaderSettings Settings = new()
    {
        MaxCharactersInDocument = 4L * TextFile.MostBytes,
        CheckCharacters = false,
    };

    // An .xlsb file has the same package around parts that are not XML.
    public bool IsWorkbook => Part(Book) is not null && !Book.EndsWith(".bin", StringComparison.OrdinalIgnoreCase);

    private string Book => field ??= Related("", target => IsOfType(target, "officeDocument")) ?? "xl/workbook.xml";

    /// <summary>The visible sheets. Reading stops once one has passed the limit on cells.</summary>
    public IEnumerable<BufferedGrid> Sheets()
    {
        var book = Elements(Book, "sheet", "workbookPr", "calcPr").ToArray();
        var epoch = book.Any(element => Attribute(element, "date1904") is "1" or "true")
            ? new DateTime(1904, 1, 1)
            : new DateTime(1899, 12, 30);
        string Typed(string type) => Related(Book, target => IsOfType(target, type)) ?? $"xl/{type}.xml";

        // A library that writes formulas cannot compute them. It stores 0, and asks the spreadsheet to compute them on opening.
        var awaitsComputing = book.Any(element => Attribute(element, "fullCalcOnLoad") is "1" or "true");

        string[] strings = [.. Elements(Typed("sharedStrings"), "si").Select(Text)];
        var formats = Formats(Typed("styles"));
        var visible = book.Where(element =>
            element.Name.LocalName == "sheet" && Attribute(element, "state") is null or "visible"
        );
        foreach (var sheet in visible)
        {
            var part = Related(Book, target => Attribute(target, "Id") == Attribute(sheet, "id")) ?? "";
            yield return ReadSheet(Attribute(sheet, "name") ?? "", part, cell =>
                awaitsComputing && IsFormulaOfZero(cell)
                    ? (CellText.Unsaved, false)
                    : Content(cell, strings, formats, epoch)
            );
        }
    }

    private static bool IsFormulaOfZero(XElement cell) =>
        Child(cell, "f") is not null && Child(cell, "v")?.Value is "0" or "0.0";

    private static bool IsHidden(XElement rowOrColumns) => Attribute(rowOrColumns, "hidden") is "1" or "true";

    private static bool IsOfType(XElement relationship, string type) =>
        Attribute(relationship, "Type")?.EndsWith($"/{type}", StringComparison.Ordinal) == true;

    // The part that one of another part's relationships points to. The package's own are those of the part with no name.
    private string? Related(string source, Func<XElement, bool> which)
    {
        var folder = source[..(source.LastIndexOf('/') + 1)];
        var relationship = Elements($"{folder}_rels/{source[folder.Length..]}.rels", "Relationship")
            .FirstOrDefault(which);
        if (Attribute(relationship, "Target")?.Replace('\\', '/') is not { } target)
            return null;
        var resolved = new Uri(new Uri($"part://package/{folder}"), target).AbsolutePath[1..];
        return Part(resolved) is null ? Uri.UnescapeDataString(resolved) : resolved;
    }

    private static MergedRange Range(XElement merge)
    {
        var corners = (Attribute(merge, "ref") ?? "").Split(':');
        static int Line(string place) => Number(string.Concat(place.SkipWhile(char.IsAsciiLetterUpper))) ?? 0;
        return new(Column(corners[0]), Line(corners[0]), Line(corners[^1]));
    }

    private BufferedGrid ReadSheet(string title, string part, Func<XElement, (string Text, bool Typed)> contentOf)
    {
        var grid = new BufferedGrid(title, '\0', BufferedGrid.SmallCapacity);
        var layout = Elements(part, "mergeCell", "col").ToLookup(element => element.Name.LocalName);
        foreach (var hidden in layout["col"].Where(IsHidden))
            for (
                var column = Math.Max(1, Number(Attribute(hidden, "min")) ?? 1);
                column <= Math.Min(MostColumns, Number(Attribute(hidden, "max")) ?? 0);
                column++
            )
                grid.HiddenColumns.Add(column - 1);
        var rows = new WorkbookRows(grid, layout["mergeCell"].Select(Range));
        var line = 0;
        foreach (var row in Elements(part, "row").TakeWhile(_ => rows.HasRoom))
        {
            // A cell or a row that does not give its place follows the one before.
            List<(string, bool)> cells = [];
            var column = -1;
            foreach (var cell in row.Elements())
            {
                column = Attribute(cell, "r") is { } place ? Column(place) : column + 1;
                var (text, typed) = contentOf(cell);
                if (text.Length == 0)
                    continue;
                if (column < cells.Count || column >= MostColumns)
                    throw new InvalidDataException($"cell {Attribute(cell, "r")} is out of place.");
                cells.AddRange(Enumerable.Repeat(("", false), column - cells.Count));
                cells.Add((text, typed));
            }
            line = Number(Attribute(row, "r")) ?? line + 1;
            rows.Add(cells, line, IsHidden(row));
        }
        return rows.Finish();
    }

    private static (string Text, bool Typed) Content(
        XElement cell,
        string[] strings,
        CellFormat[] formats,
        DateTime epoch
    )
    {
        var type = Attribute(cell, "t");
        var value = Child(cell, "v")?.Value;
        if (type == "inlineStr")
            return (Text(cell), false);
        if (string.IsNullOrEmpty(value))
        {
            // A formula may rightly give empty text. Any other with no value was never computed.
            var isEmptyText = type == "str" && value is not null;
            var isUnsaved = Child(cell, "f") is not null && !isEmptyText;
            return (isUnsaved ? CellText.Unsaved : "", false);
        }
        return type switch
        {
            "s" => (strings[Number(value) ?? -1], false),
            "b" => (value == "0" ? "FALSE" : "TRUE", false),
            "d" => (CellText.OfIso(value, epoch), false),
            null or "n" => (
                CellText.Shown(
                    double.Parse(value, CultureInfo.InvariantCulture),
                    formats.ElementAtOrDefault(Number(Attribute(cell, "s")) ?? 0) ?? CellFormat.Of(0),
                    epoch
                ),
                true
            ),
            _ => (value, false),
        };
    }

    private CellFormat[] Formats(string styles)
    {
        var lists = Elements(styles, "numFmts", "cellXfs")
            .ToLookup(list => list.Name.LocalName, list => list.Elements());
        var own = lists["numFmts"]
            .SelectMany(list => list)
            .ToLookup(format => Attribute(format, "numFmtId"), format => Attribute(format, "formatCode"));
        return
        [
            .. lists["cellXfs"]
                .SelectMany(list => list)
                .Select(style => Attribute(style, "numFmtId"))
                .Select(id =>
                    own[id].FirstOrDefault() is { } code ? CellFormat.Of(code) : CellFormat.Of(Number(id) ?? 0)
                ),
        ];
    }

    // One element at a time, so that a large sheet is never held as a tree.
    private IEnumerable<XElement> Elements(string part, params string[] names)
    {
        if (Part(part) is not { } entry)
            yield break;
        using var stream = entry.Open();
        using var reader = XmlReader.Create(stream, Settings);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && names.Contains(reader.LocalName))
                yield return (XElement)XNode.ReadFrom(reader);
            else
                reader.Read();
        }
    }

    private ZipArchiveEntry? Part(string name) =>
        zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase)
        );

    // Phonetic guides are not part of the text, and control characters are written like _x000D_.
    private static string Text(XElement holder) =>
        XmlConvert.DecodeName(
            string.Concat(
                holder
                    .Descendants()
                    .Where(run => run.Name.LocalName == "t" && run.Parent!.Name.LocalName != "rPh")
                    .Select(run => run.Value)
            )
        );

    private static int Column(string place) =>
        place
            .TakeWhile(char.IsAsciiLetterUpper)
            .Take(4)
            .Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1) - 1;

    private static int? Number(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static XElement? Child(XElement parent, string name) =>
        parent.Elements().FirstOrDefault(child => child.Name.LocalName == name);

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;
}
