namespace Portfolio.Functional;

/// <summary>Branch and bound over a list of all solutions, for the largest admissible portfolio and the best of that size.</summary>
internal sealed class AdmissibleChoice
{
    private readonly Enumeration _list;
    private readonly Admission _admission;
    private readonly Meter _meter;
    private readonly int _elements;
    private readonly double[] _gains;
    private double _bestValue = double.NegativeInfinity;

    public AdmissibleChoice(Instance instance, Enumeration list, Admission admission, Meter meter)
    {
        (_list, _admission, _meter, _elements) = (list, admission, meter, instance.Model.Count);
        _gains = Array.ConvertAll(Sets.All(list.Solutions.Length), j => list.Gain(j, list.Floor));
        Branch(instance.Entries.Kept, [.. Sets.Descending(_gains)], list.Floor);
        IsProved = meter.HasWork;
    }

    /// <summary>The best found, kept solutions first; null if there is none.</summary>
    public int[][]? Best { get; private set; }

    /// <summary>Whether every branch was searched.</summary>
    public bool IsProved { get; }

    private void Branch(int[][] chosen, int[] candidates, double[] levels)
    {
        var (value, room) = (_list.Mean(levels), _admission.K - chosen.Length);
        if (
            chosen.Length > 0
            && Beats(chosen.Length, value)
            && _admission.Violation(chosen, _elements, _ => "") is null
        )
            (Best, _bestValue) = (chosen, value);
        if (room == 0)
            return;
        var limits = _admission.Limits(chosen, _elements, later: room - 1);
        var open = Array.FindAll(candidates, j => (limits with { Locked = [] }).Allows(_list.Solutions[j]));
        _meter.Charge(Cost.Lookup * (_elements + candidates.Length * (1.0 + chosen.Length)));
        for (var i = 0; i < open.Length && _meter.HasWork; i++)
        {
            // Gains only fall as a portfolio grows, so those above the floor bound them.
            var most = open[i..Math.Min(open.Length, i + room)];
            if (!Beats(chosen.Length + most.Length, value + most.Total(_gains)))
                return;
            if (!limits.Allows(_list.Solutions[open[i]]))
                continue;
            var raised = new double[levels.Length];
            _list.Raise(open[i], levels, raised);
            _meter.Charge(Cost.Step * (levels.Length + open.Length + 2 * Cost.Lookup));
            Branch([.. chosen, _list.Solutions[open[i]]], open[(i + 1)..], raised);
        }
    }

    private bool Beats(int count, double value) =>
        count > (Best?.Length ?? 0) || (count == Best?.Length && value > _bestValue);
}
