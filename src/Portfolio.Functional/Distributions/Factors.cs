namespace Portfolio.Functional;

/// <summary>One way that a factor can turn out: this element, if any, gains this value.</summary>
internal readonly record struct Outcome(double Probability, int Element, double Value);

/// <summary>A distribution as certain values plus independent factors, each with a few outcomes.</summary>
internal sealed class Factors(double[] certain, Outcome[][] uncertain)
{
    public double[] Certain => certain;

    public Outcome[][] Uncertain => uncertain;

    public double Outcomes { get; } = uncertain.Aggregate(1.0, (product, factor) => product * factor.Length);

    public ScenarioModel Expand()
    {
        var rows = new ScenarioRows(certain.Length);
        var weights = new List<double>();
        double[] values = [.. certain];
        void Visit(int depth, double probability)
        {
            if (depth == uncertain.Length)
            {
                rows.Add(values);
                weights.Add(probability);
                return;
            }
            foreach (var outcome in uncertain[depth])
            {
                if (outcome.Element >= 0)
                    values[outcome.Element] = outcome.Value;
                Visit(depth + 1, probability * outcome.Probability);
                if (outcome.Element >= 0)
                    values[outcome.Element] = 0;
            }
        }
        Visit(0, 1);
        return rows.Weighted([.. weights]);
    }
}
