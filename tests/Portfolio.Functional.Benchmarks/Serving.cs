using System.Diagnostics;
using System.Globalization;

namespace Portfolio.Functional.Benchmarks;

/// <summary>The paper's first motive: picking among saved routes, beside finding the shortest from scratch.</summary>
internal static class Serving
{
    private const int K = 5;

    private delegate double Pick(double[] times);

    public static int Run(string reference)
    {
        Console.WriteLine("| Network | Way | Nanoseconds | Bytes | Mean length over the shortest |");
        Console.WriteLine("|---|---|--:|--:|--:|");
        Show("Los Angeles", LosAngeles(reference));
        Show("generated grid", Grid(side: 70, days: 120));
        return 0;
    }

    // The routes are chosen on the even days, and used on the odd ones.
    private static void Show(string name, Network network)
    {
        int[] arcs = [.. Enumerable.Range(0, network.Arcs.Length)];
        var routes = Family.Route(
            arcs,
            arc => network.Arcs[arc].From,
            arc => network.Arcs[arc].To,
            network.Origin,
            network.Destination
        );
        var past = Distribution.Scenarios(arcs, network.Days.Where((_, day) => day % 2 == 0));
        var problem = Problem.Create(routes.OrThrow(), past.OrThrow(), Objective.Minimize).OrThrow();
        var portfolio = Solver.Solve(problem, K, new(1), new() { Effort = Effort.Quick }).OrThrow().Portfolio;
        double[][] days = [.. network.Days.Where((_, day) => day % 2 == 1)];

        var ranker = Ranker.Create(portfolio, arc => arc, Sense.Minimize);
        int[][] saved = [.. portfolio.Select(route => route.ToArray())];
        var dijkstra = new Dijkstra(network);
        (string Way, Pick Length)[] ways =
        [
            ("Ranker.Best", times => ranker.Best(times).Score),
            ("a plain loop", times => PlainLoop(saved, times)),
            ("Estimator.Pick", times => Estimator.Pick(portfolio, arc => times[arc], Sense.Minimize)[0].Score),
            ("Dijkstra", dijkstra.Shortest),
        ];
        foreach (var (way, length) in ways)
        {
            Measure(length, days);
            var (nanoseconds, bytes) = Enumerable.Range(0, 3).Min(_ => Measure(length, days));
            var ratio = days.Average(times => length(times) / dijkstra.Shortest(times));
            Console.WriteLine(
                $"| {name}, {arcs.Length:N0} arcs | {way} | {nanoseconds:N0} | {bytes:N0} | {ratio:F4} |"
            );
        }
    }

    private static (double Nanoseconds, double Bytes) Measure(Pick length, double[][] days)
    {
        var clock = Stopwatch.StartNew();
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var (calls, total) = (0L, 0.0);
        while (clock.ElapsedMilliseconds < 300)
        {
            foreach (var times in days)
                total += length(times);
            calls += days.Length;
        }
        Trace.Assert(total > 0);
        return (
            clock.Elapsed.TotalNanoseconds / calls,
            (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / calls
        );
    }

    private static double PlainLoop(int[][] routes, double[] times)
    {
        var shortest = double.PositiveInfinity;
        foreach (var route in routes)
        {
            var length = 0.0;
            foreach (var arc in route)
                length += times[arc];
            if (length < shortest)
                shortest = length;
        }
        return shortest;
    }

    private static Network LosAngeles(string reference)
    {
        string[][] Cells(string file) =>
            [.. File.ReadLines(Path.Combine(reference, file)).Select(line => line.Split(','))];
        var (roads, times) = (Cells("la-roads.csv")[1..], Cells("la-times.csv"));
        string[] places = [.. roads.SelectMany(road => road[1..3]).Distinct()];
        int Place(string name) => Array.IndexOf(places, name);
        var columns = Array.ConvertAll(roads, road => Array.IndexOf(times[0], road[0]));
        return new(
            Array.ConvertAll(roads, road => (Place(road[1]), Place(road[2]))),
            Place("1253"),
            Place("1259"),
            Array.ConvertAll(times[1..], day =>
                Array.ConvertAll(columns, column => double.Parse(day[column], CultureInfo.InvariantCulture))
            )
        );
    }

    // Two-way streets, from one corner to the other. Each day every one of nine districts has its own congestion.
    private static Network Grid(int side, int days)
    {
        var arcs = new List<(int From, int To)>();
        for (var at = 0; at < side * side; at++)
        {
            if (at % side > 0)
                arcs.AddRange((at, at - 1), (at - 1, at));
            if (at >= side)
                arcs.AddRange((at, at - side), (at - side, at));
        }
        int District(int at) => 3 * (3 * (at / side) / side) + 3 * (at % side) / side;
        double[] Day(Seed day) =>
            [
                .. arcs.Select(
                    (arc, a) =>
                        (1 + new Seed(7).Uniform(a))
                        * Math.Exp(0.3 * day.Normal(District(arc.From)) + 0.1 * day.Normal(9 + a))
                ),
            ];
        return new(
            [.. arcs],
            0,
            side * side - 1,
            [.. Enumerable.Range(0, days).Select(day => Day(new Seed(8).Split(day)))]
        );
    }

    private sealed record Network((int From, int To)[] Arcs, int Origin, int Destination, double[][] Days);

    // It reuses its memory and stops at the destination, as a careful user's would.
    private sealed class Dijkstra
    {
        private readonly Network _network;
        private readonly int[][] _leaving;
        private readonly double[] _distance;
        private readonly PriorityQueue<int, double> _open = new();

        public Dijkstra(Network network)
        {
            _network = network;
            _distance = new double[1 + network.Arcs.Max(arc => Math.Max(arc.From, arc.To))];
            var byTail = Enumerable.Range(0, network.Arcs.Length).ToLookup(arc => network.Arcs[arc].From);
            _leaving = [.. Enumerable.Range(0, _distance.Length).Select(at => byTail[at].ToArray())];
        }

        public double Shortest(double[] times)
        {
            Array.Fill(_distance, double.PositiveInfinity);
            _distance[_network.Origin] = 0;
            _open.Clear();
            _open.Enqueue(_network.Origin, 0);
            while (_open.TryDequeue(out var at, out var length) && at != _network.Destination)
            {
                if (length > _distance[at])
                    continue;
                foreach (var arc in _leaving[at])
                {
                    var next = _network.Arcs[arc].To;
                    if (length + times[arc] >= _distance[next])
                        continue;
                    _distance[next] = length + times[arc];
                    _open.Enqueue(next, _distance[next]);
                }
            }
            return _distance[_network.Destination];
        }
    }
}
