using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.Tests;

/// <summary>Writes small .xlsx files. Styles 1 to 5 are a percentage, a duration, a date, leading zeros and minutes.</summary>
public static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>
    /// A cell that starts with &lt; is the rest of its own XML, after the place. The edit changes every part's name and
    /// text.
    /// </summary>
    public static byte[] Of(IEnumerable<string[]> rows, string after = "", Func<string, string>? edit = null)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, true))
        {
            void Part(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(edit?.Invoke(name) ?? name).Open());
                writer.Write(edit?.Invoke(xml) ?? xml);
            }
            static string Cell(string text, string place) =>
                text.StartsWith('<') ? $"<c r='{place}' {text[1..]}</c>"
                : Regex.IsMatch(text, @"^[\d.]+$") ? $"<c r='{place}'><v>{text}</v></c>"
                : $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>";

            Part(
                "_rels/.rels",
                $"<Relationships><Relationship Id='b' Type='{Relations}/officeDocument' Target='/xl/workbook.xml'/></Relationships>"
            );
            Part(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets><sheet name='Data' sheetId='1' r:id='a'/></sheets></workbook>"
            );
            Part(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
            );
            Part(
                "xl/sharedStrings.xml",
                $"<sst xmlns='{Main}'><si><r><t>o</t></r><r><t>ak</t></r><rPh><t>x</t></rPh></si></sst>"
            );
            Part(
                "xl/styles.xml",
                $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='[h]:mm:ss'/><numFmt numFmtId='165' formatCode='000'/></numFmts>"
                    + "<cellXfs><xf numFmtId='0'/><xf numFmtId='10'/><xf numFmtId='164'/><xf numFmtId='14'/><xf numFmtId='165'/><xf numFmtId='45'/></cellXfs></styleSheet>"
            );
            var data = rows.Select(
                (row, r) =>
                    $"<row r='{r + 1}'>{string.Concat(row.Select((text, c) => Cell(text, $"{(char)('A' + c)}{r + 1}")))}</row>"
            );
            Part(
                "xl/worksheets/sheet1.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(data)}{after}</sheetData></worksheet>"
            );
        }
        return bytes.ToArray();
    }
}
