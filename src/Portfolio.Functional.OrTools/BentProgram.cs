namespace Portfolio.Functional.OrTools;

/// <summary>
/// Puts bends into a linear program. An amount is cut into pieces at its bends. Each piece has a variable for the share of it that
/// is filled, and a binary variable between two pieces lets the second begin only once the first is full.
/// </summary>
internal static class BentProgram
{
    /// <summary>The program and the call with those variables after their own.</summary>
    /// <param name="map">The program and its elements.</param>
    /// <param name="call">The call without the bends.</param>
    /// <param name="bends">The bends.</param>
    /// <param name="most">Each element's greatest amount.</param>
    public static (Engine Engine, Call Call) Of(ElementMap map, Call call, Bend[] bends, double[] most)
    {
        List<Column> columns = [.. map.Program.Columns];
        List<Row> rows = [.. map.Program.Rows];
        List<double> weights = [.. call.Weights];
        List<double> start = [.. call.Start ?? []];
        int Add(bool isInteger, double weight, double atStart)
        {
            columns.Add(new("", 0, 1, isInteger, 0));
            weights.Add(weight);
            start.Add(atStart);
            return columns.Count - 1;
        }
        void AtMost(int lesser, int greater) =>
            rows.Add(new("", double.NegativeInfinity, 0, [lesser, greater], [1, -1]));

        foreach (var chain in bends.OrderBy(bend => bend.At).GroupBy(bend => bend.Element))
        {
            var j = map.Columns[chain.Key];
            var amount = call.Start?[j] ?? 0;
            double[] ends = [0, .. chain.Select(bend => bend.At), most[chain.Key]];
            double[] lengths = [.. ends.Skip(1).Zip(ends, (end, previous) => end - previous)];
            List<int> pieces = [];
            foreach (var (i, length) in lengths.Index())
            {
                var gain = length * chain.Take(i).Sum(bend => bend.Gain);
                pieces.Add(
                    Add(
                        isInteger: false,
                        gain,
                        length > 0 ? Math.Clamp((amount - ends[i]) / length, 0, 1)
                            : amount > ends[i] ? 1
                            : 0
                    )
                );
                if (i == 0)
                    continue;
                var isPast = Add(isInteger: true, 0, amount > ends[i] ? 1 : 0);
                AtMost(pieces[i], isPast);
                AtMost(isPast, pieces[i - 1]);
            }
            rows.Add(new("", 0, 0, [j, .. pieces], [-1, .. lengths]));
        }
        var added = columns.Count - call.Weights.Length;
        return (
            new HighsEngine(map.Program with { Columns = [.. columns], Rows = [.. rows] }),
            call with
            {
                Weights = [.. weights],
                Lower = [.. call.Lower, .. new double[added]],
                Upper = [.. call.Upper, .. Enumerable.Repeat(1.0, added)],
                Start = call.Start is null ? null : [.. start],
            }
        );
    }
}
