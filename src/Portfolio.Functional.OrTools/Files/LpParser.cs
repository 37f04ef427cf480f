using static Portfolio.Functional.OrTools.ProgramText;

namespace Portfolio.Functional.OrTools;

/// <summary>The sections of a file in the CPLEX LP format: an objective, rows, bounds, and lists of the integer variables.</summary>
internal sealed class LpParser(LpTokens tokens)
{
    private readonly OrderedDictionary<string, Column> _columns = [];
    private readonly List<Row> _rows = [];
    private readonly HashSet<string> _binaries = [];
    private readonly List<string> _notices = [];

    private bool _hasSense;
    private bool _isInList;

    private enum Section
    {
        Minimize,
        Maximize,
        Rows,
        Bounds,
        Integers,
        Binaries,
        SemiContinuous,
        Unsupported,
        End,
    }

    /// <param name="lines">The file, standing at its first line.</param>
    public static Parsed Parse(IEnumerator<TextLine> lines)
    {
        var tokens = new LpTokens(lines);
        try
        {
            var program = new LpParser(tokens).Read();
            return new(program with { Constant = program.Constant + tokens.ConstantInComment }, tokens.Line, null);
        }
        catch (FormatException fault)
        {
            return new(null, tokens.Line, fault.Message);
        }
    }

    private LinearProgram Read()
    {
        var opening = tokens.Peek().Text;
        if (TakeSection() is not ((Section.Minimize or Section.Maximize) and var sense))
            throw Unexpected("Minimize or Maximize");
        _hasSense = true;
        if (
            tokens.Peek().Text.Equals("multi", StringComparison.OrdinalIgnoreCase)
            && tokens.Peek(2).Text.StartsWith("objective", StringComparison.OrdinalIgnoreCase)
        )
            throw new FormatException(
                "several objectives are not supported. Combine them into one objective, or make rows of all but one."
            );
        TakeLabel();
        var (costs, constant) = TakeSum();
        ReadSections();

        // A binary variable's own bounds still hold where they are tighter, as when they fix it.
        var columns = _columns.Values.Select(
            (column, j) =>
                (
                    _binaries.Contains(column.Name)
                        ? column with
                        {
                            Lower = Math.Max(0, column.Lower),
                            Upper = Math.Min(1, column.Upper),
                        }
                        : column
                ) with
                {
                    Cost = costs.GetValueOrDefault(j),
                }
        );
        return new([.. columns], [.. _rows], sense == Section.Maximize ? Sense.Maximize : Sense.Minimize, constant)
        {
            SenseSource = $"its word {Quote(opening)}",
            Notices = [.. _notices],
        };
    }

    private void ReadSections()
    {
        while (true)
        {
            var heading = tokens.Peek();
            if (heading.Kind == LpTokenKind.End)
            {
                tokens.Take();
                throw new FormatException("the file ends before End. If it is not cut short, add that line.");
            }
            var section = TakeSection() ?? throw Unexpected("+, -, or a section such as Subject To");
            if (section == Section.End)
                return;
            if (section is Section.Minimize or Section.Maximize)
                throw new FormatException("there is a second objective. Keep one.");

            // Some tools write the headings of empty sections.
            if (section is Section.SemiContinuous or Section.Unsupported && !AtSectionEnd())
                throw new FormatException(
                    heading.Text.Equals("SOS", StringComparison.OrdinalIgnoreCase)
                        ? NoOrderedSets
                        : $"the section {Quote(heading.Text)} is not supported: only linear rows on plain variables are."
                );
            _isInList = section is Section.Integers or Section.Binaries;
            while (!AtSectionEnd())
            {
                if (section == Section.Rows)
                    ReadRow();
                else if (section == Section.Bounds)
                    ReadBound();
                else
                    ReadInteger(isBinary: section == Section.Binaries);
            }
        }
    }

    // A row is a sum compared with a number, or a sum between two numbers.
    private void ReadRow()
    {
        var name = TakeLabel() ?? $"#{_rows.Count + 1}";
        var (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
        var hasLeadingLimit = IsLimitAhead();
        if (hasLeadingLimit)
        {
            var limit = TakeLimit();
            (lower, upper) = Narrowed(lower, upper, Reversed(TakeComparison()), limit);
        }
        var (terms, constant) = TakeSum();
        if (!hasLeadingLimit || tokens.Peek().Kind == LpTokenKind.Comparison)
            (lower, upper) = Narrowed(lower, upper, TakeComparison(), TakeLimit());

        // What follows on the same line can only be a variable that was meant to be on the right.
        if (!tokens.Peek().StartsLine && tokens.Peek(1).Kind != LpTokenKind.Colon)
            throw new FormatException(
                $"the row {Quote(name)} goes on after its number. Put every variable on the left."
            );
        _rows.Add(new(name, lower - constant, upper - constant, [.. terms.Keys], [.. terms.Values]));
    }

    // A bound is one of: x free, x <= 3, 1 <= x, and 1 <= x <= 3.
    private void ReadBound()
    {
        var leading = IsLimitAhead() ? (Limit: TakeLimit(), Comparison: Reversed(TakeComparison())) : default;
        var j = TakeVariable(isDeclaration: true);
        var (_, column) = _columns.GetAt(j);
        var (lower, upper) = (column.Lower, column.Upper);
        if (leading.Comparison is not null)
            (lower, upper) = Narrowed(lower, upper, leading.Comparison, leading.Limit);
        if (leading.Comparison is null && tokens.Peek().Text.Equals("free", StringComparison.OrdinalIgnoreCase))
        {
            tokens.Take();
            (lower, upper) = (double.NegativeInfinity, double.PositiveInfinity);
        }
        else if (leading.Comparison is null || tokens.Peek().Kind == LpTokenKind.Comparison)
        {
            (lower, upper) = Narrowed(lower, upper, TakeComparison(), TakeLimit());
        }
        _columns.SetAt(j, column with { Lower = lower, Upper = upper });
    }

    private void ReadInteger(bool isBinary)
    {
        var j = TakeVariable(isDeclaration: true);
        var (name, column) = _columns.GetAt(j);
        _columns.SetAt(j, column with { IsInteger = true });
        if (isBinary)
            _binaries.Add(name);
    }

    // Terms are added up by variable. It ends before the first token that continues no sum.
    private (OrderedDictionary<int, double> Terms, double Constant) TakeSum()
    {
        var terms = new OrderedDictionary<int, double>();
        var constant = 0.0;
        for (var isFirst = true; !AtSectionEnd(); isFirst = false)
        {
            var next = tokens.Peek().Kind;
            if (next != LpTokenKind.Sign && !(isFirst && next is (LpTokenKind.Number or LpTokenKind.Name)))
                break;
            var coefficient = TakeSigns();
            var hasNumber = tokens.Peek().Kind == LpTokenKind.Number;
            if (hasNumber)
                coefficient *= Coefficient(tokens.Take().Text);
            var isLabelNext = tokens.Peek(1).Kind == LpTokenKind.Colon;
            if (hasNumber && (tokens.Peek().Kind != LpTokenKind.Name || isLabelNext || AtSectionEnd()))
            {
                constant += coefficient;
                continue;
            }
            var j = TakeVariable(isDeclaration: false);
            terms[j] = terms.GetValueOrDefault(j) + coefficient;
        }
        return (terms, constant);
    }

    private int TakeVariable(bool isDeclaration)
    {
        if (tokens.Peek().Kind != LpTokenKind.Name || AtSectionEnd())
            throw Unexpected("a variable");
        var name = tokens.Take().Text;

        // A slip in a name here would otherwise leave the real variable continuous or unbounded, in silence.
        if (
            _columns.TryAdd(name, new(name, 0, double.PositiveInfinity, false, 0), out var j)
            && isDeclaration
            && _notices.Count == 0
        )
            _notices.Add(
                $"line {tokens.Line} names {Quote(name)}, which is in no row and not in the objective. Check its spelling."
            );
        return j;
    }

    private string? TakeLabel()
    {
        if (tokens.Peek().Kind == LpTokenKind.Colon)
            return tokens.Take().Text;
        if (
            tokens.Peek().Kind is not (LpTokenKind.Name or LpTokenKind.Number)
            || tokens.Peek(1).Kind != LpTokenKind.Colon
        )
            return null;
        var label = tokens.Take().Text;
        tokens.Take();
        return label;
    }

    private double TakeSigns()
    {
        var sign = 1.0;
        while (tokens.Peek().Kind == LpTokenKind.Sign)
            sign *= tokens.Take().Text == "-" ? -1 : 1;
        return sign;
    }

    private bool IsLimitAhead()
    {
        var signs = tokens.Peek().Kind == LpTokenKind.Sign ? 1 : 0;
        var number = tokens.Peek(signs);
        return (number.Kind == LpTokenKind.Number || IsInfinity(number.Text))
            && tokens.Peek(signs + 1).Kind == LpTokenKind.Comparison;
    }

    private double TakeLimit()
    {
        var sign = TakeSigns();
        if (tokens.Peek().Kind != LpTokenKind.Number && !IsInfinity(tokens.Peek().Text))
            throw Unexpected("a number, with every variable on the left,");
        return sign * Limit(tokens.Take().Text);
    }

    private string TakeComparison() =>
        tokens.Peek().Kind == LpTokenKind.Comparison ? tokens.Take().Text : throw Unexpected("+, -, <=, >= or =");

    private static string Reversed(string comparison) =>
        comparison switch
        {
            "<" => ">",
            ">" => "<",
            _ => comparison,
        };

    private static (double Lower, double Upper) Narrowed(double lower, double upper, string comparison, double limit) =>
        (comparison == "<" ? lower : limit, comparison == ">" ? upper : limit);

    private bool AtSectionEnd() => tokens.Peek().Kind == LpTokenKind.End || SectionAhead() is not null;

    private Section? TakeSection()
    {
        if (SectionAhead() is not (Section section, int length))
            return null;
        for (var i = 0; i < length; i++)
            tokens.Take();
        return section;
    }

    // A heading starts its line. The same word is a variable or a label if a comparison or a colon follows it there.
    private (Section Section, int Tokens)? SectionAhead()
    {
        if (tokens.Peek() is not { Kind: LpTokenKind.Name, StartsLine: true } first)
            return null;
        var word = first.Text.ToUpperInvariant();

        // In a list of integers, a heading's word may be a variable that has yet to be listed.
        var mayBeListed = _isInList && _columns.TryGetValue(first.Text, out var column) && !column.IsInteger;
        if (mayBeListed && tokens.Peek(1).Kind != LpTokenKind.End)
            return null;

        // Nothing after End is read, so it must be known without looking further.
        if (word == "END")
            return first.EndsLine ? (Section.End, 1) : null;
        var second = tokens.Peek(1);
        (Section Section, int Tokens)? heading = (word, second.Text.ToUpperInvariant()) switch
        {
            ("MIN" or "MINIMIZE" or "MINIMISE" or "MINIMUM", _) => (Section.Minimize, 1),
            ("MAX" or "MAXIMIZE" or "MAXIMISE" or "MAXIMUM", _) => (Section.Maximize, 1),
            ("SUBJECT", "TO") or ("SUCH", "THAT") or ("LAZY", "CONSTRAINTS") or ("USER", "CUTS") => (Section.Rows, 2),
            ("ST" or "S.T." or "ST.", _) => (Section.Rows, 1),
            ("BOUND" or "BOUNDS", _) => (Section.Bounds, 1),
            ("GENERAL", "CONSTRAINTS") => (Section.Unsupported, 2),
            ("GEN" or "GENERAL" or "GENERALS" or "INT" or "INTEGER" or "INTEGERS", _) => (Section.Integers, 1),
            ("BIN" or "BINARY" or "BINARIES", _) => (Section.Binaries, 1),
            ("SEMI", "-") => (Section.SemiContinuous, 3),
            ("SEMI" or "SEMIS", _) => (Section.SemiContinuous, 1),
            ("SOS" or "PWLOBJ", _) => (Section.Unsupported, 1),
            _ => null,
        };
        if (heading is not { } found)
            return null;
        var after = tokens.Peek(found.Tokens);
        if (after.StartsLine)
            return found;

        // People put a colon after a heading, as in "Subject To:" and "max: 3 x". The first word of all is always the sense.
        if (after.Kind == LpTokenKind.Colon)
            return !_hasSense || tokens.Peek(found.Tokens + 1).StartsLine ? (found.Section, found.Tokens + 1) : null;
        if (!_hasSense)
            return found;
        var continuesSum = after.Kind == LpTokenKind.Sign && found.Section is not (Section.Rows or Section.Bounds);
        var isVariable =
            found.Section is Section.Minimize or Section.Maximize
            || after.Kind == LpTokenKind.Comparison
            || continuesSum
            || after.Text.Equals("free", StringComparison.OrdinalIgnoreCase);
        return isVariable ? null : found;
    }

    private FormatException Unexpected(string wanted)
    {
        var found = tokens.Take();
        return new(
            $"{wanted} belongs here, and {(found.Kind == LpTokenKind.End ? "the file ends" : $"there is {Quote(found.Text)}")}."
        );
    }
}
