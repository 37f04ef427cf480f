using System.IO.Enumeration;
using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>One request's reading of its tables: the user's column mappings and decimal mark, and every fault found.</summary>
internal sealed class Reading
{
    private const int MostFaults = 50;
    private readonly List<(int Line, Fault Fault)> _faults = [];
    private readonly Dictionary<string, string> _mappings = [];
    private readonly List<string> _unusedMappings = [];

    // The first failure that is not about bad input: the problem is infeasible, say, or too large.
    private Failure? _unsolvable;

    /// <param name="mappings">The columns to read from under other headers.</param>
    /// <param name="decimalMark">The decimal mark, if the user has said.</param>
    public Reading(IEnumerable<ColumnMapping>? mappings = null, char? decimalMark = null)
    {
        DecimalMark = decimalMark;
        if (decimalMark is not (null or '.' or ','))
            Add("The decimal mark must be a point or a comma.");
        foreach (var mapping in mappings ?? [])
        {
            if (mapping.Parse() is not (string name, string header))
                Add($"--column {mapping.Text}: write it as NAME=HEADER, such as p=Chance.");
            else if (!Headers.Mappable.Contains(Headers.Key(name)) && !Headers.IsRound(Headers.Key(name)))
                Add(
                    $"--column {mapping.Text}: no column is called '{name}'.{Faults.Suggestion(name, Headers.Mappable)}"
                );
            else if (!_mappings.TryAdd(Headers.Key(name), header))
                Add($"--column {mapping.Text}: '{name}' is mapped twice.");
        }
        _unusedMappings.AddRange(_mappings.Keys);
    }

    public char? DecimalMark { get; }

    /// <summary>Whether the user has said that what looks like a summary, a label or a slip is data.</summary>
    public bool AsIs { get; set; }

    /// <summary>The headers to leave out, in which * stands for any text.</summary>
    public string[] Ignored { get; set; } = [];

    /// <summary>The statuses that the user counts as successes.</summary>
    public string[] Solved { get; set; } = [];

    /// <summary>Which way is better, if the user or the kind has said.</summary>
    public Sense? Sense { get; set; }

    /// <summary>A question that can only be put once a portfolio is chosen. It gives null if there is none.</summary>
    public Func<IEnumerable<string>, Failure?> LateQuestion { get; private set; } = _ => null;

    /// <summary>Whether anything will be joined to the scenarios. A million labels are otherwise not worth keeping.</summary>
    public bool WantsLabels { get; set; }

    /// <summary>The labels of the table of scenarios, if they are wanted and there is one.</summary>
    public ScenarioLabels? Scenarios { get; private set; }

    /// <summary>The column that groups the scenarios, if their own table lacks it and the features must have it.</summary>
    public string? GroupsByFeature { get; set; }

    public List<string> SeenHeaders { get; } = [];

    /// <summary>The sheets that were read, each of which can say what was made of it.</summary>
    public List<Sheet> Sheets { get; } = [];

    /// <summary>What was made of files that are not sheets.</summary>
    public List<string> Summaries { get; } = [];

    /// <summary>Guesses and omissions that the user should know of.</summary>
    public List<string> Notices { get; } = [];

    public bool IsClean => _faults.Count == 0;

    /// <summary>Whether so much is wrong that reading on is pointless.</summary>
    public bool HasTooManyFaults => _faults.Count >= MostFaults;

    public string? Mapping(string column) => _mappings.GetValueOrDefault(Headers.UserName(column));

    public bool IsMappedTo(string header) =>
        _mappings.Count > 0 && _mappings.Values.Any(mapped => Spelling.Fold(mapped) == Spelling.Fold(header));

    public void Used(string column) => _unusedMappings.Remove(Headers.UserName(column));

    public void NoteScenarios(Func<ScenarioLabels> labels) => Scenarios = WantsLabels ? labels() : null;

    public void Notice(string message)
    {
        if (!Notices.Contains(message))
            Notices.Add(message);
    }

    /// <summary>Names that look like slips of one another stay distinct, since they may be meant so.</summary>
    public void NoticeSpellings(string file, string what, IEnumerable<string> names)
    {
        const int MostShown = 3;
        var pairs = Spelling
            .Alike(names)
            .Take(MostShown + 1)
            .Select(pair => $"{Faults.Quote(pair.First)} and {Faults.Quote(pair.Second)}")
            .ToArray();
        if (pairs.Length == 0)
            return;
        var others = pairs.Length > MostShown ? ", and others like them," : "";
        Notice(
            $"{file}: {string.Join(", ", pairs.Take(MostShown))}{others} are taken as different {what}. If they are the same, spell them alike."
        );
    }

    /// <summary>A test for any of these values, in any letter case. One that no cell has is a fault, worded after the lead.</summary>
    public Func<string, bool> Matching(string[] wanted, IEnumerable<string> cells, string lead)
    {
        string[] present = [.. cells.Distinct(StringComparer.OrdinalIgnoreCase)];
        foreach (var absent in wanted.Except(present, StringComparer.OrdinalIgnoreCase))
        {
            var advice = Faults.Suggestion(absent, present);
            if (advice.Length == 0)
                advice = $" There are {Faults.Abridged(present.Select(cell => Faults.Quote(cell)), 12)}.";
            Add($"{lead} {Faults.Quote(absent)}.{advice}");
        }
        return wanted.ToHashSet(StringComparer.OrdinalIgnoreCase).Contains;
    }

    public void Add(string message, int line = 0) => Add(new Fault(message), line);

    /// <summary>Refuses to guess. Each reading's description follows "If", and its arguments are added to the user's.</summary>
    public void Ask(string doubt, params IEnumerable<Interpretation> readings) =>
        Add(new Fault(doubt) { Readings = [.. readings] }, 0);

    /// <summary>
    /// The library's value, or null with its faults noted. An infeasible problem is reported only if the input is otherwise
    /// sound, since a bad cell may be the cause.
    /// </summary>
    public T? Take<T>(Either<Failure, T> result, Action<Fault>? locate = null)
        where T : class
    {
        if (result.Error() is not { } failure)
            return result.Value();
        if (failure.Kind != FailureKind.Invalid)
        {
            _unsolvable ??= failure;
            return null;
        }
        locate ??= fault => Add(fault.Message);
        foreach (var fault in failure.Faults)
            locate(fault);
        return null;
    }

    /// <summary>
    /// The value if nothing went wrong, and otherwise the faults in order of line. The value may be null only after a
    /// fault.
    /// </summary>
    public Either<Failure, T> Finish<T>(T? value)
        where T : class
    {
        if (IsClean && _unsolvable is null)
            ReportUnusedMappings();
        if (SeenHeaders.Count > 0 && (value is not null || _faults.Exists(known => known.Fault.Readings.Count > 0)))
            ReportUnusedPatterns();
        if (!IsClean)
            return new Failure(FailureKind.Invalid, _faults.OrderBy(fault => fault.Line).Select(fault => fault.Fault));
        if (_unsolvable is not null)
            return _unsolvable;
        return value ?? throw new InvalidOperationException("A reading gave neither a value nor a fault.");
    }

    /// <summary>Asks about something that may be right as it stands, unless the user has said that it is.</summary>
    public void Doubt(string doubt, string asItStands, params IEnumerable<Interpretation> readings)
    {
        if (!AsIs)
            Ask(doubt, [.. readings, new(asItStands, "--as-is")]);
    }

    /// <summary>Adds to <see cref="LateQuestion"/>. The first question that arises is the one put.</summary>
    public void AskLater(Func<IEnumerable<string>, Failure?> question)
    {
        var earlier = LateQuestion;
        LateQuestion = members => earlier(members) ?? question(members);
    }

    /// <summary>A <see cref="Doubt"/> that matters only if the portfolio holds one of these choices.</summary>
    public void DoubtIfChosen(string[] choices, string doubt, string asItStands, IEnumerable<Interpretation> readings)
    {
        Failure question = new(
            FailureKind.Invalid,
            [new(doubt) { Readings = [.. readings, new(asItStands, "--as-is")] }]
        );
        if (!AsIs)
            AskLater(members => members.Any(choices.Contains) ? question : null);
    }

    public bool Ignores(string header) => Ignored.Any(pattern => Matches(pattern, header));

    private static bool Matches(string pattern, string header) =>
        FileSystemName.MatchesSimpleExpression(pattern.Replace(@"\", @"\\").Replace("?", @"\?"), header);

    private void ReportUnusedPatterns()
    {
        foreach (var pattern in Ignored.Where(pattern => !SeenHeaders.Exists(header => Matches(pattern, header))))
            Add($"--ignore {pattern}: no table has that header.{Faults.Suggestion(pattern, SeenHeaders)}");
    }

    private void Add(Fault fault, int line)
    {
        if (!HasTooManyFaults && !_faults.Exists(known => known.Fault.Message == fault.Message))
            _faults.Add((line, fault));
    }

    private void ReportUnusedMappings()
    {
        foreach (var name in _unusedMappings)
        {
            var mapped = _mappings[name];
            if (SeenHeaders.Exists(header => Spelling.Fold(header) == Spelling.Fold(mapped)))
                Add($"--column {name}={mapped} does not apply: no column '{name}' is read here.");
            else
                Add($"--column {name}={mapped}: no table has that header.{Faults.Suggestion(mapped, SeenHeaders)}");
        }
    }
}
