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
internal sealed class LpTokens(string[] lines)
{
    private const string NotInNames = "+-<>=:\\*^[]";

    private readonly List<LpToken> _ahead = [];
    private int _line;
    private int _at;
    private int _lineOfLast;

    /// <summary>The line of the last token that was taken, or of a fault in splitting.</summary>
    public int Line { get; private set; } = 1;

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
        var rest = lines[_line].AsSpan(_at);
        var (kind, length) = Classify(rest);
        var text = rest[..length].ToString();
        if (kind == LpTokenKind.Comparison)
            text = text.Trim('=') is { Length: > 0 } direction ? direction : "=";
        _at += length;
        var endsLine = rest[length..].TrimStart() is [] or ['\\', ..];
        var token = new LpToken(kind, text, _line + 1, StartsLine: _lineOfLast != _line + 1, endsLine);
        _lineOfLast = _line + 1;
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
        return rest[length - 1] == ';'
            ? throw Fault("the semicolon suggests lp_solve's format, and CPLEX LP or MPS is needed.")
            : length;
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
        while (_line < lines.Length)
        {
            _at = Run(lines[_line], _at, char.IsWhiteSpace);
            var rest = lines[_line].AsSpan(_at);
            if (rest is not ([] or ['\\', ..]))
                return true;
            if (rest is not ['\\', '*', ..] || !SkipLongComment())
                (_line, _at) = (_line + 1, 0);
        }
        return false;
    }

    // It is a long comment only if it closes before another opens, so that a line of stars hides nothing.
    private bool SkipLongComment()
    {
        for (var (line, from) = (_line, _at + 2); line < lines.Length; (line, from) = (line + 1, 0))
        {
            var backslash = lines[line].IndexOf('\\', from);
            if (backslash < 0)
                continue;
            if (backslash == 0 || lines[line][backslash - 1] != '*')
                return false;
            (_line, _at) = (line, backslash + 1);
            return true;
        }
        return false;
    }

    private FormatException Fault(string message)
    {
        Line = _line + 1;
        return new(message);
    }
}
