using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>A portfolio's scores on one sample. One entry at a time is taken in hand, changed against the others, and put back.</summary>
internal sealed class ScoredPortfolio
{
    // Up to here, finding the leaders afresh beats repairing them.
    private const int FewEntries = 12;

    private readonly int[][] _solutions;
    private readonly float[][] _scores;
    private readonly int[] _emptied;

    public ScoredPortfolio(Sample sample, Ramp utility, int[][] solutions, Meter meter)
    {
        (Sample, Goal, _solutions, Meter) = (sample, utility, [.. solutions], meter);
        (Leaders, Entry) = (new(sample.Count), new(sample.Count, utility.Cap) { Scores = NewScores() });
        _emptied = solutions.Length > FewEntries ? GC.AllocateUninitializedArray<int>(sample.Count) : [];
        _scores = Array.ConvertAll(solutions, _ => NewScores());

        // A search's budget is for changing the portfolio, however long that takes to score.
        for (var j = 0; j < solutions.Length; j++)
        {
            if (j > 0 && 2 * solutions[j].Shared(solutions[0]) > solutions[0].Length)
            {
                _scores[0].CopyTo(_scores[j], 0);
                sample.Apply(Between(solutions[0], solutions[j]), _scores[j], Meter.Unlimited);
            }
            else
            {
                utility.Score(sample, solutions[j], _scores[j], Meter.Unlimited);
            }
            Leaders.Enter(j, _scores[j]);
        }

        float[] NewScores() => GC.AllocateUninitializedArray<float>(sample.Count);
    }

    public Sample Sample { get; }

    public Ramp Goal { get; }

    public Meter Meter { get; }

    public Leaders Leaders { get; }

    public int Count => _solutions.Length;

    /// <summary>The scores of the solution in hand.</summary>
    public EntryScores Entry { get; }

    /// <summary>The entry in hand.</summary>
    public int Place { get; private set; }

    /// <summary>What that entry would become if it were put back now.</summary>
    public int[] InHand { get; private set; } = [];

    public int[] this[int place] => _solutions[place];

    public int[][] Solutions() => [.. _solutions];

    public int[][] Others(int place) => [.. _solutions[..place], .. _solutions[(place + 1)..]];

    /// <summary>The portfolio's value, less the origin. No entry is in hand afterwards.</summary>
    public double Value()
    {
        Entry.Without.AsSpan().Fill(Goal.Floor);
        return Worth(Leaders.First);
    }

    /// <summary>The value that the portfolio would have with the solution in hand.</summary>
    public double ValueInHand() => Worth(Entry.Scores);

    public void Take(int place)
    {
        (Place, InHand) = (place, _solutions[place]);
        Leaders.Rival(place, Goal.Floor, Entry.Without);
        _scores[place].CopyTo(Entry.Scores, 0);
        Combine(3);
    }

    /// <summary>Makes another solution the one in hand.</summary>
    public void Change(int[] solution)
    {
        var move = MoveTo(solution);
        if (move.Out.Length + move.In.Length >= solution.Length)
            Goal.Score(Sample, solution, Entry.Scores, Meter);
        else
            Sample.Apply(move, Entry.Scores, Meter);
        InHand = solution;
        Combine(0);
    }

    /// <summary>Replaces the entry with the solution in hand.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PutBack()
    {
        if (Sets.Comparer.Equals(InHand, _solutions[Place]))
            return;
        var (old, next) = (_scores[Place], Entry.Scores);
        (_solutions[Place], _scores[Place], Entry.Scores) = (InHand, next, old);
        if (_scores.Length <= FewEntries)
        {
            Leaders.Clear();
            for (var j = 0; j < _scores.Length; j++)
                Leaders.Enter(j, _scores[j]);
            Meter.Charge(Cost.Passes(1.5 * _scores.Length, Sample.Count));
            return;
        }
        var emptied = _emptied.AsSpan(0, Leaders.Withdraw(Place, old, next, _emptied));
        Leaders.Enter(Place, next);
        Leaders.Refill(emptied, _scores);
        Meter.Charge(Cost.Passes(5, Sample.Count) + 2 * Cost.SparseAdd * emptied.Length * _scores.Length);
    }

    public void Replace(int place, int[] solution)
    {
        Take(place);
        Change(solution);
        PutBack();
    }

    /// <summary>What the portfolio would gain with each of these in place of the solution in hand.</summary>
    public double[] Gains(int[][] solutions) => Sample.Gains(Entry, Array.ConvertAll(solutions, MoveTo), Meter);

    private Move MoveTo(int[] solution)
    {
        Meter.Charge(3 * Cost.Lookup + 1.5 * Cost.Step * solution.Length);
        return Between(InHand, solution);
    }

    private Move Between(int[] from, int[] to)
    {
        var (dropped, added) = (from.Minus(to), to.Minus(from));
        return new(dropped, added, (float)(added.Total(Sample.Shifts) - dropped.Total(Sample.Shifts)));
    }

    private void Combine(int earlierPasses)
    {
        ScoreKernel.Clamp(Entry.Scores, Entry.Without, Goal.Cap, Entry.With);
        Meter.Charge(Cost.Passes(1 + earlierPasses, Sample.Count));
    }

    private double Worth(float[] scores)
    {
        Meter.Charge(Cost.Passes(2, Sample.Count));
        return ScoreKernel.Gain(scores, Entry.Without, Goal.Cap, Entry.Scratch, Sample.Weights);
    }
}
