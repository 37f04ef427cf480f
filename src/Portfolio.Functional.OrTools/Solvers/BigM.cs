namespace Portfolio.Functional.OrTools;

/// <summary>What to ask next when a solver's answer keeps a row only because an integer is not quite whole.</summary>
internal static class BigM
{
    // From here on, the solver's tolerance on an integer is worth a hundredth of another variable's unit.
    private const double LeastRatio = 1e4;

    /// <summary>Whether some integer's coefficient dwarfs that of a variable that is not binary, in a row whose other terms can range as far.</summary>
    public static bool IsIn(LinearProgram program)
    {
        var bounds = new Lazy<(double[] Lower, double[] Upper)>(() => BoundPropagation.Of(program));
        return Array.Exists(program.Rows, row =>
        {
            var terms = row.Columns.Select((j, i) => (Column: j, Size: Math.Abs(row.Coefficients[i]))).ToArray();
            var sizes = terms.Where(term => !program.Columns[term.Column].IsBinary).Select(term => term.Size);
            var big = LeastRatio * sizes.DefaultIfEmpty(double.PositiveInfinity).Min();
            return terms.Any(term => program.Columns[term.Column].IsInteger && term.Size >= big)
                && terms
                    .Where(term => term.Size < big || !program.Columns[term.Column].IsInteger)
                    .Sum(term => term.Size * (bounds.Value.Upper[term.Column] - bounds.Value.Lower[term.Column]))
                    >= big;
        });
    }

    /// <summary>The call with every integer held at the whole number nearest its value.</summary>
    public static Call Fixing(LinearProgram program, Call call, double[] values)
    {
        var rounded = program.Rounded(values);
        double[] Held(double[] bounds) =>
            [.. bounds.Select((bound, j) => program.Columns[j].IsInteger ? rounded[j] : bound)];
        return call with { Lower = Held(call.Lower), Upper = Held(call.Upper) };
    }

    /// <summary>
    /// Two calls that cover this one, split on the integer that most moves a broken row. With no values, that is the one with the
    /// largest coefficient. There are none if no such integer is free.
    /// </summary>
    public static Call[] Split(LinearProgram program, Call call, double[]? values)
    {
        var rounded = program.Rounded(
            values ?? [.. call.Lower.Select((lower, j) => Math.Max(lower, Math.Min(0, call.Upper[j])))]
        );
        double Fraction(int j) => values is null ? 0 : values[j] - rounded[j];
        var suspects = program
            .Rows.Where(row => values is null || !row.Holds(rounded, program.Columns))
            .SelectMany(row => row.Columns.Select((j, i) => (Column: j, Size: Math.Abs(row.Coefficients[i]))))
            .Where(term =>
                program.Columns[term.Column].IsInteger && call.Upper[term.Column] - call.Lower[term.Column] >= 1
            )
            .ToArray();
        if (suspects.Length == 0)
            return [];
        var (worst, _) = suspects.MaxBy(term => (term.Size * Math.Abs(Fraction(term.Column)), term.Size));
        var whole = rounded[worst];
        var isAbove = whole - 1 < call.Lower[worst] || (Fraction(worst) > 0 && whole + 1 <= call.Upper[worst]);
        return isAbove ? call.Split(worst, whole, whole + 1) : call.Split(worst, whole - 1, whole);
    }
}
