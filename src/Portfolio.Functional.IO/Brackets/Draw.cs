using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Puts a table's teams in bracket order, by slot or by seed and region. A place is one row, or the two of a play-in.</summary>
internal sealed partial class Draw
{
    private readonly Sheet _sheet;
    private readonly Reading _reading;
    private readonly (string Region, int Seed)[]? _seeds;
    private readonly bool _seedsHaveRegionLetters;

    public Draw(Sheet sheet, Reading reading)
    {
        _sheet = sheet;
        _reading = reading;
        if (sheet.Find("seed") is not { } column)
            return;
        var seeds = Array.ConvertAll(sheet.OptionalTexts(column), text => Seeded().Match(text));
        var regions = sheet.OptionalTexts(sheet.Find("region"));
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
        else if (sheet.Find("slot") is null && seeds.Any(seed => seed.Success))
            sheet.Fault(
                Array.FindIndex(seeds, seed => !seed.Success),
                column,
                "this team has no seed, and others have. Give every team one, or add a column 'slot' with the bracket's order."
            );
        else
            reading.Notice($"{sheet.Name}: not every team has a seed, so the seeds are not used.");
        _seedsHaveRegionLetters = sheet.Find("region") is null && seeds.All(seed => seed.Groups["region"].Success);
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
        return _seeds is null || (regions is null && IsInBracketOrder(listed, _seeds))
            ? listed
            : BySeed(_seeds, regions);
    }

    // FiveThirtyEight numbers the slots of a draw twice the size, in which most teams have a bye.
    private int[][] BySlot(double[] slots)
    {
        int[] rows = [.. _sheet.AllRows.OrderBy(row => slots[row])];
        var places = Paired(rows, row => _seeds?[row] ?? ("", (int)slots[row]));
        if (int.IsPow2(places.Length))
            return places;
        var halved = Paired(rows, row => ("", (int)slots[row] / 2));
        return int.IsPow2(halved.Length) ? halved : places;
    }

    private int[][]? BySeed((string Region, int Seed)[] seeds, string? chosen)
    {
        string[] present = [.. seeds.Select(seed => seed.Region).Distinct(StringComparer.OrdinalIgnoreCase)];
        var regions = chosen?.Split(',', StringSplitOptions.TrimEntries)
            ?? (_seedsHaveRegionLetters ? [.. present.Order(StringComparer.Ordinal)] : present);
        if (
            chosen is not null
            && !regions
                .Order(StringComparer.OrdinalIgnoreCase)
                .SequenceEqual(present.Order(StringComparer.OrdinalIgnoreCase), StringComparer.OrdinalIgnoreCase)
        )
            _reading.Add($"--regions {chosen}: name each of {string.Join(", ", present)} once.");
        var size = seeds.Max(seed => seed.Seed);
        var column = _sheet.Find("seed")!.Value;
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

        // A place holds one team, or the two of a play-in. If every place has two, the table is really two regions.
        var wrong = places.All(place => place.Length == 2)
            ? 0
            : Array.FindIndex(places, place => place.Length is 0 or > 2);
        if (wrong >= 0)
        {
            var holders = places[wrong];
            var where = regions is [""]
                ? ", and the rows are not in bracket order. Add a column 'region' or 'slot'."
                : $" in {regions[wrong / size]}.";
            _sheet.Fault(
                holders.LastOrDefault(Sheet.HeaderRow),
                column,
                $"{Faults.Count(holders.Length, "team")} {(holders.Length == 1 ? "has" : "have")} seed {SeedOrder(size)[wrong % size]}{where}"
            );
            return null;
        }
        NoticeOrder(regions, isChosen: chosen is not null);
        return places;
    }

    private void NoticeOrder(string[] regions, bool isChosen)
    {
        var notice = $"{_sheet.Name}: the teams are put in order by seed";

        // Two regions can meet in only one way.
        if (regions.Length < 4)
        {
            _reading.Notice($"{notice}.");
            return;
        }
        var games = string.Join(", ", regions.Chunk(2).Select(pair => string.Join(" plays ", pair)));
        _reading.Notice($"{notice}, and {games}.{(isChosen ? "" : " --regions changes that.")}");
    }

    // In every round of a region, the best seeds of the two sides sum to one more than the teams left.
    private static bool IsInBracketOrder(int[][] places, (string Region, int Seed)[] seeds)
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

    // A region's seeds from the top down: 1, 16, 8, 9, 5, 12 and so on. Each seed of the region half the size is joined by
    // the one that it plays. In the first round the better seed is listed first, and in later rounds the order alternates.
    private static int[] SeedOrder(int size, bool isFirstRound = true)
    {
        if (size == 1)
            return [1];
        List<int> order = [];
        foreach (var (i, seed) in SeedOrder(size / 2, isFirstRound: false).Index())
        {
            var opponent = size + 1 - seed;
            int[] game = isFirstRound || i % 2 == 0 ? [seed, opponent] : [opponent, seed];
            order.AddRange(game);
        }
        return [.. order];
    }

    // Neighbouring rows with the same key are the two teams of a play-in.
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

    // Such as 16, 16a, W16 or 16MW.
    [GeneratedRegex(
        "^(?<region>[A-Za-z])?(?<seed>[0-9]{1,4})(?:[abAB*]|[.,]0)?$|^(?<seed>[0-9]{1,4}) ?(?<region>[A-Za-z]{1,12})$"
    )]
    private static partial Regex Seeded();
}
