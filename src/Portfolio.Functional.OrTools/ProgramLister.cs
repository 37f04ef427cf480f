namespace Portfolio.Functional.OrTools;

/// <summary>
/// Lists the solutions of a tiny program whose elements are all integers. It sets them one at a time, and backs out as soon as a row
/// cannot be kept whatever the rest do. A solver is needed only to complete hidden variables.
/// </summary>
internal sealed class ProgramLister
{
    private const int MostSolutions = 4096;

    // Each of these may take a call to the solver.
    private const int MostToComplete = 1024;

    // The rows that may be visited before giving up, which takes some hundredths of a second.
    private const long MostVisits = 4_000_000;

    // The search recurses once for each element.
    private const int MostElements = 500;

    // Looser than any tolerance of a row, so that only the exact check refuses a solution on the edge.
    private const double Slack = 1e-5;

    private readonly ElementMap _map;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly (int Row, double Coefficient)[][] _terms;

    // The least and the most that each row can still add up to.
    private readonly double[] _least;
    private readonly double[] _most;
    private readonly double[] _values;
    private readonly List<Point> _candidates = [];
    private readonly int _mostCandidates;
    private long _visits;

    private ProgramLister(ElementMap map, bool needsSolver)
    {
        _map = map;
        _mostCandidates = needsSolver ? MostToComplete : MostSolutions;
        var program = map.Program;
        (_lower, _upper) = BoundPropagation.Of(program);
        var byColumn = program
            .Rows.SelectMany((row, i) => row.Columns.Select((j, at) => (Column: j, Term: (i, row.Coefficients[at]))))
            .Where(each => each.Term.Item2 != 0)
            .ToLookup(each => each.Column, each => each.Term);
        _terms = Array.ConvertAll(Positions.UpTo(program.Columns.Length), j => byColumn[j].ToArray());
        _least = new double[program.Rows.Length];
        _most = new double[program.Rows.Length];
        _values = new double[program.Columns.Length];
        for (var j = 0; j < _terms.Length; j++)
            foreach (var (row, coefficient) in _terms[j])
            {
                _least[row] += Math.Min(coefficient * _lower[j], coefficient * _upper[j]);
                _most[row] += Math.Max(coefficient * _lower[j], coefficient * _upper[j]);
            }
    }

    /// <summary>Every solution, or null if there are too many or the solver leaves one in doubt.</summary>
    /// <param name="map">The program.</param>
    /// <param name="needsSolver">Whether the rows alone cannot settle a candidate.</param>
    /// <param name="complete">Finds the hidden variables' values for a candidate.</param>
    public static Point[]? All(ElementMap map, bool needsSolver, Func<Point, Reply> complete)
    {
        if (map.Columns.Length > MostElements || !Array.TrueForAll(map.Columns, j => map.Program.Columns[j].IsInteger))
            return null;
        var lister = new ProgramLister(map, needsSolver);
        if (!lister.Branch(element: 0))
            return null;
        var solutions = new List<Point>();
        foreach (var candidate in lister._candidates)
        {
            var answer = complete(candidate);
            if (answer.Point is not null)
                solutions.Add(answer.Point);
            else if (!double.IsNegativeInfinity(answer.Ceiling))
                return null;
        }
        return [.. solutions];
    }

    // Returns false once it has met a limit.
    private bool Branch(int element)
    {
        if (element == _map.Columns.Length)
        {
            _candidates.Add(_map.PointOf([.. _values]));
            return _candidates.Count <= _mostCandidates;
        }
        var j = _map.Columns[element];
        var first = Math.Ceiling(_lower[j] - Slack);
        if (!(_upper[j] - first <= MostSolutions) || !Refusals.IsOrdinary(first))
            return false;
        var before = Array.ConvertAll(_terms[j], term => (_least[term.Row], _most[term.Row]));
        for (var value = first; value <= _upper[j] + Slack; value++)
        {
            _visits += 1 + _terms[j].Length;
            if (_visits > MostVisits || (Set(j, value) && !Branch(element + 1)))
                return false;
            foreach (var (i, term) in _terms[j].Index())
                (_least[term.Row], _most[term.Row]) = before[i];
        }
        return true;
    }

    // Returns whether the variable's rows can still be kept.
    private bool Set(int j, double value)
    {
        // Adding 0 turns −0, which would print with its sign, into 0.
        _values[j] = value + 0.0;
        var isPossible = true;
        foreach (var (i, coefficient) in _terms[j])
        {
            var row = _map.Program.Rows[i];
            _least[i] += coefficient * value - Math.Min(coefficient * _lower[j], coefficient * _upper[j]);
            _most[i] += coefficient * value - Math.Max(coefficient * _lower[j], coefficient * _upper[j]);
            isPossible &= _least[i] <= row.Upper + Slack * (1 + Math.Abs(row.Upper));
            isPossible &= _most[i] >= row.Lower - Slack * (1 + Math.Abs(row.Lower));
        }
        return isPossible;
    }
}
