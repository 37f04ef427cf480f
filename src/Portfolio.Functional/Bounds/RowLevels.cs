using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>
/// Fits a level to each row of a table, so that the mean level plus k times the greatest mean excess in a pool of solutions is
/// small. Climbs keep the pool supplied with solutions of great excess. Any levels give a true bound, so this proves nothing.
/// </summary>
internal sealed class RowLevels
{
    private const int StepsPerClimb = 3;
    private const int NeighboursTried = 8;
    private const int LongestClimb = 6;
    private const int MostInPool = 250;

    // The first step, as a share of a row's spread of scores. Later ones shrink to nothing.
    private const double FirstStep = 0.2;

    // The weight of the newest slope in the moving average.
    private const double Smoothing = 0.5;

    // A step answers every solution whose excess is within about this share of the greatest. The share shrinks too.
    private const double FirstSoftness = 0.1;
    private const double LastSoftness = 0.003;
    private const double Negligible = 1e-3;

    private readonly RowTable _table;
    private readonly Oracle _family;
    private readonly int[] _first;
    private readonly int _k;

    private readonly Rng _rng = new(default);
    private readonly List<Member> _pool = [];
    private readonly double[] _levels;
    private readonly double[] _averageSlopes;
    private readonly double[] _spreads;
    private readonly double[] _scratch;
    private Meter _meter;

    /// <summary>Starts from at least one known solution, with a good portfolio first.</summary>
    public RowLevels(RowTable table, Oracle family, int[][] known, int k, Meter meter)
    {
        (_table, _family, _first, _k, _meter) = (table, family, known[0], k, meter);
        _levels = Sets.Filled(table.Rows, double.NegativeInfinity);
        _averageSlopes = new double[table.Rows];
        _spreads = new double[table.Rows];
        _scratch = new double[table.Rows];
        Begin(known);
    }

    public double[] Levels => [.. _levels];

    /// <summary>The greatest mean excess in the pool.</summary>
    public double Greatest => _pool.Max(member => member.Excess);

    /// <summary>Takes so many steps, or as many as the work affords, from a share of the full length down to nothing.</summary>
    public void Fit(int steps, double work, double length)
    {
        var (start, done) = (_meter.Spent, 0.0);
        for (var step = 0; done < 1 && _meter.HasWork; step++)
        {
            if (step % StepsPerClimb == 0)
                Climb();
            Step(length * (1 - done) * (1 - done));
            done = Math.Max((_meter.Spent - start) / work, (step + 1.0) / steps);
        }
    }

    /// <summary>Charges further work to another meter.</summary>
    public void Resume(Meter meter) => _meter = meter;

    /// <summary>Adds a set that the climbs have missed. It need not be a solution, so no climb starts from it.</summary>
    public void Admit(int[] set) => Add(set).Excess = Excess(set);

    // Each level starts at the portfolio's best score, and its steps scale with what else the row's scores may be.
    private void Begin(int[][] known)
    {
        foreach (var solution in known.Take(Math.Min(_k, MostInPool)))
            TableKernel.Raise(Add(solution).Scores, _levels, _levels);
        for (var row = 0; row < _table.Rows; row++)
            _spreads[row] = _levels[row] - _pool.Min(member => member.Scores[row]);
        var usual = _table.Mean(_spreads);
        if (usual <= 0)
            usual = _table.Deviation(known[0]);
        for (var row = 0; row < _table.Rows; row++)
            _spreads[row] = (_spreads[row] + usual) / 2;
        foreach (var solution in known.Skip(_k).Take(MostInPool / 10))
            Add(solution);
        _pool.ForEach(member => member.IsSolution = true);
        Measure();
    }

    [MethodImpl(Lanes.Hot)]
    private void Step(double length)
    {
        var greatest = Greatest;
        var softness = greatest * (LastSoftness + FirstSoftness * length);
        var shares = _pool.ConvertAll(member => greatest > 0 ? Math.Exp((member.Excess - greatest) / softness) : 0);
        var total = shares.Sum();

        // Raising a level costs 1, and saves a share of k for each solution that is above it.
        Array.Fill(_scratch, 1);
        for (var j = 0; j < shares.Count; j++)
            if (shares[j] > Negligible * total)
                LowerWhereAbove(_pool[j].Scores, _k * shares[j] / total);
        var size = FirstStep * length;
        for (var row = 0; row < _levels.Length; row++)
        {
            _averageSlopes[row] += Smoothing * (_scratch[row] - _averageSlopes[row]);
            _levels[row] -= size * _spreads[row] * _averageSlopes[row];
        }
        _meter.Charge(Cost.Step * _levels.Length);
        Measure();
    }

    [MethodImpl(Lanes.Hot)]
    private void LowerWhereAbove(double[] rowScores, double amount)
    {
        var scores = MemoryMarshal.Cast<double, Vector256<double>>(rowScores.AsSpan());
        var levels = MemoryMarshal.Cast<double, Vector256<double>>(_levels.AsSpan());
        var slopes = MemoryMarshal.Cast<double, Vector256<double>>(_scratch.AsSpan());
        for (var i = 0; i < scores.Length; i++)
            slopes[i] -= Vector256.GreaterThan(scores[i], levels[i]) & Vector256.Create(amount);
        for (var row = scores.Length * Vector256<double>.Count; row < _levels.Length; row++)
            _scratch[row] -= rowScores[row] > _levels[row] ? amount : 0;
        _meter.Charge(Cost.TablePass(_levels.Length));
    }

    private void Measure()
    {
        foreach (var member in _pool)
            member.Excess = Excess(member.Scores);
    }

    // Starts from the better of two members, or from the best solution for a few rows.
    private void Climb()
    {
        var starts = _rng.Choose(_pool.Where(member => member.IsSolution), 2);
        var start = starts.MaxBy(member => member.Excess)?.Solution ?? _first;
        if (_rng.Chance(0.3))
        {
            Array.Clear(_scratch);
            for (var drawn = 0; drawn < NeighboursTried; drawn++)
                _scratch[_rng.Below(_table.Rows)] = 1;
            start = _family.Solve(new(_table.Totals(_scratch, _meter)), _meter).Solution ?? start;
        }
        var best = (Solution: start, Excess: Excess(start));
        for (var step = 0; step < LongestClimb && _meter.HasWork; step++)
        {
            var (from, query) = (best.Solution, Slopes(best.Solution));
            var leap = _family.Solve(query, _meter).Solution ?? from;
            foreach (var next in _family.Neighbours(from, query, NeighboursTried, _rng, _meter).Prepend(leap))
                if (Excess(next) is var excess && excess > best.Excess)
                    best = (next, excess);
            if (best.Solution == from)
                break;
        }
        if (_pool.Count >= MostInPool)
            _pool.Remove(_pool.MinBy(member => member.Excess)!);
        var found = Add(best.Solution);
        (found.Excess, found.IsSolution) = (best.Excess, true);
    }

    // The elements' values in the rows where the solution is above the level, or nearly so.
    private Query Slopes(int[] solution)
    {
        _table.Score(solution, _scratch, _meter);
        var reach = _rng.Uniform();
        for (var row = 0; row < _levels.Length; row++)
            _scratch[row] = _scratch[row] + reach * _spreads[row] > _levels[row] ? _table.Chances[row] : 0;
        return new(_table.Totals(_scratch, _meter));
    }

    private Member Add(int[] solution)
    {
        if (_pool.Find(member => Sets.Comparer.Equals(member.Solution, solution)) is { } same)
            return same;
        _pool.Add(new(solution, new double[_table.Rows]));
        _table.Score(solution, _pool[^1].Scores, _meter);
        return _pool[^1];
    }

    private double Excess(int[] solution)
    {
        _table.Score(solution, _scratch, _meter);
        return Excess(_scratch);
    }

    private double Excess(double[] scores)
    {
        _meter.Charge(Cost.TablePass(scores.Length));
        return TableKernel.Gain(scores, _levels, _table.Chances);
    }

    private sealed class Member(int[] solution, double[] scores)
    {
        public int[] Solution => solution;

        public double[] Scores => scores;

        public double Excess { get; set; }

        public bool IsSolution { get; set; }
    }
}
