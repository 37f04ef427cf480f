using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Puts a table's teams in bracket order, by slot or by seed and region. A place is one row, or the two of a play-in.</summary>
internal sealed partial class Draw
{
    private readonly Sheet _sheet;
    private readonly Reading _reading;
    private readonly (string Region, int Seed)[]? _seeds;
    private readonly bool _lettered;

    public Draw(Sheet sheet, Reading reading)
    {
        (_sheet, _reading) = (sheet, reading);
        if (sheet.Find("seed") is not { } column)
            return;
        var (seeds, regions) = (
            Array.ConvertAll(sheet.OptionalTexts(column), text => Seeded().Match(text)),
            sheet.OptionalTexts(sheet.Find("region"))
        );
        if (seeds.All(seed => seed.Success))
            _seeds =
            [
                .. seeds.Select(
                    (seed, row) =>
                        (
                            regions[row] + seed.Groups["region"].Value,
                            int.Parse(seed.Groups["seed"].ValueSpan, CultureInfo.InvariantCulture)
                        )
                ),
            ];
        else
            reading.Notice($"{sheet.Name}: not every team has a seed, so the seeds are not used.");
        _lettered = sheet.Find("region") is null && seeds.All(seed => seed.Groups["region"].Success);
    }

    /// <summary>Whether slots or seeds vouch for the order.</summary>
    public bool IsStated => _seeds is not null || _sheet.Find("slot") is not null;

    /// <param name="regions">The order in which the regions meet, if the user has said.</param>
    public int[][]? Places(string? regions)
    {
        if (regions is not null && (_seeds is null || _seeds[0].Region.Length == 0))
        {
            _reading.Add($"--regions needs seeds and regions in {_sheet.Name}.");
            return null;
        }
        if (regions is null && _sheet.Find("slot") is { } column)
            return BySlot(_sheet.Numbers(column));
        var listed = Paired([.. _sheet.AllRows], row => _seeds?[row] ?? ("", row));
        return _seeds is null || (regions is null && IsProper(listed, _seeds)) ? listed : BySeed(_seeds, regions);
    }

    // FiveThirtyEight numbers the slots of a draw twice the size, in which most teams have a bye.
    private int[][] BySlot(double[] slots)
    {
        int[] rows = [.. _sheet.AllRows.OrderBy(row => slots[row])];
        var places = Paired(rows, row => _seeds?[row] ?? ("", (int)slots[row]));
        return
            int.IsPow2(places.Length)
            || Paired(rows, row => ("", (int)slots[row] / 2)) is var halved && !int.IsPow2(halved.Length)
            ? places
            : Paired(rows, row => ("", (int)slots[row] / 2));
    }

    private int[][]? BySeed((string Region, int Seed)[] seeds, string? chosen)
    {
        string[] present = [.. seeds.Select(seed => seed.Region).Distinct(StringComparer.OrdinalIgnoreCase)];
        var regions = chosen?.Split(',', StringSplitOptions.TrimEntries)
            ?? (_lettered ? [.. present.Order(StringComparer.Ordinal)] : present);
        if (
            chosen is not null
            && !regions
                .Order(StringComparer.OrdinalIgnoreCase)
                .SequenceEqual(present.Order(StringComparer.OrdinalIgnoreCase), StringComparer.OrdinalIgnoreCase)
        )
            _reading.Add($"--regions {chosen}: name each of {string.Join(", ", present)} once.");
        var (size, column) = (seeds.Max(seed => seed.Seed), _sheet.Find("seed")!.Value);
        if (!int.IsPow2(size) || size > seeds.Length)
            _sheet.Fault(
                Array.FindIndex(seeds, seed => seed.Seed == size),
                column,
                $"the seeds run to {size}, and a bracket needs every seed up to a power of two. A column 'slot' gives any order."
            );
        if (!_reading.IsClean)
            return null;
        var rows = _sheet.AllRows.ToLookup(row => (seeds[row].Region.ToUpperInvariant(), seeds[row].Seed));
        int[][] places =
        [
            .. from region in regions
            from seed in SeedOrder(size)
            select rows[(region.ToUpperInvariant(), seed)].ToArray(),
        ];
        foreach (
            var (i, place) in places
                .Index()
                .Where(place => place.Item.Length is 0 or > 2 || places.All(other => other.Length == 2))
                .Take(1)
        )
        {
            _sheet.Fault(
                place.LastOrDefault(-1),
                column,
                $"{Faults.Count(place.Length, "team")} {(place.Length == 1 ? "has" : "have")} seed {SeedOrder(size)[i % size]}"
                    + (
                        regions is [""]
                            ? ", and the rows are not in bracket order. Add a column 'region' or 'slot'."
                            : $" in {regions[i / size]}."
                    )
            );
        }
        if (_reading.IsClean)
        {
            _reading.Notice(
                $"{_sheet.Name}: the teams are put in order by seed"
                    + (
                        regions.Length < 4
                            ? "."
                            : $", and {string.Join(", ", regions.Chunk(2).Select(pair => string.Join(" plays ", pair)))}.{(chosen is null ? " --regions changes that." : "")}"
                    )
            );
        }
        return _reading.IsClean ? places : null;
    }

    // In every round of a region, the best seeds of the two sides sum to one more than the teams left.
    private static bool IsProper(int[][] places, (string Region, int Seed)[] seeds)
    {
        var left = Array.ConvertAll(places, place => seeds[place[0]]);
        for (var size = seeds.Max(seed => seed.Seed); size > 1; size /= 2)
        {
            if (
                size % 2 == 1
                || left.Chunk(2)
                    .Any(pair => pair is not [var a, var b] || a.Region != b.Region || a.Seed + b.Seed != size + 1)
            )
                return false;
            left = [.. left.Chunk(2).Select(pair => pair.MinBy(side => side.Seed))];
        }
        return true;
    }

    // 1, 16, 8, 9, 5, 12 and so on.
    private static int[] SeedOrder(int size, bool last = true) =>
        size == 1
            ? [1]
            :
            [
                .. SeedOrder(size / 2, false)
                    .SelectMany(
                        (seed, i) => last || i % 2 == 0 ? new[] { seed, size + 1 - seed } : [size + 1 - seed, seed]
                    ),
            ];

    private static int[][] Paired(int[] rows, Func<int, (string, int)> key)
    {
        List<int[]> places = [];
        foreach (var row in rows)
        {
            if (places is [.., [var before]] && key(before) == key(row))
                places[^1] = [before, row];
            else
                places.Add([row]);
        }
        return [.. places];
    }

    [GeneratedRegex("^(?<region>[A-Za-z])?(?<seed>[0-9]{1,4})(?:[abAB*]|[.,]0)?$")]
    private static partial Regex Seeded();
}
