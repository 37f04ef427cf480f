using System.Diagnostics;
using System.Runtime.InteropServices;
using Spectre.Console;

namespace Portfolio.Functional.Cli;

/// <summary>Follows a solve from the outside: its progress, its time limit and Ctrl-C. The clock starts when this is made.</summary>
internal sealed class Watch(double? limit, Host host)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private volatile SolveStep<string>? _latest;
    private volatile bool _interrupted;

    public bool Interrupted => _interrupted;

    private bool Stopping => _latest is not null && (_interrupted || _clock.Elapsed.TotalSeconds >= limit);

    /// <summary>The last step, or the latest when told to stop. The first is always waited for.</summary>
    public SolveStep<string> Follow(IEnumerable<SolveStep<string>> steps)
    {
        // A second Ctrl-C is left to end the process.
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
            (context.Cancel, _interrupted) = (!_interrupted, true)
        );
        var solving = Task.Factory.StartNew(
            () =>
            {
                foreach (var step in steps)
                {
                    _latest = step;
                    if (Stopping)
                        break;
                }
            },
            TaskCreationOptions.LongRunning
        );
        bool Running() => !Stopping && Task.WaitAny([solving], 50) < 0;
        while (Running())
        {
            if (!host.ShowsProgress || _clock.Elapsed.TotalSeconds < 1)
                continue;
            if (host.AnimatesProgress)
                Animate(Running);
            else
                Report(Running);
        }
        if (solving.IsCompleted)
            solving.GetAwaiter().GetResult();
        return _latest!;
    }

    private string Status() => _latest is { } step ? $"best so far {Phrases.Number(step.ProvisionalValue)}" : "starting";

    private void Animate(Func<bool> running) =>
        AnsiConsole
            .Create(
                new()
                {
                    Out = new AnsiConsoleOutput(host.Error),
                    Ansi = AnsiSupport.Yes,
                    Interactive = InteractionSupport.Yes,
                }
            )
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                var task = context.AddTask(Status(), maxValue: 1);
                while (running())
                    (task.Value, task.Description) = (_latest?.Done ?? 0, $"{Status()} (Ctrl-C stops here)");
            });

    // Without escape codes, the line is rewritten after a carriage return.
    private void Report(Func<bool> running)
    {
        while (running())
            host.Error.Write($"\r[{new string('#', (int)(20 * (_latest?.Done ?? 0))),-20}] {Status(),-30}");
        host.Error.Write($"\r{"",53}\r");
    }
}
