using System.Globalization;

namespace Portfolio.Functional.Tests;

/// <summary>A wide table's plain numbers are read a row at a time. They are the same as those of a table read cell by cell.</summary>
public class PlainTables : Sandbox
{
    private const int Columns = 35;

    [Theory]
    [InlineData("007", 7)]
    [InlineData("-.5", -0.5)]
    [InlineData("1.", 1)]
    [InlineData("1.234", 1.234)]
    [InlineData("1.234e+02", 123.4)]
    [InlineData("1E-05", 1e-5)]
    [InlineData("999999999999999", 999999999999999)]
    [InlineData("0.30000000000000004", 0.30000000000000004)]
    [InlineData("\" 6.5 \"", 6.5)]
    [InlineData("\"1,234\"", 1234)]
    [InlineData("(2)", -2)]
    [InlineData("0:01:30", 90)]
    public void A_cell_gives_its_number(string cell, double value) =>
        Assert.Equal(value, Evaluate(EndingIn(cell), "last").Mean);

    [Theory]
    [InlineData("1e")]
    [InlineData("1-2")]
    [InlineData("--1")]
    [InlineData("1e16")]
    [InlineData("1000000000000001")]
    public void A_cell_that_is_nearly_a_number_is_refused(string cell) =>
        Assert.Contains(
            $"'{cell}'",
            Evaluate(EndingIn("1") + EndingIn(cell).Split('\n')[1].Replace('x', 'y'), "last").Error
        );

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
        var table = $"{Header}\nx,{string.Join(',', cells)}\n";
        foreach (var (column, cell) in cells.Index())
            Assert.Equal(double.Parse(cell, CultureInfo.InvariantCulture), Evaluate(table, $"c{column}").Mean);
    }

    [Fact]
    public void A_header_in_percent_scales_its_column()
    {
        var table = $"{Header},share %\nx{string.Concat(Enumerable.Repeat(",35", Columns + 1))}";
        Assert.Equal(0.35, Evaluate(table, "share %").Mean);
    }

    private static string Header =>
        string.Join(',', Enumerable.Range(0, Columns).Select(i => $"c{i}").Prepend("scenario"));

    private static string EndingIn(string cell) =>
        $"{Header},last\nx{string.Concat(Enumerable.Repeat(",2.5", Columns))},{cell}\n";

    private Ran Evaluate(string table, string choice)
    {
        Write("one.json", $$"""{"format": 1, "solutions": [["{{choice}}"]]}""");
        return Run($"evaluate list {Write("x.csv", table)} --portfolio one.json --json");
    }
}
