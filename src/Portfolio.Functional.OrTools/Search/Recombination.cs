namespace Portfolio.Functional.OrTools;

/// <summary>
/// New solutions of a program without its solver. The change that turns one known solution into a similar one, such as the
/// swap of two depots, often keeps the rows when it is made to a third. Testing that takes microseconds, where a call takes
/// milliseconds.
/// </summary>
internal sealed class Recombination(ProgramSolver solver)
{
    // Each solution gives the changes to and from this many of those that are most like it, and an entry gives more.
    private const int NearestEach = 3;
    private const int NearestOfEntry = 8;

    // The most candidates whose rows are tested for each one that is wanted.
    private const int TriesEach = 20;

    // A continuous value this near 0 is rounding.
    private const double Noise = 1e-9;

    // The work of ranking one candidate, of comparing one variable, and of testing one coefficient.
    private const double WorkPerCandidate = 30;
    private const double WorkPerVariable = 2;
    private const double WorkPerCoefficient = 5;

    private readonly Column[] _columns = solver.Program.Columns;
    private readonly double _testWork =
        WorkPerCoefficient * (solver.Program.NonZeros + 2 * solver.Program.Columns.Length);
    private readonly List<Point> _points = [];
    private readonly Dictionary<Point, int> _indexOf = [];
    private readonly List<Change> _changes = [];

    /// <summary>Learns from a solution, unless it is known or lacks its variables.</summary>
    public void Add(Point point, Meter meter)
    {
        if (point.Variables is null || !_indexOf.TryAdd(point, _points.Count))
            return;
        _points.Add(point);
        foreach (var other in Nearest(_points.Count - 1, NearestEach, meter))
            _changes.AddRange([Between(other, _points.Count - 1), Between(_points.Count - 1, other)]);
    }

    /// <summary>
    /// Feasible solutions other than the entry, heaviest first. Each is the entry with a known change made to it, or a
    /// known solution with a change that leads to the entry.
    /// </summary>
    public Point[] Around(Point entry, double[] weights, int wanted, Meter meter)
    {
        Add(entry, meter);
        if (!_indexOf.TryGetValue(entry, out var own))
            return [];
        double[] totals = [.. _points.Select(point => point.Total(weights))];
        var toEntry = Nearest(own, NearestOfEntry, meter).Select(other => Between(other, own)).ToArray();
        var candidates = _changes
            .Select(change => (Start: own, Change: change))
            .Concat(
                toEntry.SelectMany(change =>
                    Positions.UpTo(_points.Count).Select(start => (Start: start, Change: change))
                )
            )
            .Where(candidate => KeepsBounds(candidate.Start, candidate.Change))
            .OrderByDescending(candidate =>
                totals[candidate.Start] + totals[candidate.Change.To] - totals[candidate.Change.From]
            );
        meter.Charge(WorkPerCandidate * (_changes.Count + (toEntry.Length + 1) * _points.Count));
        Point? Feasible((int Start, Change Change) candidate)
        {
            meter.Charge(_testWork);
            return solver.PointOf(Changed(candidate.Start, candidate.Change));
        }
        return [.. candidates.Take(TriesEach * wanted).Select(Feasible).OfType<Point>().Except([entry]).Take(wanted)];
    }

    private double[] Variables(int point) => _points[point].Variables!;

    private IEnumerable<int> Nearest(int point, int count, Meter meter)
    {
        var own = Variables(point);
        meter.Charge(WorkPerVariable * own.Length * _points.Count);
        int Distance(int other)
        {
            var theirs = Variables(other);
            var differing = 0;
            for (var j = 0; j < own.Length; j++)
                differing += own[j] == theirs[j] ? 0 : 1;
            return differing;
        }
        return Positions.UpTo(_points.Count).Where(other => other != point).OrderBy(Distance).Take(count);
    }

    private Change Between(int from, int to)
    {
        var (before, after) = (Variables(from), Variables(to));
        var differing = Array.FindAll(Positions.UpTo(before.Length), j => before[j] != after[j]);
        return new(from, to, differing, Array.ConvertAll(differing, j => after[j] - before[j]));
    }

    private bool KeepsBounds(int start, Change change)
    {
        var values = Variables(start);
        for (var i = 0; i < change.Variables.Length; i++)
        {
            var j = change.Variables[i];
            var value = values[j] + change.Steps[i];
            if (value < _columns[j].Lower - Noise || value > _columns[j].Upper + Noise)
                return false;
        }
        return true;
    }

    private double[] Changed(int start, Change change)
    {
        double[] values = [.. Variables(start)];
        foreach (var (i, j) in change.Variables.Index())
            values[j] += change.Steps[i];
        return values;
    }

    // What turns one known solution into another: the variables that differ, and by how much.
    private sealed record Change(int From, int To, int[] Variables, double[] Steps);
}
