namespace Portfolio.Functional.Benchmarks;

/// <summary>Writes large inputs into a folder. Each method returns the arguments that solve its input.</summary>
internal sealed class Inputs(string folder, Seed seed)
{
    private const int Days = 200;

    public string Subset(int elements, int size, int k)
    {
        var rows = Each(elements, e => $"e{e},{0.5 * Math.Pow(seed.Uniform(e), 3):F6}");
        return $"subset {Write($"subset-{elements}.csv", "id,p", rows)} --size {size} -k {k}";
    }

    public string Tree(int edges, int k)
    {
        var rows = Each(edges, e => $"e{e},{Below(edges / 10, 0, e)},{Below(edges / 10, 1, e)},{seed.Uniform(e):F4}");
        return $"tree {Write($"tree-{edges}.csv", "id,from,to,p", rows)} -k {k}";
    }

    /// <summary>Baskets of about eight items: five from a theme's neighbourhood, and three from the popular few.</summary>
    public string Baskets(int scenarios, int k)
    {
        string Item(int basket, int place)
        {
            var theme = place < 5 ? 25 * Below(40, 0, basket) : 0;
            var offset = (int)(1000 * Math.Pow(seed.Split(basket).Uniform(place), 5));
            return $"{basket},i{(theme + offset) % 1000}";
        }
        var rows = Enumerable
            .Range(0, scenarios)
            .SelectMany(basket => Each(8, place => Item(basket, place)).Distinct());
        var items = Write("items.csv", "id", Each(1000, e => $"i{e}"));
        return $"subset {items} --size 20 -k {k} --scenarios {Write($"baskets-{scenarios}.csv", "scenario,id", rows)}";
    }

    /// <summary>A square grid with arcs both ways, whose times rise together in each of 64 districts.</summary>
    public string Roads(int arcCount, int k)
    {
        var side = (int)Math.Ceiling(0.5 + Math.Sqrt(arcCount / 4.0));
        var vertices = side * side;
        var arcs = new List<(int From, int To)>();
        for (var vertex = 0; vertex < vertices; vertex++)
        {
            if (vertex % side + 1 < side)
                arcs.AddRange((vertex, vertex + 1), (vertex + 1, vertex));
            if (vertex + side < vertices)
                arcs.AddRange((vertex, vertex + side), (vertex + side, vertex));
        }
        int Time(int day, int arc)
        {
            var district = arcs[arc].From % side * 8 / side + arcs[arc].From / side * 8 / side * 8;
            var jam = 2 * Math.Pow(seed.Split(~day).Uniform(district), 3);
            return (int)((20 + 40 * seed.Uniform(arc)) * (0.7 + 0.6 * seed.Split(day).Uniform(arc) + jam));
        }
        string Row(Func<int, string> cell) => string.Join(',', Each(arcs.Count, cell));
        var roads = Write(
            $"roads-{arcCount}.csv",
            "id,from,to",
            Each(arcs.Count, a => $"a{a},{arcs[a].From},{arcs[a].To}")
        );
        var times = Write($"times-{arcCount}.csv", Row(a => $"a{a}"), Each(Days, day => Row(a => $"{Time(day, a)}")));
        return $"route {roads} --from 0 --to {vertices - 1} -k {k} --scenarios {times}";
    }

    /// <summary>Each rule caps a random tenth of 500 elements at what a solution would hold on average, plus one.</summary>
    public string Ruled(int rules)
    {
        string Groups(int e) => string.Join(',', Each(rules, rule => Below(10, rule, e) == 0 ? "in" : "out"));
        var header = "id,mean,sd," + string.Join(',', Each(rules, rule => $"g{rule}"));
        var rows = Each(500, e => $"e{e},{10 + 5 * seed.Uniform(e):F3},3,{Groups(e)}");
        var caps = string.Join(' ', Each(rules, rule => $"--at-most 2:g{rule}=in"));
        return $"subset {Write($"ruled-{rules}.csv", header, rows)} --size 10 -k 20 {caps}";
    }

    public string Pool(int k)
    {
        string Match(int match)
        {
            var home = Math.Round(0.15 + 0.45 * seed.Uniform(match), 2);
            return $"m{match},{home},0.26,{0.74 - home:F2}";
        }
        return $"pool {Write("pool.csv", "match,1,X,2", Each(13, Match))} -k {k}";
    }

    private static IEnumerable<string> Each(int count, Func<int, string> row) => Enumerable.Range(0, count).Select(row);

    private int Below(int bound, int stream, int index) =>
        (int)(bound * seed.Split(long.MinValue + stream).Uniform(index));

    private string Write(string name, string header, IEnumerable<string> rows)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path))
            File.WriteAllLines(path, rows.Prepend(header));
        return $"\"{path}\"";
    }
}
