namespace Portfolio.Functional;

/// <summary>
/// Branch and bound over a list of all solutions, for the largest portfolio that the rules admit and the best of that size.
/// A solution's gain can only fall as a portfolio grows, so the gains over the kept solutions bound all later ones.
/// </summary>
internal sealed class AdmissibleChoice<TSolution>
    where TSolution : class, ISolution
{
    private readonly Enumeration<TSolution> _list;
    private readonly Admission _admission;
    private readonly Entries _entries;
    private readonly Meter _meter;
    private readonly int _elements;
    private readonly int[] _places;
    private readonly double[] _gains;
    private double _bestValue = double.NegativeInfinity;

    private AdmissibleChoice(IProblem<TSolution> problem, Enumeration<TSolution> list, Admission admission, Meter meter)
    {
        _list = list;
        _admission = admission;
        _entries = problem.Entries;
        _meter = meter;
        _elements = problem.Family!.Count;
        _places = _entries.Movable(admission.K);
        _gains = Array.ConvertAll(Sets.All(list.Solutions.Length), j => list.Table.Gain(j, list.Table.Floor));
    }

    /// <summary>The best portfolio found, or null if none was.</summary>
    public TSolution[]? Best { get; private set; }

    /// <summary>Whether every branch was searched.</summary>
    public bool IsProved { get; private set; }

    public static AdmissibleChoice<TSolution> Search(
        IProblem<TSolution> problem,
        Enumeration<TSolution> list,
        Admission admission,
        Meter meter
    )
    {
        var choice = new AdmissibleChoice<TSolution>(problem, list, admission, meter);
        choice.Branch([], [.. Sets.Descending(choice._gains)], list.Table.Floor);

        // Partly filled entries may have to repeat a solution, and this search tries only distinct ones.
        choice.IsProved = meter.HasWork && (problem.Entries.Partial == 0 || choice.Best is not null);
        return choice;
    }

    /// <param name="chosen">The solutions in the first movable places.</param>
    /// <param name="candidates">The solutions that may follow, greatest gain first.</param>
    /// <param name="levels">In each outcome, the best worth so far.</param>
    private void Branch(TSolution[] chosen, int[] candidates, double[] levels)
    {
        SolutionList held = [.. _entries.KeptSets, .. chosen.AsSets()];

        // No tail is better than the mean, so the mean's bound serves for pruning under any goal.
        var mean = _list.Table.Mean(levels);
        var isWhole = held.Length > 0 && chosen.Length >= _entries.Partial;
        if (isWhole && Beats(held.Length, mean))
            Consider(chosen, held, levels);
        var room = _admission.K - held.Length;
        if (room == 0)
            return;

        // A solution that breaks a limit now will break it later too. One that lacks a required element may fit later.
        var limits = _admission.Limits(held, _elements, later: room - 1);
        var possible = limits with { Locked = [] };
        var open = Array.FindAll(candidates, j => possible.Allows(_list.Solutions[j].Elements));
        _meter.Charge(Cost.Lookup * (_elements + candidates.Length * (1.0 + held.Length)));

        // Open places are alike, so their solutions are tried in one order only. A partly filled entry may take any.
        var isPartial = chosen.Length < _entries.Partial;
        var ownLimits = _entries[_places[chosen.Length]].Narrow(limits);
        for (var i = 0; i < open.Length && _meter.HasWork; i++)
        {
            var first = isPartial ? 0 : i;
            var greatest = open[first..Math.Min(open.Length, first + room)];
            if (!Beats(held.Length + greatest.Length, mean + greatest.Total(_gains)))
                return;
            if (!ownLimits.Allows(_list.Solutions[open[i]].Elements))
                continue;
            var raised = new double[levels.Length];
            _list.Table.Raise(open[i], levels, raised);
            _meter.Charge(Cost.Step * (levels.Length + open.Length + 2 * Cost.Lookup));
            Branch([.. chosen, _list.Solutions[open[i]]], [.. open[first..i], .. open[(i + 1)..]], raised);
        }
    }

    private void Consider(TSolution[] chosen, SolutionList held, double[] levels)
    {
        var value = _list.Table.ValueOf(levels);
        if (_list.Table.Tail < 1)
            _meter.Charge(Cost.Lookup * levels.Length);
        if (!Beats(held.Length, value) || _admission.Violation(held, _elements, _ => "") is not null)
            return;
        Best = _entries.Fill(chosen);
        _bestValue = value;
    }

    private bool Beats(int count, double value) =>
        count > (Best?.Length ?? 0) || (count == Best?.Length && value > _bestValue);
}
