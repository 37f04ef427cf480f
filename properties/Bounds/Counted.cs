namespace Portfolio.Functional.Properties;

/// <summary>A family whose calls are counted, and may be said to have another price.</summary>
internal sealed class Counted(Oracle inner, double? saidCost = null) : Oracle(inner.Count)
{
    public int Calls { get; private set; }

    /// <summary>Whether it gives only ceilings.</summary>
    public bool GivesUp { get; init; }

    public override double CallCost => saidCost ?? inner.CallCost;

    protected override object?[] Parts => [inner];

    public override string? Violation(int[] set, Func<int, string> name) => inner.Violation(set, name);

    protected override Answer Optimize(Query query, Meter meter)
    {
        Calls++;
        meter.Charge(saidCost ?? 0);
        var answer = inner.Solve(query, meter);
        return GivesUp ? Answer.GaveUp(answer.Ceiling) : answer;
    }
}
