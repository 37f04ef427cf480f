using LanguageExt;

namespace Portfolio.Functional.IO;

/// <summary>One request's reading of its tables: the user's column mappings and decimal mark, and every fault found.</summary>
internal sealed class Reading
{
    private const int MostFaults = 50;
    private readonly List<(int Place, Fault Fault)> _faults = [];
    private readonly Dictionary<string, string> _mappings = [];
    private readonly List<string> _unused = [];
    private Failure? _other;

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
            else if (!Headers.Mappable.Contains(Headers.Key(name)))
                Add($"--column {mapping.Text}: no column is called '{name}'.{Faults.Nearest(name, Headers.Mappable)}");
            else if (!_mappings.TryAdd(Headers.Key(name), header))
                Add($"--column {mapping.Text}: '{name}' is mapped twice.");
        }
        _unused.AddRange(_mappings.Keys);
    }

    public char? DecimalMark { get; }

    public List<string> SeenHeaders { get; } = [];

    /// <summary>The sheets that were read, each of which can say what was made of it.</summary>
    public List<Sheet> Sheets { get; } = [];

    /// <summary>What was made of files that are not sheets.</summary>
    public List<string> Summaries { get; } = [];

    /// <summary>Guesses and omissions that the user should know of.</summary>
    public List<string> Notices { get; } = [];

    public bool Clean => _faults.Count == 0;

    /// <summary>Whether so much is wrong that reading on is pointless.</summary>
    public bool Full => _faults.Count >= MostFaults;

    public string? Mapping(string column) => _mappings.GetValueOrDefault(Headers.Spoken(column));

    public bool IsMappedTo(string header) =>
        _mappings.Values.Any(mapped => Spelling.Fold(mapped) == Spelling.Fold(header));

    public void Used(string column) => _unused.Remove(Headers.Spoken(column));

    public void Notice(string message)
    {
        if (!Notices.Contains(message))
            Notices.Add(message);
    }

    /// <summary>Names that look like slips of one another stay distinct, since they may be meant so.</summary>
    public void NoticeSpellings(string file, string what, IEnumerable<string> names)
    {
        if (
            Spelling
                .Alike(names)
                .Take(4)
                .Select(pair => $"{Faults.Quote(pair.First)} and {Faults.Quote(pair.Second)}")
                .ToArray() is
            { Length: > 0 } pairs
        )
            Notice(
                $"{file}: {string.Join(", ", pairs.Take(3))}{(pairs.Length > 3 ? ", and others like them," : "")} are taken as different {what}. If they are the same, spell them alike."
            );
    }

    /// <summary>A test for any of these values, in any letter case. One that no cell has is a fault, worded after the lead.</summary>
    public Func<string, bool> Matching(string[] wanted, IEnumerable<string> cells, string lead)
    {
        string[] present = [.. cells.Distinct(StringComparer.OrdinalIgnoreCase)];
        foreach (var absent in wanted.Except(present, StringComparer.OrdinalIgnoreCase))
            Add(
                $"{lead} {Faults.Quote(absent)}.{(Faults.Nearest(absent, present) is { Length: > 0 } near ? near : $" There are {Faults.Few(present.Select(cell => Faults.Quote(cell)), 12)}.")}"
            );
        return wanted.ToHashSet(StringComparer.OrdinalIgnoreCase).Contains;
    }

    public void Add(string message, int line = 0)
    {
        if (!Full && !_faults.Exists(known => known.Fault.Message == message))
            _faults.Add((line, new(message)));
    }

    /// <summary>
    /// The library's value, or null with its faults noted. An infeasible problem is reported only if the input is otherwise
    /// sound, since a bad cell may be the cause.
    /// </summary>
    public T? Take<T>(Either<Failure, T> result, Action<Fault>? locate = null)
        where T : class
    {
        if (result.Error() is { Kind: not FailureKind.Invalid } other)
            _other ??= other;
        else
            foreach (var fault in result.Error()?.Faults ?? [])
                (locate ?? (found => Add(found.Message)))(fault);
        return result.Value();
    }

    public Either<Failure, T> Finish<T>(T? value)
        where T : class
    {
        if (Clean && _other is null)
        {
            foreach (var name in _unused)
            {
                Add(
                    $"--column {name}={_mappings[name]}"
                        + (
                            SeenHeaders.Exists(header => Spelling.Fold(header) == Spelling.Fold(_mappings[name]))
                                ? $" does not apply: no column '{name}' is read here."
                                : $": no table has that header.{Faults.Nearest(_mappings[name], SeenHeaders)}"
                        )
                );
            }
        }
        if (!Clean)
            return new Failure(FailureKind.Invalid, _faults.OrderBy(fault => fault.Place).Select(fault => fault.Fault));
        return _other is not null ? _other : value!;
    }
}
