using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Follows routes depth first. In each row, a route that has begun can at best go on by that row's shortest path, which limits
/// its excess there. A row in which that is not above the level is left behind.
/// </summary>
internal sealed class RouteExcess : ExcessSearch
{
    // Keeps the recursion well within a thread's stack.
    private const int MostArcs = 500;

    private readonly RouteOracle _routes;
    private readonly double[] _chances;

    // Each arc's cost, which is infinite if it is banned, and each vertex's distance to go, by row.
    private readonly double[][] _costs;
    private readonly double[][] _toGo;
    private readonly bool[] _isVisited;
    private readonly List<int> _path = [];

    // For each length of the path, the rows that are left, and the cost that each can still bear.
    private readonly List<(int Row, double Allowance)[]> _open;

    public RouteExcess(RouteOracle routes, ScenarioModel table, double[] chances, Meter meter)
    {
        var network = routes.Network;
        (_routes, _chances) = (routes, chances);
        _isVisited = new bool[network.Vertices];
        _costs = Array.ConvertAll(Sets.All(network.Arcs), _ => new double[table.Rows]);
        _toGo = Array.ConvertAll(_isVisited, _ => new double[table.Rows]);
        _open =
        [
            [],
        ];

        // A row that a stop leaves out keeps costs of 0, which only loosens the limit.
        for (var row = 0; row < table.Rows && !meter.Cancellation.IsCancellationRequested; row++)
        {
            var costs = routes.Costs(new(table.Row(row)));
            var distance = network.Unreached();
            distance[routes.Sink] = 0;
            network.Settle(distance, costs, meter);
            for (var arc = 0; arc < costs.Length; arc++)
                _costs[arc][row] = costs[arc];
            for (var vertex = 0; vertex < distance.Length; vertex++)
                _toGo[vertex][row] = distance[vertex];
        }
    }

    protected override void Prepare(double[] levels) => _open[0] = [.. levels.Select((level, row) => (row, -level))];

    protected override void Search(ExcessWalk walk) => Explore(_routes.Source, _chances.Length, walk);

    private void Explore(int vertex, int rows, ExcessWalk walk)
    {
        if (_open.Count == _path.Count + 1)
            _open.Add(new (int, double)[_chances.Length]);
        _isVisited[vertex] = true;
        foreach (var arc in _routes.Network.Leaving[vertex])
        {
            var next = _routes.Network.Across(arc, vertex);
            if (_isVisited[next])
                continue;
            walk.Meter.Charge(Cost.Lookup + Cost.Step * rows);
            var (limit, rowsLeft) = Take(_costs[arc], _toGo[next], rows);
            _path.Add(arc);
            if (next == _routes.Sink)
                walk.Meet(_path, Array.TrueForAll(_routes.Locked, _path.Contains) ? limit : 0);
            else if (_path.Count == MostArcs)
                walk.Leave(limit);
            else if (!walk.Closes(limit))
                Explore(next, rowsLeft, walk);
            _path.RemoveAt(_path.Count - 1);
        }
        _isVisited[vertex] = false;
    }

    [MethodImpl(Lanes.Hot)]
    private (double Limit, int Rows) Take(double[] costs, double[] toGo, int rows)
    {
        var after = _open[_path.Count + 1];
        var (limit, kept) = (0.0, 0);
        foreach (var (row, allowance) in _open[_path.Count].AsSpan(0, rows))
        {
            var left = allowance - costs[row];
            var excess = left - toGo[row];
            after[kept] = (row, left);
            kept += excess > 0 ? 1 : 0;
            limit += _chances[row] * double.MaxNative(excess, 0);
        }
        return (limit, kept);
    }
}
