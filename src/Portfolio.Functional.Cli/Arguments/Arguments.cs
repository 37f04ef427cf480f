using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>The values on a parsed command line. Bad ones read as absent, and are reported together by <see cref="Fault"/>.</summary>
internal sealed class Arguments(ParseResult parsed) : IOptionValues
{
    private readonly List<Fault> _faults = [];

    private Command Command => parsed.CommandResult.Command;

    public Failure? Fault() => _faults.Count == 0 ? null : new(FailureKind.Invalid, _faults);

    public void Reject(string message) => _faults.Add(new(message));

    /// <summary>The kind that is asked for, if it is one.</summary>
    public Kind? Kind() => ProblemFile.Find(Text("KIND") ?? "", ProgramKind.AllKinds).Value();

    /// <summary>What is wrong with the shape of the line: an unknown command or option, or a missing value.</summary>
    public Failure? Misuse()
    {
        if (parsed.CommandResult == parsed.RootCommandResult)
        {
            var first = parsed.Tokens is [var token, ..] ? token.Value : "";
            var suggestion = Faults.Suggestion(first, Command.Subcommands.Select(command => command.Name));
            return Faults.Invalid($"'{first}' is not a command.{suggestion} Start with solve, evaluate or pick.");
        }
        var positional = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens)
            .Select(token => token.Value);
        if (positional.Concat(parsed.UnmatchedTokens).FirstOrDefault(token => token is ['-', _, ..]) is { } stray)
        {
            var name = stray.Split('=')[0];
            var elsewhere = parsed.RootCommandResult.Command.Subcommands.Any(command =>
                command.Options.Any(option => option.Name == name)
            );
            return Faults.Invalid(
                elsewhere
                    ? $"{name} does not apply to {Command.Name}."
                    : $"{name} is not an option.{Faults.Suggestion(name, Command.Options.Select(option => option.Name))}"
            );
        }

        // The library's kinds refuse in words of their own.
        if (Kind() is { } kind && !ProblemFile.Kinds.Contains(kind) && Array.Find(kind.Refuses, Has) is { } refused)
            return Faults.Invalid($"{refused} does not apply to {kind.Name}.");
        if (parsed.UnmatchedTokens is [var extra, ..])
            return Faults.Invalid($"'{extra}' is not expected here. See portfolio {Command.Name} --help.");
        return parsed.Errors.Count == 0
            ? null
            : new(FailureKind.Invalid, parsed.Errors.Select(error => new Fault(error.Message)));
    }

    public bool IsFor(string command) => Command.Name == command;

    public bool Has(string name) => Result(name) is not null;

    public string[] All(string name) => [.. Result(name)?.Tokens.Select(token => token.Value) ?? []];

    public string? Text(string name) => All(name).LastOrDefault();

    public string Required(string name)
    {
        if (Text(name) is null)
            Reject($"{Command.Name} needs {name}. See portfolio {Command.Name} --help.");
        return Text(name) ?? "";
    }

    public double? Number(string name) => NumberUpTo(name, Limits.Magnitude);

    public double? Limit(string name) => NumberUpTo(name, double.MaxValue);

    public double? Share(string name) =>
        Parse<double>(name, "a share from 0 to 1, such as 0.05 or 5%", text =>
            ShareOf(text) is <= 1 and var share ? share : null
        );

    /// <summary>A share that may pass 1 only as a percentage, since 10 would more often be a slip for 10%.</summary>
    public double? Excess(string name) =>
        Parse(name, "a share from 0 to 1 or a percentage, such as 0.1 or 150%", text =>
            ShareOf(text) is { } share && (share <= 1 || text.EndsWith('%')) ? share : (double?)null
        );

    /// <summary>A whole number, which may be written like 1e6.</summary>
    public long? Whole(string name, long least) =>
        Parse(name, $"a whole number of at least {least}", text => WholeOf(text, least));

    public int? Count(string name) => Clamped(Whole(name, 1));

    /// <summary>The folds of a cross-validation, where 0 turns it off.</summary>
    public int? Folds() => Text("--folds") is "0" ? 0 : Count("--folds");

    /// <summary>A count, or a range of counts such as 1..5. Only a range has a least.</summary>
    public (int? Least, int Most)? Counts(string name)
    {
        if (Text(name)?.Split("..") is not [var from, var to])
            return Count(name) is { } count ? (null, count) : null;
        return Parse<(int?, int)>(name, "a range from a smaller whole number to a larger, such as 1..5", _ =>
            WholeOf(from, 1) is { } least && !to.StartsWith('.') && Clamped(WholeOf(to, least)) is { } most
                ? (Clamped(least), most)
                : null
        );
    }

    public Seed Seed() =>
        new(
            Parse("--seed", "a whole number of at least 0", text =>
                ulong.TryParse(text, CultureInfo.InvariantCulture, out var seed) ? seed : (ulong?)null
            ) ?? 0
        );

    /// <summary>The position of the option's word among these.</summary>
    public int? Choice(string name, string[] words)
    {
        if (Text(name) is not { } text)
            return null;
        var index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
            return index;
        Reject($"{name} is '{text}', which is not one of {string.Join(", ", words)}.{Faults.Suggestion(text, words)}");
        return null;
    }

    private static int? Clamped(long? count) => count > int.MaxValue ? int.MaxValue : (int?)count;

    private static long? WholeOf(string text, long least) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsInteger(number)
        && number >= least
            ? (long)number
            : null;

    private static double? ShareOf(string text)
    {
        var isPercentage = text.EndsWith('%');
        var digits = isPercentage ? text[..^1] : text;
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return null;

        // The absolute value turns -0 into 0.
        return number >= 0 && number <= Limits.Magnitude ? Math.Abs(isPercentage ? number / 100 : number) : null;
    }

    private double? NumberUpTo(string name, double largest) =>
        Parse(name, "a number no larger than 1e15 in size", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) <= largest
                ? number
                : (double?)null
        );

    private SymbolResult? Result(string name) =>
        parsed.CommandResult.Children.FirstOrDefault(child =>
            child is OptionResult { Implicit: false } option
                ? option.Option.Name == name
                : child is ArgumentResult argument && argument.Argument.Name == name
        );

    private T? Parse<T>(string name, string wanted, Func<string, T?> read)
        where T : struct
    {
        var value = Text(name) is { } text ? read(text) : null;
        if (value is null && Has(name))
            Reject($"{name} is '{Text(name)}': it must be {wanted}.");
        return value;
    }
}
