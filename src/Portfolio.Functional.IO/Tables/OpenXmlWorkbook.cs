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

    public bool IsWorkbook => Part("xl/workbook.xml") is not null;

    /// <summary>The visible sheets. Reading stops once one has passed the limit on cells.</summary>
    public IEnumerable<BufferedGrid> Sheets()
    {
        var book = Elements("xl/workbook.xml", "sheet", "workbookPr").ToArray();
        var epoch = book.Any(element => Attribute(element, "date1904") is "1" or "true")
            ? new DateTime(1904, 1, 1)
            : new DateTime(1899, 12, 30);
        var targets = Elements("xl/_rels/workbook.xml.rels", "Relationship").ToArray();
        string Target(Func<XElement, bool> which, string usual) =>
            Attribute(Array.Find(targets, target => which(target)), "Target") is { } target
                ? (target.StartsWith('/') ? target[1..] : $"xl/{target}")
                : usual;
        string Typed(string type) =>
            Target(
                target => Attribute(target, "Type")?.EndsWith($"/{type}", StringComparison.Ordinal) == true,
                $"xl/{type}.xml"
            );

        string[] strings = [.. Elements(Typed("sharedStrings"), "si").Select(Text)];
        var formats = Formats(Typed("styles"));
        var visible = book.Where(element =>
            element.Name.LocalName == "sheet" && Attribute(element, "state") is null or "visible"
        );
        foreach (var sheet in visible)
        {
            var part = Target(target => Attribute(target, "Id") == Attribute(sheet, "id"), "");
            yield return ReadSheet(Attribute(sheet, "name") ?? "", part, cell =>
                Content(cell, strings, formats, epoch)
            );
        }
    }

    private BufferedGrid ReadSheet(string title, string part, Func<XElement, (string Text, bool Typed)> contentOf)
    {
        var grid = new BufferedGrid(title, '\0', BufferedGrid.SmallCapacity);
        var line = 0;
        foreach (var row in Elements(part, "row").TakeWhile(_ => grid.Cells <= Limits.Cells))
        {
            // A cell or a row that does not give its place follows the one before.
            var filled = 0;
            var column = -1;
            foreach (var cell in row.Elements())
            {
                column = Attribute(cell, "r") is { } place ? Column(place) : column + 1;
                var (text, typed) = contentOf(cell);
                if (text.Length == 0)
                    continue;
                if (column < filled || column >= MostColumns)
                    throw new InvalidDataException($"cell {Attribute(cell, "r")} is out of place.");
                for (; filled < column; filled++)
                    grid.Add("");
                grid.Add(text, typed);
                filled++;
            }
            line = Number(Attribute(row, "r")) ?? line + 1;
            grid.EndRow(line);
        }
        return grid;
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
