namespace Portfolio.Functional.IO;

/// <summary>A column that says whether each row's run succeeded, and the words that tables use for that.</summary>
internal sealed class RunStatus
{
    private static readonly string[] SuccessWords =
    [
        .. "ok okay success successful succeeded solved done complete completed finished pass passed".Split(' '),
        .. "optimal optimum sat unsat satisfiable unsatisfiable converged correct true yes".Split(' '),
    ];

    private static readonly string[] FailureWords =
    [
        .. "timeout timedout timelimit to tle memout mo oom outofmemory crash crashed".Split(' '),
        .. "error fail failed failure killed aborted unsolved dnf exception segfault".Split(' '),
    ];

    // In a column of statuses, these say that there was no answer.
    private static readonly string[] NoAnswerWords = ["", "unknown", "other", "notapplicable", "no", "na", "pruned"];

    // Headers that may hold a status or something else, so that their cells must decide.
    private static readonly string[] VagueHeaders = ["state", "outcome", "result", "termination"];
    private static readonly string[] SuccessFlags = ["solved", "success", "succeeded", "ok", "finished", "completed"];
    private static readonly string[] FailureFlags = ["failed", "crashed", "timeout", "timedout", "memout", "error"];
    private static readonly string[] ExitCodes = ["exitcode", "returncode"];

    private readonly Sheet _sheet;
    private readonly Dictionary<string, bool> _failedByText;

    private RunStatus(Sheet sheet, int column, string[] texts, Func<string, bool> failed)
    {
        _sheet = sheet;
        Column = column;
        _failedByText = texts.ToDictionary(text => text, failed);
    }

    public int Column { get; }

    /// <summary>Whether a higher number in the column is a better run, as in a column called <c>solved</c>.</summary>
    public bool CountsSuccesses => SuccessFlags.Contains(Headers.Key(_sheet.Header[Column]));

    /// <summary>Whether a cell is a word for failure, or a phrase with one, such as PARSE_ERROR.</summary>
    public static bool IsFailureWord(string cell)
    {
        if (FailureWords.Contains(Spelling.Fold(cell)))
            return true;
        var words = Hints.Words(cell);

        // A phrase such as "finished without error" is left to be asked about.
        return words is [_, _, ..]
            && !words.Any(word => word is "no" or "without" or "within" || SuccessWords.Contains(word))
            && (
                IsTimeout(cell)
                || Spelling.Fold(cell).Contains("outofmemory")
                || words.Any(word => word.Length > 2 && FailureWords.Contains(word))
            );
    }

    public static bool IsTimeout(string text) =>
        Spelling.Fold(text) is var folded
        && (
            folded.Contains("timeout")
            || folded.Contains("timedout")
            || folded.Contains("timelimit")
            || Hints.Words(text) is [.., "to" or "tle"]
        );

    public static bool IsStatusWord(string cell) => IsSuccessWord(cell) || IsFailureWord(cell);

    /// <summary>The statuses among some columns of a long table. The column called <c>status</c> comes first.</summary>
    public static RunStatus[] Among(Sheet sheet, int[] columns, Reading reading)
    {
        var named = sheet.Find("status");
        return
        [
            .. columns
                .OrderByDescending(column => column == named)
                .Select(column => column == named ? Named(sheet, column, reading) : Recognised(sheet, column, reading))
                .OfType<RunStatus>(),
        ];
    }

    /// <summary>
    /// Reads a column that is called a status. Null, with a notice or a fault, if its cells do not say which runs
    /// succeeded.
    /// </summary>
    public static RunStatus? Named(Sheet sheet, int column, Reading reading)
    {
        var texts = Texts(sheet, column);
        if (InWords(sheet, column, texts, reading) is { } status)
            return status;
        var filled = Array.FindAll(texts, text => text.Length > 0);
        if (filled.Length == 0)
            return null;
        var header = Faults.Quote(sheet.Header[column]);
        var shown = Faults.Abridged(filled.Select(text => Faults.Quote(text)));
        if (filled.Length == 1)
            reading.Notice($"{sheet.Name}: {header} is always {shown}, which is taken as success.");
        else
            reading.Ask(
                $"{sheet.Name}: {header} holds {shown}, and it is not clear which is success.",
                [
                    .. filled.Where(text => !IsFailureWord(text)).Take(3).Select(text => Solving(text)),
                    new("it is no status", sheet.Ignoring([column])),
                ]
            );
        return null;
    }

    /// <summary>Whether a column has a word for success or failure.</summary>
    public static bool IsInWords(Sheet sheet, int column) => Texts(sheet, column).Any(IsStatusWord);

    public bool HasFailed(int row) => _failedByText.GetAlternateLookup<ReadOnlySpan<char>>()[_sheet[row, Column]];

    private static RunStatus? Recognised(Sheet sheet, int column, Reading reading)
    {
        var key = Headers.Key(sheet.Header[column]);
        if (VagueHeaders.Contains(key))
            return sheet.IsText(column) && IsInWords(sheet, column) ? Named(sheet, column, reading) : null;
        var isFlag = SuccessFlags.Contains(key) || FailureFlags.Contains(key);
        if (isFlag && sheet.IsAll(column, cell => Flag(cell) is not null))
            return new(sheet, column, Texts(sheet, column), text =>
                SuccessFlags.Contains(key) ? Flag(text) != true : Flag(text) == true
            );

        // SAT solvers exit with 10 or 20 when they succeed.
        return ExitCodes.Contains(key) && Texts(sheet, column).Any(IsGoodExit)
            ? new(sheet, column, Texts(sheet, column), text => !IsGoodExit(text))
            : null;
    }

    // Where only the failures are marked, a blank is a success. Without blanks, an unknown word may be the one for success.
    private static RunStatus? InWords(Sheet sheet, int column, string[] texts, Reading reading)
    {
        var solved = reading.Solved;
        bool Succeeded(string text) =>
            IsSuccessWord(text) || solved.Any(word => Spelling.Fold(word) == Spelling.Fold(text));
        if (texts.Any(Succeeded))
        {
            // Beside TRUE alone, FALSE is its opposite. Among other words it may be a verifier's answer.
            var isFlag = texts.All(text => text.Length == 0 || Flag(text) is not null);
            var unknown = Array.FindAll(texts, text =>
                !IsStatusWord(text) && !NoAnswerWords.Contains(Spelling.Fold(text))
            );
            if (solved.Length == 0 && !isFlag && unknown.Length > 0)
                AskAbout(unknown, texts.First(Succeeded), sheet, column, reading);
            return new(sheet, column, texts, text => !Succeeded(text));
        }
        var marksOnlyFailures = texts.Contains("") ? texts.Any(IsFailureWord) : texts.All(IsFailureWord);
        return marksOnlyFailures ? new(sheet, column, texts, text => text.Length > 0) : null;
    }

    private static Interpretation Solving(params string[] words) =>
        new(
            $"{Faults.Abridged(words.Select(word => Faults.Quote(word)))} is an answer",
            OptionTable.Solved.Flag,
            string.Join(',', words.Select(word => word.Replace(',', ' ')))
        );

    private static void AskAbout(string[] unknown, string success, Sheet sheet, int column, Reading reading)
    {
        reading.Ask(
            $"{sheet.Name}: {sheet.Quoted([column])} holds {Faults.Abridged(unknown.Select(word => Faults.Quote(word)))}, which could be success or failure.",
            [
                Solving(unknown),
                .. unknown.Take(unknown.Length > 1 ? 3 : 0).Select(word => Solving(word)),
                new("those runs failed", OptionTable.Solved.Flag, success),
            ]
        );
    }

    // Libraries print a status with its type, as in StatusType.SUCCESS.
    private static bool IsSuccessWord(string cell) =>
        SuccessWords.Contains(Spelling.Fold(cell.AsSpan(cell.TrimEnd('.').LastIndexOf('.') + 1)));

    private static bool IsGoodExit(string cell) => NumberText.Read(cell).ByPoint is 0 or 10 or 20;

    private static bool? Flag(string cell) =>
        cell.ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" or "YES" => true,
            "0" or "0.0" or "FALSE" or "NO" => false,
            _ => null,
        };

    private static string[] Texts(Sheet sheet, int column) =>
        [.. sheet.AllRows.Select(row => sheet[row, column].ToString()).Distinct()];
}
