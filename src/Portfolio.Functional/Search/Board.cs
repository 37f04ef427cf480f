using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// How scores count during a search, all measured from an origin. The expected best has no floor or cap. A target is the
/// cap of a ramp, whose floor rises towards it as the search goes on.
/// </summary>
/// <param name="Origin">The score that single-precision scores are measured from.</param>
/// <param name="Floor">The score below which less costs nothing.</param>
/// <param name="Cap">The score beyond which more is worth nothing.</param>
/// <param name="Spread">A typical deviation of a score.</param>
internal sealed record Ramp(double Origin, float Floor, float Cap, float Spread);

/// <summary>A portfolio's scores on one sample. One entry at a time is taken in hand, changed against the others, and put back.</summary>
internal sealed class Board
{
    // Up to here, finding the leaders afresh beats repairing them.
    private const int FewEntries = 12;

    private readonly float[][] _scores;
    private readonly int[] _emptied;

    public Board(Sample sample, Ramp ramp, int[][] solutions)
    {
        (Sample, Ramp, Solutions, Leaders, Standing) = (
            sample,
            ramp,
            solutions,
            new(sample.Count),
            new(sample.Count, ramp.Cap) { Scores = NewScores() }
        );
        _emptied = solutions.Length > FewEntries ? GC.AllocateUninitializedArray<int>(sample.Count) : [];
        _scores = Array.ConvertAll(solutions, _ => NewScores());
        for (var j = 0; j < solutions.Length; j++)
        {
            Score(solutions[j], _scores[j]);
            Leaders.Enter(j, _scores[j]);
        }
        float[] NewScores() => GC.AllocateUninitializedArray<float>(sample.Count);
    }

    public Sample Sample { get; }

    public Ramp Ramp { get; }

    public int[][] Solutions { get; }

    public Leaders Leaders { get; }

    /// <summary>The position of the solution in hand.</summary>
    public Standing Standing { get; }

    /// <summary>The entry in hand.</summary>
    public int Entry { get; private set; }

    /// <summary>What that entry would become if it were put back now.</summary>
    public int[] InHand { get; private set; } = [];

    /// <summary>Roughly how many nanoseconds have been spent here.</summary>
    public double Work { get; set; }

    /// <summary>Roughly how many nanoseconds one pass over the scores takes.</summary>
    public double PassCost => 20 + 0.08 * Sample.Count;

    /// <summary>The portfolio's value, less the origin.</summary>
    public double Value()
    {
        Standing.Bar.AsSpan().Fill(Ramp.Floor);
        return Worth(Leaders.First);
    }

    /// <summary>The value that the portfolio would have with the solution in hand.</summary>
    public double ValueInHand() => Worth(Standing.Scores);

    public void Take(int entry)
    {
        (Entry, InHand) = (entry, Solutions[entry]);
        Leaders.Rival(entry, Ramp.Floor, Standing.Bar);
        _scores[entry].CopyTo(Standing.Scores, 0);
        Hold();
        Work += 3 * PassCost;
    }

    /// <summary>Makes another solution the one in hand.</summary>
    public void Change(int[] solution)
    {
        var move = MoveTo(solution);
        if (move.Out.Length + move.In.Length >= solution.Length)
        {
            Score(solution, Standing.Scores);
        }
        else
        {
            Sample.Apply(move, Standing.Scores);
            Work += (move.Out.Length + move.In.Length) * Sample.ColumnCost + PassCost;
        }
        InHand = solution;
        Hold();
    }

    /// <summary>Replaces the entry with the solution in hand.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PutBack()
    {
        if (Sets.Comparer.Equals(InHand, Solutions[Entry]))
            return;
        var (old, next) = (_scores[Entry], Standing.Scores);
        (Solutions[Entry], _scores[Entry], Standing.Scores) = (InHand, next, old);
        if (_scores.Length <= FewEntries)
        {
            Leaders.Clear();
            for (var j = 0; j < _scores.Length; j++)
                Leaders.Enter(j, _scores[j]);
            Work += 1.5 * _scores.Length * PassCost;
            return;
        }
        var emptied = _emptied.AsSpan(0, Leaders.Withdraw(Entry, old, next, _emptied));
        Leaders.Enter(Entry, next);
        for (var j = 0; j < _scores.Length; j++)
        {
            var scores = _scores[j];
            if (j != Entry)
                foreach (var s in emptied)
                    Leaders.Enter(j, s, scores[s]);
        }
        Work += 5 * PassCost + 3.0 * emptied.Length * _scores.Length;
    }

    public Move MoveTo(int[] solution)
    {
        var (dropped, added) = (InHand.Minus(solution), solution.Minus(InHand));
        Work += 100 + 3 * solution.Length;
        return new(dropped, added, (float)(added.Total(Sample.Shifts) - dropped.Total(Sample.Shifts)));
    }

    public double[] Gains(Move[] moves)
    {
        foreach (var move in moves)
            Work += Sample.MoveCost(move);
        return Sample.Gains(Standing, moves);
    }

    private void Score(int[] solution, float[] scores)
    {
        Sample.Score(solution, Ramp.Origin, scores);
        Work += solution.Length * Sample.ColumnCost + 2 * PassCost;
    }

    private void Hold()
    {
        ScoreKernel.Clamp(Standing.Scores, Standing.Bar, Ramp.Cap, Standing.Held);
        Work += PassCost;
    }

    private double Worth(float[] scores)
    {
        Work += 2 * PassCost;
        return ScoreKernel.Gain(scores, Standing.Bar, Ramp.Cap, Standing.Scratch, Sample.Weights);
    }
}
