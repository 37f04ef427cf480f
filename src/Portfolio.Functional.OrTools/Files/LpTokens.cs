using System.Globalization;

namespace Portfolio.Functional.OrTools;

internal enum LpTokenKind
{
    Name,
    Number,
    Sign,
    Comparison,
    Colon,
    End,
}

/// <summary>One word or symbol of an LP file. A comparison's text is &lt;, &gt; or =, since the format has no strict ones.</summary>
internal readonly record struct LpToken(LpTokenKind Kind, string Text, int Line, bool StartsLine, bool EndsLine);

/// <summary>Splits an LP file into tokens as they are asked for. Line ends matter only to comments and to the names of sections.</summary>
/// <param name="lines">The file, standing at its first line.</param>
internal sealed class LpTokens(IEnumerator<TextLine> lines)
{
    private const string NotInNames = "+-<>=:\\*^[]";
    private const string FromLpSolve =
        "suggests lp_solve's own format, and CPLEX LP or MPS is needed. lp_solve's option -wfmps writes MPS.";

    private readonly List<LpToken> _ahead = [];

    // The lines that were read in looking for the end of a long comment.
    private readonly Queue<TextLine> _waiting = [];
    private TextLine _line = lines.Current;
    private int _at;
    private int _lineOfLast;

    /// <summary>The line of the last token that was taken, or of a fault in splitting.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>The objective's constant, which GLPK writes only in a comment.</summary>
    public double ConstantInComment { get; private set; }

    public LpToken Peek(int skipped = 0)
    {
        while (_ahead.Count <= skipped)
            _ahead.Add(Scan());
        return _ahead[skipped];
    }

    public LpToken Take()
    {
        var token = Peek();
        _ahead.RemoveAt(0);
        Line = token.Line;
        return token;
    }

    private LpToken Scan()
    {
        if (!SkipBlanks())
            return new(LpTokenKind.End, "", Math.Max(1, _lineOfLast), StartsLine: true, EndsLine: true);
        var rest = _line.Text.AsSpan(_at);
        var (kind, length) = Classify(rest);
        var text = rest[..length].ToString();
        if (kind == LpTokenKind.Comparison)
            text = text.Trim('=') is { Length: > 0 } direction ? direction : "=";
        _at += length;
        var endsLine = rest[length..].TrimStart() is [] or ['\\', ..];
        var token = new LpToken(kind, text, _line.Number, StartsLine: _lineOfLast != _line.Number, endsLine);
        _lineOfLast = _line.Number;
        return token;
    }

    private (LpTokenKind Kind, int Length) Classify(ReadOnlySpan<char> rest) =>
        rest switch
        {
            ['-', '>', ..] or ['<', '-', '>', ..] => throw Fault(
                "indicator constraints are not supported: only linear rows are."
            ),
            ['[' or '^', ..] => throw Fault("quadratic terms are not supported: only linear ones are."),
            ['*' or ']', ..] => throw Fault(
                $"'{rest[0]}' has no place here. Write a term as 3 x, with no sign between."
            ),
            ['+' or '-', ..] => (LpTokenKind.Sign, 1),
            ['/', '*' or '/', ..] => throw Fault($"this style of comment {FromLpSolve}"),
            [':', ':', ..] => throw Fault(ProgramText.NoOrderedSets),
            [':', ..] => (LpTokenKind.Colon, 1),
            ['<' or '>' or '=', '=', ..] or ['=', '<' or '>', ..] => (LpTokenKind.Comparison, 2),
            ['<' or '>' or '=', ..] => (LpTokenKind.Comparison, 1),
            [>= '0' and <= '9' or '.', ..] => (LpTokenKind.Number, NumberLength(rest)),
            _ => (LpTokenKind.Name, NameLength(rest)),
        };

    // In 2e3 the letter is an exponent, and in 2east it begins a name.
    private int NumberLength(ReadOnlySpan<char> rest)
    {
        var length = Run(rest, 0, character => char.IsAsciiDigit(character) || character == '.');
        var digits = rest[length..] switch
        {
            ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] => length + 2,
            ['e' or 'E', >= '0' and <= '9', ..] => length + 1,
            _ => 0,
        };
        length = digits > 0 ? Run(rest, digits, char.IsAsciiDigit) : length;
        return rest[length..] is [',', ..] ? throw Fault("a number takes a decimal point, and no comma.") : length;
    }

    // Modelling tools write names such as x[1,2], so a bracket inside a name is part of it.
    private int NameLength(ReadOnlySpan<char> rest)
    {
        var length = Run(rest, 1, character =>
            !char.IsWhiteSpace(character) && (character is '[' or ']' || !NotInNames.Contains(character))
        );
        return rest[length - 1] == ';' ? throw Fault($"the semicolon {FromLpSolve}") : length;
    }

    private static int Run(ReadOnlySpan<char> text, int from, Func<char, bool> belongs)
    {
        while (from < text.Length && belongs(text[from]))
            from++;
        return from;
    }

    // A backslash starts a comment to the end of its line. Some tools write \* and *\ around a longer one. Returns false at the file's end.
    private bool SkipBlanks()
    {
        while (true)
        {
            _at = Run(_line.Text, _at, char.IsWhiteSpace);
            var rest = _line.Text.AsSpan(_at);
            if (rest is not ([] or ['\\', ..]))
                return true;
            NoteConstant(rest);
            if (rest is ['\\', '*', ..] && SkipLongComment())
                continue;
            _at = _line.Text.Length;
            if (_waiting.Count == 0 && !ReadAhead())
                return false;
            (_line, _at) = (_waiting.Dequeue(), 0);
        }
    }

    private void NoteConstant(ReadOnlySpan<char> comment)
    {
        const string Opening = "\\* constant term = ";
        if (
            comment.StartsWith(Opening, StringComparison.Ordinal)
            && double.TryParse(
                comment[Opening.Length..].TrimEnd().TrimEnd("\\*"),
                CultureInfo.InvariantCulture,
                out var constant
            )
            && Refusals.IsOrdinary(constant)
        )
            ConstantInComment = constant;
    }

    // It is a long comment only if it closes before another opens, so that a line of stars hides nothing.
    private bool SkipLongComment()
    {
        var (last, backslash) = (_line, _line.Text.IndexOf('\\', _at + 2));
        while (backslash < 0 && ReadAhead())
            (last, backslash) = (lines.Current, lines.Current.Text.IndexOf('\\', StringComparison.Ordinal));
        if (backslash <= 0 || last.Text[backslash - 1] != '*')
            return false;
        _waiting.Clear();
        (_line, _at) = (last, backslash + 1);
        return true;
    }

    private bool ReadAhead()
    {
        if (!lines.MoveNext())
            return false;
        _waiting.Enqueue(lines.Current);
        return true;
    }

    private FormatException Fault(string message)
    {
        Line = _line.Number;
        return new(message);
    }
}
