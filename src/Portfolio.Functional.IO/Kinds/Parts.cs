namespace Portfolio.Functional.IO;

/// <summary>What a kind reads from its table.</summary>
internal sealed record Parts(
    Family<string> Family,
    Distribution<string> Distribution,
    Wording Wording,
    bool Minimize = false
)
{
    /// <summary>The user's rules on a solution.</summary>
    public Rule<string>[] Rules { get; init; } = [];

    /// <summary>What is added to every score.</summary>
    public double Constant { get; init; }

    /// <summary>The rows that are the elements, where there are such.</summary>
    public Elements? Elements { get; init; }

    /// <summary>Reads a table of how opponents pick, if the kind has a layout of its own for that.</summary>
    public Func<Table, Func<string, double>?>? Popularity { get; init; }

    /// <summary>The parts of a kind whose rows are its elements, with any rules on them.</summary>
    public static Parts? Of(
        Family<string>? family,
        Elements elements,
        Wording wording,
        ProblemOptions options,
        Reading reading
    )
    {
        var values = Values.Read(elements, options, reading);
        if (family is null || values is null)
            return null;
        return new(family, values, wording)
        {
            Rules = RuleReader.Read(elements, options, reading),
            Elements = elements,
        };
    }

    /// <summary>Null if the family or the distribution is, which follows a fault.</summary>
    public static Parts? Of(
        Family<string>? family,
        Distribution<string>? distribution,
        Wording wording,
        bool minimize = false
    ) => family is null || distribution is null ? null : new(family, distribution, wording, minimize);
}
