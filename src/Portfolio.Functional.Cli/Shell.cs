using System.CommandLine.Help;
using LanguageExt;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Parses a command line, runs its command, and turns the outcome into an exit status.</summary>
internal static class Shell
{
    public const int MostErrorsShown = 20;

    private const int Success = 0;
    private const int BadInput = 2;
    private const int Infeasible = 3;

    public static int Run(string[] args, Host host)
    {
        var grammar = new Grammar();
        // Ids may start with @, which must not name a response file.
        var parsed = grammar.Root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new() { ResponseFileTokenReplacer = null, EnablePosixBundling = true }
        );
        if (parsed.Action is HelpAction)
        {
            new Help(host.Output, host.Width).Write(parsed);
            return Success;
        }
        if (parsed.Errors.Count == 0 && parsed.Action is not null)
            return parsed.Invoke(new() { Output = host.Output, Error = host.Error });
        var arguments = new Arguments(parsed);
        Files Files() => new(host, arguments.Text("--encoding"));
        Either<Failure, Unit> outcome;
        try
        {
            outcome = arguments.Misuse() is { } misuse
                ? misuse
                : parsed.CommandResult.Command.Name switch
                {
                    "solve" or "evaluate" when ScheduleCommand.IsAsked(arguments) => ScheduleCommand.Run(
                        arguments,
                        Files(),
                        host
                    ),
                    "solve" => SolveCommand.Run(arguments, Files(), host),
                    "evaluate" => EvaluateCommand.Run(arguments, Files(), host),
                    _ => PickCommand.Run(arguments, Files(), host),
                };
        }
        catch (OutOfMemoryException)
        {
            outcome = new Failure(
                FailureKind.TooLarge,
                [
                    new(
                        "This machine has too little memory for the problem. Try fewer solutions or scenarios, or --effort quick."
                    ),
                ]
            );
        }
        if (outcome.Error() is not { } failure)
            return Success;
        foreach (var fault in failure.Faults.Take(MostErrorsShown))
        {
            host.Error.WriteLine($"error: {Phrases.Printable(fault.Message)}");
            foreach (var reading in fault.Readings)
            {
                host.Error.WriteLine($"If {Phrases.Printable(reading.Description)}:");
                host.Error.WriteLine($"    {Phrases.Printable(CommandLine(args, reading.Arguments))}");
            }
        }
        if (failure.Faults.Count > MostErrorsShown)
            host.Error.WriteLine("error: and more like these.");
        return failure.Kind == FailureKind.Infeasible ? Infeasible : BadInput;
    }

    // Whatever follows "--" is no option, so the new ones go before it.
    private static string CommandLine(string[] typed, IEnumerable<string> added)
    {
        var end = Array.IndexOf(typed, "--") is >= 0 and var at ? at : typed.Length;
        string[] words = ["portfolio", .. typed[..end], .. added, .. typed[end..]];
        return string.Join(' ', words.Select(Quoted));
    }

    // As a POSIX shell reads it.
    private static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_=.,/:+%@".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
