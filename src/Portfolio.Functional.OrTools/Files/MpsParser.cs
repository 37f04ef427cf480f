using static Portfolio.Functional.OrTools.ProgramText;

namespace Portfolio.Functional.OrTools;

/// <summary>The sections of an MPS file.</summary>
/// <param name="fields">Splits a line of data.</param>
internal sealed class MpsParser(Func<string, string[]> fields)
{
    private const string LpSolve = "lp_solve";

    private static readonly string[] Sections =
    [
        "NAME",
        "OBJSENSE",
        "OBJSENCE",
        "OBJNAME",
        "ROWS",
        "LAZYCONS",
        "USERCUTS",
        "COLUMNS",
        "RHS",
        "RANGES",
        "BOUNDS",
        "ENDATA",
    ];
    private static readonly string[] Unsupported =
    [
        "QUADOBJ",
        "QMATRIX",
        "QSECTION",
        "QCMATRIX",
        "CSECTION",
        "INDICATORS",
        "GENCONS",
        "PWLOBJ",
    ];

    private readonly OrderedDictionary<string, Draft> _rows = [];
    private readonly OrderedDictionary<string, Column> _columns = [];
    private readonly HashSet<string> _bounded = [];
    private readonly Dictionary<string, string> _sets = [];
    private string _section = "";
    private string? _objective;
    private Sense _sense = Sense.Minimize;
    private string? _senseSource;
    private bool _integers;
    private bool _hasPriorities;

    private int _line = 1;

    // The tool that wrote the file, if its comments show one that has customs of its own.
    private string? _writer;
    private bool _wasMaximised;

    /// <summary>The program or the first fault, once either is known.</summary>
    public Parsed? Result { get; private set; }

    /// <summary>The fault if no more lines come.</summary>
    public Parsed CutShort => new(null, _line, "the file ends before ENDATA. Is it cut short?");

    /// <summary>Reads the next line, unless there is already a result.</summary>
    public void Take(TextLine line)
    {
        if (Result is not null)
            return;
        _line = line.Number;
        try
        {
            Read(line.Text);
            if (_section == "ENDATA")
                Result = new(Build(), _line, null);
        }
        catch (Exception fault) when (fault is FormatException or NotSupportedException)
        {
            Result = new(null, _line, fault.Message) { IsUnsupported = fault is NotSupportedException };
        }
    }

    private void Read(string line)
    {
        // PuLP gives the sense only in this comment.
        if (line.TrimEnd().Equals("*SENSE:Maximize", StringComparison.Ordinal))
            (_sense, _senseSource) = (Sense.Maximize, "its comment *SENSE:Maximize");
        if (line.TrimEnd().Equals("*SENSE:Minimize", StringComparison.Ordinal))
            _senseSource = "its comment *SENSE:Minimize";
        if (line.TrimEnd() is "* Format:     Free MPS" or "* Format:     Fixed MPS")
            _writer = "GLPK";
        if (line.StartsWith("*<meta creator='lp_solve", StringComparison.Ordinal))
            _writer = LpSolve;
        _wasMaximised |= line.StartsWith("*<meta origsense='MAX'", StringComparison.Ordinal);
        var words = line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0 || IsComment(line, words))
            return;
        var head = words[0].ToUpperInvariant();
        var isHeader =
            !char.IsWhiteSpace(line[0])
            && (
                words.Length == 1
                || _section is "" or "NAME" or "OBJSENSE" or "OBJSENCE"
                || head is "QSECTION" or "QCMATRIX" or "CSECTION" or "OBJSENSE"
            );
        if ((isHeader && head is "SOS" or "SETS") || words[^1] == "'SOSORG'")
            throw new NotSupportedException(NoOrderedSets);
        if (isHeader && Unsupported.Contains(head))
            throw new FormatException($"the section {head} is not supported: only linear rows are.");
        if ((isHeader || words.Length == 1) && Sections.Contains(head))
        {
            _section = head;
            if (words.Length == 1 || head == "NAME")
                return;
            words = words[1..];
        }
        switch (_section)
        {
            case "OBJSENSE" or "OBJSENCE":
                _sense = words[0].ToUpperInvariant() switch
                {
                    ['M', 'A', 'X', ..] => Sense.Maximize,
                    ['M', 'I', 'N', ..] => Sense.Minimize,
                    _ => throw new FormatException($"the sense is {Quote(words[0])}, and not MIN or MAX."),
                };
                _senseSource = "its OBJSENSE";
                break;
            case "OBJNAME":
                _objective = words[0];
                break;
            case "ROWS" or "LAZYCONS" or "USERCUTS":
                ReadRow(WithoutRemark(fields(line)));
                break;
            case "COLUMNS":
                ReadColumn(WithoutRemark(fields(line)));
                break;
            case "RHS" or "RANGES":
                ReadLimits(WithoutRemark(fields(line)));
                break;
            case "BOUNDS":
                ReadBound(WithoutRemark(fields(line)));
                break;
            default:
                throw new FormatException($"{Quote(words[0])} is not a section of an MPS file, such as NAME or ROWS.");
        }
    }

    // A star in the first column starts a comment. Further in, it may begin a name, such as Xpress's *RHS*, if the line has the form of data.
    private bool IsComment(string line, string[] words)
    {
        if (line[0] == '*' || words[0] == "*")
            return true;
        var isData =
            words.Length is 3 or 5
            && (_rows.ContainsKey(words[1]) ? TryNumber(words[2]) is not null : words[1] == "'MARKER'");
        return words[0][0] == '*' && !isData;
    }

    // From the third field on, a dollar sign starts a remark, unless it begins a known name.
    private string[] WithoutRemark(string[] cells) =>
        [
            .. cells.TakeWhile(
                (cell, i) => i < 2 || cell[0] != '$' || _rows.ContainsKey(cell) || _columns.ContainsKey(cell)
            ),
        ];

    private void ReadRow(string[] cells)
    {
        if (
            cells is not [[var letter], var name, ..]
            || char.ToUpperInvariant(letter) is not ('N' or 'L' or 'G' or 'E')
            || (cells.Length > 2 && letter != 'N')
        )
            throw new FormatException("a row is N, L, G or E, and then its name.");
        if (!_rows.TryAdd(name, new(char.ToUpperInvariant(letter))))
            throw new FormatException($"there is already a row {Quote(name)}.");

        // Gurobi and CPLEX write each of several objectives as an N row with its priority, weight and tolerances.
        var hasPriority = cells.Length > 2 && TryNumber(cells[2]) is not null;
        if (hasPriority && _hasPriorities)
            throw new NotSupportedException(
                $"{Quote(name)} is a second objective with a priority, and only one objective is supported. Combine them, or make rows of all but one."
            );
        _hasPriorities |= hasPriority;
        _objective ??= _rows[name].Type == 'N' ? name : null;
    }

    private void ReadColumn(string[] cells)
    {
        if (cells is [.., "'MARKER'" or "MARKER", var marker] && marker.Trim('\'') is "INTORG" or "INTEND")
        {
            _integers = marker.Contains("INTORG", StringComparison.Ordinal);
            return;
        }
        if (cells.Length is not (3 or 5))
            throw new FormatException(
                "a line of COLUMNS is a variable, and then one or two pairs of a row and a number."
            );
        _columns.TryAdd(cells[0], new(cells[0], 0, double.PositiveInfinity, _integers, 0));
        for (var i = 1; i < cells.Length; i += 2)
            if (!RowOf(cells[i]).Terms.TryAdd(_columns.IndexOf(cells[0]), Coefficient(cells[i + 1])))
                throw new FormatException($"{Quote(cells[0])} is given twice in the row {Quote(cells[i])}.");
    }

    private void ReadLimits(string[] cells)
    {
        if (cells.Length is < 2 or > 5)
            throw new FormatException(
                $"a line of {_section} is a name, and then one or two pairs of a row and a number."
            );
        if (cells.Length % 2 == 1)
            OneSet(cells[0]);
        for (var i = cells.Length % 2; i < cells.Length; i += 2)
        {
            if (_section == "RHS")
                RowOf(cells[i]).Side = cells[i] == _objective ? Coefficient(cells[i + 1]) : Limit(cells[i + 1]);
            else
                RowOf(cells[i]).Range = Limit(cells[i + 1]);
        }
    }

    private void ReadBound(string[] cells)
    {
        var type = cells.FirstOrDefault("").ToUpperInvariant();
        var valued = type is "UP" or "LO" or "FX" or "LI" or "UI";
        if (!valued && type is not ("FR" or "MI" or "PL" or "BV"))
            throw new FormatException(
                type == "SC" ? "semi-continuous variables are not supported." : $"{Quote(type)} is not a type of bound."
            );
        if (cells.Length > 4 || cells.Length < (valued ? 3 : 2))
            throw new FormatException("a bound is its type, a name, a variable and a number.");
        var named = cells.Length == 4 || (!valued && cells.Length == 3 && _columns.ContainsKey(cells[2]));
        if (named)
            OneSet(cells[1]);
        var (name, value) = (cells[named ? 2 : 1], valued ? Limit(cells[^1]) : 0);
        var column = _columns.GetValueOrDefault(name)
            ?? throw new FormatException($"there is no variable {Quote(name)}.");
        var fresh = _bounded.Add(name);
        _columns[name] = (
            type switch
            {
                "UP" or "UI" => column with
                {
                    Upper = value,
                    Lower = value < 0 && fresh ? double.NegativeInfinity : column.Lower,
                },
                "LO" or "LI" => column with { Lower = value },
                "FX" => column with { Lower = value, Upper = value },
                "FR" => column with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity },
                "MI" => column with { Lower = double.NegativeInfinity },
                "PL" => column with { Upper = double.PositiveInfinity },
                _ => column with { Lower = 0, Upper = 1 },
            }
        ) with
        {
            IsInteger = column.IsInteger || type is "BV" or "LI" or "UI",
        };
    }

    private void OneSet(string name)
    {
        if (!_sets.TryAdd(_section, name) && _sets[_section] != name)
            throw new FormatException(
                $"{_section} has a second set, {Quote(name)}, after {Quote(_sets[_section])}. Keep one."
            );
    }

    private Draft RowOf(string name) =>
        _rows.GetValueOrDefault(name) ?? throw new FormatException($"there is no row {Quote(name)}.");

    // By the format's custom, which lp_solve does not follow, an integer with no bound is binary.
    private bool IsBinaryByCustom(Column column) =>
        column.IsInteger && !_bounded.Contains(column.Name) && _writer != LpSolve;

    // The objective's right side is its constant for GLPK and lp_solve, and the negative of that for other tools.
    private LinearProgram Build()
    {
        var objective = _objective is null ? new('N') : RowOf(_objective);
        return new(
            [
                .. _columns.Values.Select(
                    (column, j) =>
                        column with
                        {
                            Cost = objective.Terms.GetValueOrDefault(j),
                            Upper = IsBinaryByCustom(column) ? 1 : column.Upper,
                        }
                ),
            ],
            [.. _rows.Where(row => row.Value.Type != 'N').Select(row => row.Value.ToRow(row.Key))],
            _sense,
            _writer is not null ? objective.Side : 0 - objective.Side
        )
        {
            SenseSource = _senseSource,
            Notices = [.. Guesses()],
        };
    }

    private IEnumerable<string> Guesses()
    {
        string[] otherObjectives =
        [
            .. _rows.Where(row => row.Value.Type == 'N' && row.Key != _objective).Select(row => row.Key),
        ];
        if (_wasMaximised && _senseSource is null)
            yield return "its comment says that the objective was maximised before lp_solve wrote it. With no OBJSENSE, the costs are taken to be negated already, and so is the value.";
        if (_objective is null)
            yield return "there is no N row, so every cost in the objective is 0.";
        else if (_rows[_objective].Side is not 0 and var side)
            yield return _writer is not null
                ? $"the objective's constant is {Refusals.Format(side)}, its right-hand side, as {_writer} writes it."
                : $"the objective's constant is {Refusals.Format(-side)}, the negative of its right-hand side, as most tools write it.";
        if (otherObjectives.Length > 0)
            yield return $"the objective is the row {Quote(_objective!)}, and the other N rows, such as {Quote(otherObjectives[0])}, are ignored. OBJNAME chooses another.";
        if (_columns.Values.FirstOrDefault(IsBinaryByCustom) is { } unbounded)
            yield return $"integer variables with no bound, such as {Quote(unbounded.Name)}, are taken as binary. A bound of type PL or UP changes that.";
    }

    private sealed record Draft(char Type)
    {
        public Dictionary<int, double> Terms { get; } = [];

        public double Side { get; set; }

        public double? Range { get; set; }

        public Row ToRow(string name)
        {
            var width = Math.Abs(Range ?? (Type == 'E' ? 0 : double.PositiveInfinity));
            var (lower, upper) =
                Type == 'L' || (Type == 'E' && Range < 0) ? (Side - width, Side) : (Side, Side + width);
            return new(
                name,
                double.IsNaN(lower) ? double.NegativeInfinity : lower,
                double.IsNaN(upper) ? double.PositiveInfinity : upper,
                [.. Terms.Keys],
                [.. Terms.Values]
            );
        }
    }
}
