using System.Globalization;
using System.Text;

namespace Portfolio.Functional.Tests;

/// <summary>A wide table in UTF-8 is read straight from its bytes. In UTF-16, the same table takes the general parser.</summary>
public class PlainTables : Sandbox
{
    private const int Columns = 35;

    private static readonly string[] Numbers =
    [
        .. "0 -0 7 007 -12 1. .5 -.5 0.125 1.234 -12.345 1234.567 +3 1e5 1E-05 1.e2 1.234e+02 1e-999 1e0004".Split(' '),
        .. "999999999999999 1e15 4294967296 0.1234567890123456789 0.30000000000000004 35% $4 (2) TRUE".Split(' '),
        .. "0:01:30| 5|5 |\"6\"|\" 6.5 \"|\"1,234\"|\"1,5\"|1.234.567|\u22123|\u00a08||NA".Split('|'),
    ];

    private static readonly string[] Faults =
    [
        .. "x - 1e 1e+ 1-2 --1 1e16 1e999 1000000000000001 #REF! 1,2 \"1 1\" \"1\"2 \"a\"\"b\" \"1\n2\"".Split(' '),
        .. "1\r2 \0 \u00e9 \"".Split(' '),
    ];

    [Theory]
    [InlineData(",", "\n", "")]
    [InlineData("\t", "\r\n", "")]
    [InlineData(",", "\r\n", "--decimal comma")]
    public void Every_cell_gives_the_same_number_or_the_same_error(string delimiter, string lineEnd, string options)
    {
        foreach (var (index, cell) in Numbers.Concat(Faults).Index())
        {
            var column = index % 3 == 0 ? Columns - 1 : index % Columns;
            string Row(string label, string special, string usual) =>
                string.Join(
                    delimiter,
                    Enumerable.Range(0, Columns).Select(i => i == column ? special : usual).Prepend(label)
                );
            var table = string.Join(lineEnd, Header(delimiter), Row("\"x, y\"", cell, "1"), "", Row("z", "2.125", "3"));
            AssertSame(table, $"c{column}", options);
        }
    }

    [Fact]
    public void Random_decimals_are_the_same_to_the_last_bit()
    {
        var random = new Random(1);
        string Cell() =>
            ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-3, 12))).ToString(
                $"{"FE"[random.Next(2)]}{random.Next(18)}",
                CultureInfo.InvariantCulture
            );
        var cells = Enumerable.Range(0, Columns).Select(_ => Cell()).ToArray();
        var table = $"{Header(",")}\nx,{string.Join(',', cells)}\n";
        foreach (var (column, cell) in cells.Index())
            Assert.Equal(double.Parse(cell, CultureInfo.InvariantCulture), AssertSame(table, $"c{column}", "").Mean);
    }

    [Fact]
    public void A_header_in_percent_scales_its_column()
    {
        var table = $"{Header(",")},share %\nx{string.Concat(Enumerable.Repeat(",35", Columns + 1))}";
        Assert.Equal(0.35, AssertSame(table, "share %", "").Mean);
    }

    private static string Header(string delimiter) =>
        string.Join(delimiter, Enumerable.Range(0, Columns).Select(i => $"c{i}").Prepend("scenario"));

    private Ran AssertSame(string table, string choice, string options)
    {
        Write("one.json", $$"""{"format": 1, "solutions": [["{{choice}}"]]}""");
        var command = $"evaluate list - --portfolio one.json --json {options}";
        var general = Run(command, [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(table)]);
        Assert.Equal(general, Run(command, Encoding.UTF8.GetBytes(table)));
        Assert.Equal(general, Run(command, [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(table)]));
        return general;
    }
}
