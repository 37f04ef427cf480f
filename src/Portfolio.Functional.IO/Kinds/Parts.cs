using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>Features of opponents' solutions, and a notice that they are assumed.</summary>
internal sealed record FieldHabits(Feature<string>[] Features, string Notice);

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

    /// <summary>The same values as run times, for a schedule.</summary>
    public RunTimes<string>? Runs { get; init; }

    /// <summary>What is added to every score.</summary>
    public double Constant { get; init; }

    /// <summary>The rows that are the elements, where there are such.</summary>
    public Elements? Elements { get; init; }

    /// <summary>The user's entries, if the table lists them.</summary>
    public EntriesUnderWay? UnderWay { get; init; }

    /// <summary>Reads a table of how opponents pick, if the kind has a layout of its own for that.</summary>
    public Func<Table, Func<string, double>?>? Popularity { get; init; }

    /// <summary>Reads the entries in a site's standings, if the kind has such. It gives null after a fault.</summary>
    public Func<Table, Standings?>? Rivals { get; init; }

    /// <summary>What opponents are known to do, beyond how often they pick each element.</summary>
    public FieldHabits? Habits { get; init; }

    /// <summary>The price of each of <see cref="Elements"/>, if they have prices.</summary>
    public Func<string, double>? Cost { get; init; }

    /// <summary>The one of <see cref="Elements"/> whose value an element takes, and what it multiplies that by.</summary>
    public Func<string, (string Person, double Multiple)> Role { get; init; } = id => (id, 1);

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
